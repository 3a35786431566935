import { XorShiftRandom } from "../../kernel-lib/core/random/xor-shift-random.js";

/** Seeded draws, so that a stand-in is the same on every machine. */
export class Dice {
  readonly #random: XorShiftRandom;

  constructor(seed: number) {
    this.#random = new XorShiftRandom(BigInt(seed));
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.#random.nextDouble();
  }

  /** A whole number, with both ends included. */
  whole(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  /** A positive amount with a long tail. `spread` is the standard deviation of its logarithm. */
  around(median: number, spread: number): number {
    const normal = Math.sqrt(-2 * Math.log(1 - this.between(0, 1))) * Math.cos(this.between(0, 2 * Math.PI));
    return median * Math.exp(spread * normal);
  }

  /** One of the items. A `bias` above 1 favours the first ones. */
  pick<Item>(items: readonly Item[], bias = 1): Item {
    return items[Math.floor(this.between(0, 1) ** bias * items.length)];
  }
}

export type Cell = string | number;

export function csv(header: string, rows: readonly (readonly Cell[])[], lineEnd: string): string {
  const field = (cell: Cell): string =>
    typeof cell === "string" && /[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : String(cell);
  return [header, ...rows.map((row) => row.map(field).join(",")), ""].join(lineEnd);
}

export const rounded = (value: number, places = 2): number => Number(value.toFixed(places));
export const padded = (value: number, width: number): string => String(value).padStart(width, "0");
export const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, i) => make(i));

export const daysAfter = (start: string | Date, days: number): Date =>
  new Date(new Date(start).getTime() + days * 86_400_000);

/** Such as 05/02/2010. */
export function dayFirst(date: Date, separator: string): string {
  return date.toISOString().slice(0, 10).split("-").reverse().join(separator);
}

/** Such as 2/5/2010 8:26. */
export function monthFirst(date: Date): string {
  return `${date.getUTCMonth() + 1}/${date.getUTCDate()}/${date.getUTCFullYear()} ${date.getUTCHours()}:${padded(date.getUTCMinutes(), 2)}`;
}
