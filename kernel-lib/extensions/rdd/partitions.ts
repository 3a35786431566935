import { setImmediate } from "node:timers/promises";
import { once } from "../../runtime/once.js";
import { copyItems } from "./copy-items.js";

/** One partition's items, a batch at a time. Each call computes them anew. A batch must not be changed. */
export type Partition<T> = () => AsyncIterable<readonly T[]>;

const BATCH_SIZE = 2048;

/** Items in batches. It lets timers and interrupts run between them. */
export async function* inBatches<T>(items: Iterable<T> | AsyncIterable<T>): AsyncGenerator<T[]> {
  let batch: T[] = [];
  const flush = (): T[] => batch.splice(0);
  if (Symbol.asyncIterator in Object(items)) {
    for await (const item of items) if (batch.push(item) === BATCH_SIZE) yield flush();
  } else {
    for (const item of items as Iterable<T>) {
      if (batch.push(item) < BATCH_SIZE) continue;
      yield batch;
      batch = [];
      await setImmediate();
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

const PYSPARK_BATCH = 1024;

/** The same for `parallelize`. PySpark sends a list in batches, and it is those that Spark slices. */
export function batchedSliceStart(length: number, index: number, count: number): number {
  const size = Math.max(1, Math.min(Math.floor(length / count), PYSPARK_BATCH));
  return Math.min(size * sliceStart(Math.ceil(length / size), index, count), length);
}

/**
 * Items that must all be known before any is, in even slices. As Spark keeps a shuffle's files, they are kept, and each
 * reader gets copies.
 */
export function sliced<T>(compute: () => Promise<readonly T[]>, count: number, startOf = sliceStart): Partition<T>[] {
  const all = once(compute);
  return Array.from(
    { length: count },
    (_, index) =>
      async function* () {
        const items = await all();
        const end = startOf(items.length, index + 1, count);
        for (let start = startOf(items.length, index, count); start < end; start += BATCH_SIZE) {
          yield copyItems(items.slice(start, Math.min(start + BATCH_SIZE, end)));
        }
      },
  );
}

/** The items of both in pairs. `mismatch` is told how many pairs there were, and which side went on. */
export async function* zipBatches<A, B>(
  left: AsyncIterable<readonly A[]>,
  right: AsyncIterable<readonly B[]>,
  mismatch: (leftCount: number, rightCount: number) => Error,
): AsyncGenerator<[A, B][]> {
  const others = right[Symbol.asyncIterator]();
  let waiting: readonly B[] = [];
  let leftCount = 0;
  let rightCount = 0;
  const pull = async (): Promise<readonly B[] | undefined> => {
    const { done, value } = await others.next();
    if (!done) rightCount += value.length;
    return done ? undefined : value;
  };
  try {
    for await (const batch of left) {
      leftCount += batch.length;
      for (let more: readonly B[] | undefined = []; more && waiting.length < batch.length; ) {
        more = await pull();
        waiting = waiting.concat(more ?? []);
      }
      if (rightCount < leftCount) continue;
      yield batch.map((item, i) => [item, waiting[i]]);
      waiting = waiting.slice(batch.length);
    }
    while (await pull());
  } finally {
    await others.return?.();
  }
  if (leftCount !== rightCount) throw mismatch(leftCount, rightCount);
}
