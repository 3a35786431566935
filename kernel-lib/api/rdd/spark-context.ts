import { existsSync } from "node:fs";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import type { Value } from "../../core/values/row.js";
import { copyItems } from "../../extensions/rdd/copy-items.js";
import { type IgnoredLayout, ignoredCount } from "../../extensions/rdd/layout.js";
import { batchedSliceStart, inBatches, sliced, sliceStart } from "../../extensions/rdd/partitions.js";
import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { type Keyword, keyword } from "../../frame/functions/invoke.js";
import { INSPECT } from "../../host/inspect.js";
import { isWebAddress } from "../../io/files/download.js";
import { type InputFile, noted } from "../../io/files/input-file.js";
import { linesOf, readText } from "../../io/formats/text-files/read-text.js";
import { listFiles } from "../../io/tables/list-files.js";
import { type Entry, meetFate } from "../../query/settings/fate.js";
import { once } from "../../runtime/once.js";
import type { SparkSession } from "../spark-session.js";
import { SPARK_CONTEXT } from "./method-signatures.js";
import { checkPartitions, RDD } from "./rdd.js";

const USE_UNICODE: Entry = { fate: "lacking", default: "true", wayOut: "For bytes, use Buffer.from(text)." };

type MinPartitions = Keyword<"minPartitions", number>;

const layoutOf = (given: MinPartitions | undefined): IgnoredLayout =>
  ignoredCount("minPartitions", keyword(given, "minPartitions"));

type Slices = Keyword<"numSlices", number>;

/** Fits anything if a list holds numbers among other values, as PySpark's tuples do, and otherwise nothing. */
type IfMixed<Item> = [Extract<Item, number>] extends [never] ? never : [Item] extends [number] ? never : unknown;

/** How an accumulator adds values that are not numbers. */
export interface AccumulatorParam<T> {
  addInPlace(total: T, amount: T): T;
}

/** A total that an RDD's functions add to. */
export interface Accumulator<T = number> {
  value: T;
  add(amount: T): void;
}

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
    if (typeof items?.[Symbol.iterator] !== "function") {
      const advice = items instanceof Promise ? " Put `await` before it." : "";
      throw invalidArgument(`parallelize needs an array, not ${describeValue(items)}.${advice}`);
    }
    const copy = copyItems([...items]);
    if (copy[0] instanceof Promise)
      throw invalidArgument("parallelize was given promises. Write await Promise.all(…).");
    const count = checkPartitions(keyword(numSlices, "numSlices") ?? 1);
    return new RDD(
      this,
      sliced(async () => copy, count, batchedSliceStart),
      [],
    );
  }

  /**
   * The whole numbers from `start` up to but not including `end`, made as they are needed. Given one number, from 0.
   *
   * @example
   * await sc.range(1_000_000).filter((n) => n % 7 === 0).count();
   */
  range(start: number, end?: number, step = 1, numSlices = 1): RDD<number> {
    const [first, last] = end === undefined ? [0, start] : [start, end];
    if (![first, last, step].every(Number.isSafeInteger) || step === 0) {
      throw invalidArgument(
        `range needs whole numbers and a step that is not 0, but was given ${first}, ${last}, ${step}.`,
      );
    }
    const length = Math.max(0, Math.ceil((last - first) / step));
    function* slice(index: number): Generator<number> {
      const stop = sliceStart(length, index + 1, numSlices);
      for (let i = sliceStart(length, index, numSlices); i < stop; i++) yield first + i * step;
    }
    return new RDD(
      this,
      Array.from({ length: checkPartitions(numSlices) }, (_, i) => () => inBatches(slice(i))),
      [],
    );
  }

  /**
   * The lines of a file, a folder, a glob or a URL, read as they are needed. Commas separate several paths.
   *
   * @example
   * const words = sc.textFile("book.txt").flatMap((line) => line.split(" "));
   */
  textFile(path: string, minPartitions?: MinPartitions, use_unicode = true): RDD<string> {
    meetFate("use_unicode", String(use_unicode), USE_UNICODE);
    const files = once(async () => noted(await filesAt(path)));
    async function* lines(): AsyncGenerator<string[]> {
      for (const file of await files()) yield* linesOf(readText(file));
    }
    return new RDD(this, [lines], []).ignoring(layoutOf(minPartitions));
  }

  /**
   * Each file's URL and its whole text.
   *
   * @example
   * sc.wholeTextFiles("letters/").mapValues((text) => text.length);
   */
  wholeTextFiles(path: string, minPartitions?: MinPartitions, use_unicode = true): RDD<[string, string]> {
    meetFate("use_unicode", String(use_unicode), USE_UNICODE);
    async function* texts(): AsyncGenerator<[string, string][]> {
      for (const file of await filesAt(path)) {
        let text = "";
        for await (const piece of readText(file)) text += piece;
        yield [[file.url, text]];
      }
    }
    return new RDD(this, [texts], []).ignoring(layoutOf(minPartitions));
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
    return new RDD(
      this,
      rdds.flatMap((it) => it.partitions),
      rdds.flatMap((it) => it.sources),
    );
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
    return { value, unpersist: () => undefined };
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
    if (!accum_param && typeof start === "object") {
      throw invalidArgument(
        "An accumulator of more than a number needs a second argument: { addInPlace: (a, b) => … }.",
      );
    }
    const total: Accumulator<Value> = {
      value: start,
      add(amount) {
        total.value = accum_param ? accum_param.addInPlace(total.value, amount) : total.value + amount;
      },
    };
    return total;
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

/** A comma separates paths, unless it is inside a glob's braces or the whole text names a file. */
function filesAt(path: string): Promise<InputFile[]> {
  return listFiles(existsSync(path) || isWebAddress(path) ? path : path.split(/,(?![^{]*\})/));
}
