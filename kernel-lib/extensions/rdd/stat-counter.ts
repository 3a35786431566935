import { KindlabError } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { INSPECT } from "../../host/inspect.js";

export function asNumber(item: unknown, operation: string): number {
  if (typeof item === "number") return item;
  if (typeof item === "bigint" || typeof item === "boolean") return Number(item);
  const advice =
    item === null || item === undefined ? "Filter out the missing values first." : "Map each item to a number first.";
  throw new KindlabError(
    "NOT_A_NUMBER",
    `${operation} needs numbers, but the RDD holds ${describeValue(item)}.\n${advice}`,
  );
}

/**
 * The count, mean and spread of an RDD's numbers, from one pass.
 *
 * @example
 * const stats = await sales.stats();
 * stats.mean() + 2 * stats.stdev();
 */
export class StatCounter {
  #count = 0;
  #mean = 0;
  /** The sum of squared deviations from the mean, by Welford's method. */
  #squares = 0;
  #min = Number.POSITIVE_INFINITY;
  #max = Number.NEGATIVE_INFINITY;

  /** Takes in one more number. */
  merge(value: number): this {
    const deviation = value - this.#mean;
    this.#count++;
    this.#mean += deviation / this.#count;
    this.#squares += deviation * (value - this.#mean);
    this.#min = Math.min(this.#min, value);
    this.#max = Math.max(this.#max, value);
    return this;
  }

  count(): number {
    return this.#count;
  }

  mean(): number {
    return this.#mean;
  }

  sum(): number {
    return this.#count * this.#mean;
  }

  min(): number {
    return this.#min;
  }

  max(): number {
    return this.#max;
  }

  /** The population variance. */
  variance(): number {
    return this.#squares / this.#count;
  }

  sampleVariance(): number {
    return this.#count > 1 ? this.#squares / (this.#count - 1) : Number.NaN;
  }

  /** The population standard deviation. */
  stdev(): number {
    return Math.sqrt(this.variance());
  }

  sampleStdev(): number {
    return Math.sqrt(this.sampleVariance());
  }

  toString(): string {
    return `(count: ${this.#count}, mean: ${this.#mean}, stdev: ${this.stdev()}, max: ${this.#max}, min: ${this.#min})`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
