import type { RDD } from "../../api/rdd/rdd.js";
import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { describeValue, isRecord } from "../../core/values/conform-value.js";
import { isRow } from "../../core/values/row.js";
import { rowCount } from "../../frame/verbs/rows.js";
import { compareKeys, sortedBy } from "./keys.js";
import type { Partition } from "./partitions.js";

type Batches<T> = AsyncIterable<readonly T[]>;

/** An async function would fill the RDD with promises, and as a filter keep every item. */
export function checkCallback(callback: unknown, operation: string): void {
  if (typeof callback !== "function")
    throw invalidArgument(`${operation} needs a function, not ${describeValue(callback)}.`);
  if (Object.prototype.toString.call(callback) === "[object AsyncFunction]") {
    throw invalidArgument(
      `The function of ${operation} cannot be async. Await what it needs first, or use mapPartitions.`,
    );
  }
}

export function noItems(operation: string): KindlabError {
  return new KindlabError(
    "EMPTY_RDD",
    `${operation} needs at least one item, and the RDD is empty. Check the filters before it.`,
  );
}

export function* expandEach<T, U>(items: readonly T[], expand: (item: T) => Iterable<U>): Generator<U> {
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

/** A start value that a function may change freely. Unlike `structuredClone`, it keeps an object's class. */
export function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyOf) as T;
  if (typeof value !== "object" || value === null || isRow(value)) return value;
  if (!isRecord(value)) return structuredClone(value);
  const fields = Object.entries(value).map(([name, field]) => [name, copyOf(field)]);
  return Object.assign(Object.create(Object.getPrototypeOf(value)), Object.fromEntries(fields));
}

export function asText(item: unknown): string {
  if (typeof item !== "object") return String(item);
  return JSON.stringify(item, (_, part) => (typeof part === "bigint" ? String(part) : part));
}

export async function visitEach<T>(batches: Batches<T>, visit: (item: T) => unknown): Promise<void> {
  for await (const batch of batches) {
    for (const item of batch) {
      const result = visit(item);
      if (result instanceof Promise) await result;
    }
  }
}

export async function fold<T, U>(batches: Batches<T>, start: U, add: (result: U, item: T) => U): Promise<U> {
  let result = start;
  for await (const batch of batches) for (const item of batch) result = add(result, item);
  return result;
}

export async function aggregate<T, U>(
  partitions: readonly Partition<T>[],
  zero: U,
  add: (result: U, item: T) => U,
  merge: (a: U, b: U) => U,
): Promise<U> {
  let result = copyOf(zero);
  for (const partition of partitions) result = merge(result, await fold(partition(), copyOf(zero), add));
  return result;
}

const NOTHING = Symbol("nothing");

export async function reduce<T>(batches: Batches<T>, merge: (a: T, b: T) => T, operation: string): Promise<T> {
  checkCallback(merge, operation);
  const result = await fold<T, T | typeof NOTHING>(batches, NOTHING, (a, b) => (a === NOTHING ? b : merge(a, b)));
  if (result === NOTHING) throw noItems(operation);
  return result;
}

export function extreme<T>(batches: Batches<T>, keyOf: (item: T) => unknown, which: "min" | "max"): Promise<T> {
  const sign = which === "min" ? -1 : 1;
  return reduce(batches, (best, item) => (sign * compareKeys(keyOf(item), keyOf(best)) > 0 ? item : best), which);
}

export async function take<T>(batches: Batches<T>, count: number): Promise<T[]> {
  const items: T[] = [];
  if (rowCount(count, "take") === 0) return items;
  for await (const batch of batches) {
    for (const item of batch) if (items.push(item) === count) return items;
  }
  return items;
}

/** The first `count` items in order, holding little more than that many. */
export async function extremes<T>(
  batches: Batches<T>,
  count: number,
  keyOf: (item: T) => unknown,
  ascending: boolean,
): Promise<T[]> {
  rowCount(count, ascending ? "takeOrdered" : "top");
  let kept: T[] = [];
  for await (const batch of batches) {
    kept = kept.concat(batch);
    if (kept.length > 2 * count) kept = sortedBy(kept, keyOf, ascending).slice(0, count);
  }
  return sortedBy(kept, keyOf, ascending).slice(0, count);
}

export async function histogram<T>(rdd: RDD<T>, buckets: number | readonly number[]): Promise<[number[], number[]]> {
  const numbers = rdd.filter((item) => item !== null && !Number.isNaN(item));
  const edges = typeof buckets === "number" ? await evenEdges(numbers, buckets) : [...buckets];
  if (edges.length < 2 || (typeof buckets !== "number" && edges.some((edge, i) => i > 0 && !(edge > edges[i - 1])))) {
    throw invalidArgument("histogram needs a number of buckets, or at least two rising edges.");
  }
  const counts = edges.slice(1).map(() => 0);
  await numbers.foreach((item) => {
    const value = item as number;
    // The last bucket includes its upper edge.
    const bucket = Math.min(
      edges.findLastIndex((edge) => edge <= value),
      counts.length - 1,
    );
    if (bucket >= 0 && value <= edges[counts.length]) counts[bucket]++;
  });
  return [edges, counts];
}

async function evenEdges<T>(numbers: RDD<T>, count: number): Promise<number[]> {
  const stats = await numbers.stats();
  if (stats.count() === 0) throw noItems("histogram");
  const min = stats.min();
  const max = stats.max();
  return [
    ...Array.from({ length: min === max ? Math.min(1, count) : count }, (_, i) => min + (i * (max - min)) / count),
    max,
  ];
}
