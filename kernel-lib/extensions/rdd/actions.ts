import { KindlabError } from "../../core/errors/kindlab-error.js";
import { isRecord } from "../../core/values/conform-value.js";
import { isRow } from "../../core/values/row.js";
import { rowCount } from "../../frame/verbs/rows.js";
import { checkCallback } from "./callback-mistakes.js";
import { compareKeys, sortedBy } from "./keys.js";
import type { Batches, Partition } from "./partitions.js";
import { asNumber, StatCounter } from "./stat-counter.js";

export function noItems(operation: string): KindlabError {
  return new KindlabError(
    "EMPTY_RDD",
    `${operation} needs at least one item, and the RDD is empty. Check the filters before it.`,
  );
}

/** A start value that a function may change freely. Unlike `structuredClone`, it keeps an object's class. */
export function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyOf) as T;
  if (typeof value !== "object" || value === null || isRow(value)) return value;
  if (!isRecord(value)) return structuredClone(value);
  const fields = Object.entries(value).map(([name, field]) => [name, copyOf(field)]);
  return Object.assign(Object.create(Object.getPrototypeOf(value)), Object.fromEntries(fields));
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
  for await (const batch of batches) {
    for (const item of batch) result = add(result, item);
  }
  return result;
}

export async function aggregate<T, U>(
  partitions: readonly Partition<T>[],
  zero: U,
  add: (result: U, item: T) => U,
  merge: (a: U, b: U) => U,
): Promise<U> {
  let result = copyOf(zero);
  for (const partition of partitions) {
    const partial = await fold(partition(), copyOf(zero), add);
    result = merge(result, partial);
  }
  return result;
}

const NOTHING = Symbol("nothing");

export async function reduce<T>(batches: Batches<T>, merge: (a: T, b: T) => T, operation: string): Promise<T> {
  checkCallback(merge, operation);
  const result = await fold<T, T | typeof NOTHING>(batches, NOTHING, (a, b) => (a === NOTHING ? b : merge(a, b)));
  if (result === NOTHING) throw noItems(operation);
  return result;
}

export function minOrMax<T>(batches: Batches<T>, keyOf: (item: T) => unknown, which: "min" | "max"): Promise<T> {
  const sign = which === "min" ? -1 : 1;
  return reduce(batches, (best, item) => (sign * compareKeys(keyOf(item), keyOf(best)) > 0 ? item : best), which);
}

export async function take<T>(batches: Batches<T>, count: number): Promise<T[]> {
  const items: T[] = [];
  if (rowCount(count, "take") === 0) return items;
  for await (const batch of batches) {
    for (const item of batch) {
      items.push(item);
      if (items.length === count) return items;
    }
  }
  return items;
}

/** The first `count` items in order, holding little more than that many. */
export async function takeOrdered<T>(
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

export function count(batches: Batches<unknown>): Promise<number> {
  return fold(batches, 0, (total) => total + 1);
}

export function sum(batches: Batches<unknown>): Promise<number> {
  return fold(batches, 0, (total, item) => total + asNumber(item, "sum"));
}

export function stats(batches: Batches<unknown>): Promise<StatCounter> {
  return fold(batches, new StatCounter(), (counter, item) => counter.merge(asNumber(item, "A statistic")));
}
