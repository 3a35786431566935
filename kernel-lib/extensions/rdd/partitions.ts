import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { host } from "../../host/index.js";
import { once } from "../../runtime/once.js";
import { copyItems } from "./copy-items.js";

/** Items, a batch at a time. A batch must not be changed. */
export type Batches<T> = AsyncIterable<readonly T[]>;

/** One partition's items. Each call computes them anew. */
export type Partition<T> = () => Batches<T>;

const BATCH_SIZE = 2048;
const MAX_PARTITIONS = 100_000;

export function checkPartitions(count: number): number {
  if (Number.isInteger(count) && count >= 1 && count <= MAX_PARTITIONS) return count;
  throw invalidArgument(`The number of partitions must be from 1 to ${MAX_PARTITIONS}, not ${describeValue(count)}.`);
}

/** Items in batches. It lets timers and interrupts run between them. */
export async function* inBatches<T>(items: Iterable<T> | AsyncIterable<T>): AsyncGenerator<T[]> {
  let batch: T[] = [];
  if (Symbol.asyncIterator in Object(items)) {
    for await (const item of items) {
      batch.push(item);
      if (batch.length < BATCH_SIZE) continue;
      yield batch;
      batch = [];
    }
  } else {
    for (const item of items as Iterable<T>) {
      batch.push(item);
      if (batch.length < BATCH_SIZE) continue;
      yield batch;
      batch = [];
      await host.timers.yieldToEvents();
    }
  }
  if (batch.length > 0) yield batch;
}

export async function* concatenate<T>(partitions: readonly Partition<T>[]): AsyncGenerator<readonly T[]> {
  for (const partition of partitions) yield* partition();
}

/** Where part `index` of `count` starts, as Spark slices a list. */
export const sliceStart = (length: number, index: number, count: number): number =>
  Math.floor((index * length) / count);

/**
 * Items that must all be known before any is, in even slices. As Spark keeps a shuffle's files, they are kept, and each
 * reader gets copies.
 */
export function sliced<T>(compute: () => Promise<readonly T[]>, count: number, startOf = sliceStart): Partition<T>[] {
  const all = once(compute);
  async function* slice(index: number): AsyncGenerator<readonly T[]> {
    const items = await all();
    const end = startOf(items.length, index + 1, count);
    for (let start = startOf(items.length, index, count); start < end; start += BATCH_SIZE) {
      yield copyItems(items.slice(start, Math.min(start + BATCH_SIZE, end)));
    }
  }
  return Array.from({ length: count }, (_, index) => () => slice(index));
}
