import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { gather } from "../../runtime/gather.js";
import { once } from "../../runtime/once.js";
import { KeyMap } from "./keys.js";
import {
  type Batches,
  checkPartitions,
  concatenate,
  inBatches,
  type Partition,
  sliced,
  sliceStart,
} from "./partitions.js";

/** What a function of a whole partition may return. */
export type Made<U> = Iterable<U> | AsyncIterable<U> | Promise<Iterable<U>>;

/** Called with a partition's number each time that it is computed. It gives what to do with each of its batches in turn. */
export type BatchStep<T, U> = (partition: number) => (batch: readonly T[]) => readonly U[];

export function mapBatches<T, U>(partitions: readonly Partition<T>[], start: BatchStep<T, U>): Partition<U>[] {
  async function* compute(partition: Partition<T>, index: number): AsyncGenerator<readonly U[]> {
    const step = start(index);
    for await (const batch of partition()) yield step(batch);
  }
  return partitions.map((partition, index) => () => compute(partition, index));
}

export function mapItems<T, U>(partitions: readonly Partition<T>[], change: (item: T) => U): Partition<U>[] {
  return mapBatches(partitions, () => (batch) => batch.map((item) => change(item)));
}

export function flatMapItems<T, U>(
  partitions: readonly Partition<T>[],
  expand: (item: T) => Iterable<U>,
): Partition<U>[] {
  async function* compute(partition: Partition<T>): AsyncGenerator<U[]> {
    for await (const batch of partition()) yield* inBatches(expandEach(batch, expand));
  }
  return partitions.map((partition) => () => compute(partition));
}

function* expandEach<T, U>(items: readonly T[], expand: (item: T) => Iterable<U>): Generator<U> {
  for (const item of items) {
    const made = expand(item);
    if (typeof made?.[Symbol.iterator] !== "function") {
      throw invalidArgument(
        `The function of flatMap must return an array, but gave ${describeValue(made)}. For one item each, use map.`,
      );
    }
    yield* made;
  }
}

export function mapWholePartitions<T, U>(
  partitions: readonly Partition<T>[],
  change: (index: number, items: T[]) => Made<U>,
): Partition<U>[] {
  async function* compute(partition: Partition<T>, index: number): AsyncGenerator<U[]> {
    const items = await gather(partition());
    yield* inBatches(await change(index, items));
  }
  return partitions.map((partition, index) => () => compute(partition, index));
}

/** A semi join keeps the items whose key is among `keys`, and an anti join the others. The keys are held in memory. */
export function filterByKeys<T>(
  partitions: readonly Partition<T>[],
  keyOf: (item: T) => unknown,
  keys: readonly Partition<unknown>[],
  type: "semi" | "anti",
): Partition<T>[] {
  const keepsMatches = type === "semi";
  const readKeys = once(async () => {
    const known = new KeyMap<unknown, true>();
    const present = (): true => true;
    for await (const batch of concatenate(keys)) {
      for (const key of batch) known.find(key, present);
    }
    return known;
  });
  async function* compute(partition: Partition<T>): AsyncGenerator<T[]> {
    const known = await readKeys();
    for await (const batch of partition()) {
      yield batch.filter((item) => Boolean(known.find(keyOf(item))) === keepsMatches);
    }
  }
  return partitions.map((partition) => () => compute(partition));
}

export async function* cartesian<A, B>(left: Batches<A>, right: Batches<B>): AsyncGenerator<[A, B][]> {
  const others = await gather(right);
  for await (const batch of left) {
    for (const item of batch) yield others.map((other) => [item, other]);
  }
}

/** The items of both in pairs. If one is longer, it is read to its end, so that the error can give both lengths. */
export async function* zip<A, B>(left: Batches<A>, right: Batches<B>): AsyncGenerator<[A, B][]> {
  const rightBatches = right[Symbol.asyncIterator]();
  let unpaired: readonly B[] = [];
  let leftCount = 0;
  let rightCount = 0;
  const nextOnRight = async (): Promise<readonly B[] | undefined> => {
    const { done, value } = await rightBatches.next();
    if (done) return undefined;
    rightCount += value.length;
    return value;
  };
  try {
    for await (const batch of left) {
      leftCount += batch.length;
      while (unpaired.length < batch.length) {
        const more = await nextOnRight();
        if (!more) break;
        unpaired = unpaired.concat(more);
      }
      if (rightCount < leftCount) continue;
      yield batch.map((item, i) => [item, unpaired[i]]);
      unpaired = unpaired.slice(batch.length);
    }
    while (await nextOnRight()) {
      // These are only counted.
    }
  } finally {
    await rightBatches.return?.();
  }
  if (leftCount === rightCount) return;
  throw new KindlabError(
    "ZIP_LENGTH_MISMATCH",
    `zip needs RDDs of equal length, but the first has ${leftCount} items and the second ${rightCount}.\nKeep the values that belong together in one RDD of pairs, or give them keys and use join.`,
  );
}

export async function* zipWithIndex<T>(batches: Batches<T>): AsyncGenerator<[T, number][]> {
  let next = 0;
  for await (const batch of batches) yield batch.map((item) => [item, next++]);
}

export function coalesce<T>(partitions: readonly Partition<T>[], count: number): Partition<T>[] {
  const groupCount = Math.min(checkPartitions(count), partitions.length);
  return Array.from({ length: groupCount }, (_, index) => {
    const start = sliceStart(partitions.length, index, groupCount);
    const end = sliceStart(partitions.length, index + 1, groupCount);
    return () => concatenate(partitions.slice(start, end));
  });
}

/** Partitions that are each computed once, and kept. */
export function cached<T>(partitions: readonly Partition<T>[]): Partition<T>[] {
  return partitions.flatMap((partition) => sliced(() => gather(partition()), 1));
}
