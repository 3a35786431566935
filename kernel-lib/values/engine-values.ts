import type { DecimalType, MapType } from "../plan/data-type.js";

// The JavaScript values of what both engines store alike. An `exact` value loses no digit, and is for another engine.

const MS_PER_DAY = 86_400_000;

/** A long, from the two halves of each. It is a bigint only beyond 2^53. */
export function longValue(words: Int32Array, row: number): number | bigint {
  const [low, high] = [words[2 * row] >>> 0, words[2 * row + 1]];
  const value = high * 2 ** 32 + low;
  return Number.isSafeInteger(value) ? value : (BigInt(high) << 32n) + BigInt(low);
}

export function decimalValue(unscaled: number | bigint, { scale }: DecimalType, exact: boolean): number | string {
  const text = `${unscaled}e-${scale}`;
  return exact ? text : Number(text);
}

export const dateOfDays = (days: number): Date => new Date(days * MS_PER_DAY);
export const daysOfDate = (date: Date): number => Math.floor(date.getTime() / MS_PER_DAY);

export function timestampValue(micros: bigint, exact: boolean): Date | bigint {
  return exact ? micros : new Date(Number((micros < 0n ? micros - 999n : micros) / 1000n));
}

export const microsOf = (value: Date | bigint): bigint =>
  typeof value === "bigint" ? value : BigInt(value.getTime()) * 1000n;

export function mapValue(entries: readonly (readonly [unknown, unknown])[], { keyType }: MapType): object {
  return keyType.kind === "string" ? Object.fromEntries(entries) : new Map(entries);
}

export const entriesOfMap = (map: object): [unknown, unknown][] =>
  map instanceof Map ? [...map] : Object.entries(map);
