import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeFigures, printedAs } from "../../core/values/printed.js";
import type { Value } from "../../core/values/row.js";
import { type Accumulator, type AccumulatorParam, newAccumulator } from "../../extensions/rdd/accumulator.js";
import { type IgnoredLayout, ignoredCount } from "../../extensions/rdd/layout.js";
import { itemPartitions, linePartition, rangePartitions, wholeFilePartition } from "../../extensions/rdd/sources.js";
import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { type Keyword, keyword } from "../../frame/functions/invoke.js";
import { INSPECT } from "../../host/inspect.js";
import { type Entry, meetFate } from "../../query/settings/fate.js";
import type { SparkSession } from "../spark-session.js";
import { SPARK_CONTEXT } from "./method-signatures.js";
import { RDD } from "./rdd.js";

const USE_UNICODE: Entry = {
  fate: "lacking",
  default: "true",
  wayOut: "For bytes, use new TextEncoder().encode(text).",
};

type MinPartitions = Keyword<"minPartitions", number>;

const layoutOf = (given: MinPartitions | undefined): IgnoredLayout =>
  ignoredCount("minPartitions", keyword(given, "minPartitions"));

type Slices = Keyword<"numSlices", number>;

/** Fits anything if a list holds numbers among other values, as PySpark's tuples do, and otherwise nothing. */
type IfMixed<Item> = [Extract<Item, number>] extends [never] ? never : [Item] extends [number] ? never : unknown;

/**
 * Where RDDs come from.
 *
 * @example
 * const sc = spark.sparkContext;
 * await sc.parallelize([1, 2, 3]).map((n) => n * n).sum();
 */
export class SparkContext {
  /** @internal */
  readonly session: SparkSession;

  /** @internal */
  constructor(session: SparkSession) {
    this.session = session;
  }

  get appName(): string {
    return this.session.conf.get("spark.app.name");
  }

  get master(): string {
    return this.session.conf.get("spark.master");
  }

  get version(): string {
    return this.session.version;
  }

  /** How many threads queries and training use. An RDD has one partition unless you ask for more. */
  get defaultParallelism(): number {
    return this.session.threads;
  }

  /**
   * An RDD of your own items.
   *
   * @example
   * sc.parallelize([["tea", 2], ["cake", 1]]);
   */
  parallelize<T extends readonly [unknown, unknown]>(items: Iterable<T>, numSlices?: Slices): RDD<T>;
  parallelize<T extends readonly unknown[]>(items: Iterable<T> & IfMixed<T[number]>, numSlices?: Slices): RDD<Value[]>;
  parallelize<T>(items: Iterable<T>, numSlices?: Slices): RDD<T>;
  parallelize<T>(items: Iterable<T>, numSlices?: Slices): RDD<T> {
    const count = keyword(numSlices, "numSlices") ?? 1;
    return new RDD(this, itemPartitions(items, count), []);
  }

  /**
   * The whole numbers from `start` up to but not including `end`, made as they are needed. Given one number, from 0.
   *
   * @example
   * await sc.range(1_000_000).filter((n) => n % 7 === 0).count();
   */
  range(start: number, end?: number, step = 1, numSlices = 1): RDD<number> {
    const first = end === undefined ? 0 : start;
    const last = end === undefined ? start : end;
    return new RDD(this, rangePartitions(first, last, step, numSlices), []);
  }

  /**
   * The lines of a file, a folder, a glob or a URL, read as they are needed. Commas separate several paths.
   *
   * @example
   * const words = sc.textFile("book.txt").flatMap((line) => line.split(" "));
   */
  textFile(path: string, minPartitions?: MinPartitions, use_unicode = true): RDD<string> {
    meetFate("use_unicode", String(use_unicode), USE_UNICODE);
    return new RDD(this, [linePartition(path)], []).ignoring(layoutOf(minPartitions));
  }

  /**
   * Each file's URL and its whole text.
   *
   * @example
   * sc.wholeTextFiles("letters/").mapValues((text) => text.length);
   */
  wholeTextFiles(path: string, minPartitions?: MinPartitions, use_unicode = true): RDD<[string, string]> {
    meetFate("use_unicode", String(use_unicode), USE_UNICODE);
    return new RDD(this, [wholeFilePartition(path)], []).ignoring(layoutOf(minPartitions));
  }

  /** An RDD with no items. */
  emptyRDD<T>(): RDD<T> {
    return this.parallelize<T>([]);
  }

  /**
   * The items of each RDD in turn.
   *
   * @example
   * sc.union([january, february, march]);
   */
  union<T>(rdds: readonly RDD<T>[]): RDD<T> {
    const partitions = rdds.flatMap((rdd) => rdd.partitions);
    const sources = rdds.flatMap((rdd) => rdd.sources);
    return new RDD(this, partitions, sources);
  }

  /**
   * A value for an RDD's functions to read. They run in this process, so it is only wrapped.
   *
   * @example
   * const rates = sc.broadcast({ GBP: 1.27 });
   * amounts.map((amount) => amount * rates.value.GBP);
   */
  broadcast<T>(value: T): { readonly value: T; unpersist(blocking?: boolean): void } {
    if (value instanceof Promise) throw invalidArgument("broadcast was given a promise. Put `await` before it.");
    return printedAs({ value, unpersist: () => undefined }, () => describeFigures("Broadcast", { value }));
  }

  /**
   * A total for an RDD's functions to add to. As in Spark, a step that runs twice adds twice.
   *
   * @example
   * const blanks = sc.accumulator(0);
   * await lines.foreach((line) => blanks.add(Number(line === "")));
   */
  accumulator(start: number): Accumulator;
  accumulator<T>(start: T, accum_param: AccumulatorParam<T>): Accumulator<T>;
  accumulator(start: Value, accum_param?: AccumulatorParam<Value>): Accumulator<Value> {
    return newAccumulator(start, accum_param);
  }

  /** Accepted so that PySpark's habits work. There is no log. */
  setLogLevel(_level: string): void {}

  /** The same as `spark.stop()`. */
  stop(): Promise<void> {
    return this.session.stop();
  }

  toString(): string {
    return `<SparkContext master=${this.master} appName=${this.appName}>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

applySignatures(SparkContext, SPARK_CONTEXT);
