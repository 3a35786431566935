import { KindlabError } from "../core/errors/kindlab-error.js";
import { host } from "../host/index.js";

/** V8 ends the process at its limit, and needs room to collect garbage well before that. */
const FULL_SHARE = 0.7;
/** Less growth than this is not the cause, and what fills the heap may be garbage. */
const BLAMED_SHARE = 0.1;
/** V8 also ends the process when an array outgrows about 112 million items. */
const MAX_ITEMS = 100_000_000;

/** The items of all the batches in one array. It fails before they fill the heap. */
export async function gather<Item>(batches: AsyncIterable<readonly Item[]>): Promise<Item[]> {
  const items: Item[] = [];
  let leastUsed = Number.POSITIVE_INFINITY;
  for await (const batch of batches) {
    for (const item of batch) items.push(item);
    const { used, limit } = host.process.heap();
    leastUsed = Math.min(leastUsed, used);
    const isFillingHeap = used >= limit * FULL_SHARE && used - leastUsed >= limit * BLAMED_SHARE;
    if (items.length < MAX_ITEMS && !isFillingHeap) continue;
    throw new KindlabError(
      "RESULT_TOO_LARGE",
      `The result is too large for memory, which was nearly full after ${items.length.toLocaleString("en")} rows.\nAggregate, filter or limit it first, write it to a file, or go through it with toLocalIterator().`,
    );
  }
  return items;
}
