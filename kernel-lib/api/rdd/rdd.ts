import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { partitionCount } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import type { Row, Value } from "../../core/values/row.js";
import * as actions from "../../extensions/rdd/actions.js";
import { checkCallback, filtered } from "../../extensions/rdd/callback-mistakes.js";
import { histogram } from "../../extensions/rdd/histogram.js";
import { sortedBy } from "../../extensions/rdd/keys.js";
import { type IgnoredLayout, ignoredCount, warnOfLayout } from "../../extensions/rdd/layout.js";
import type {
  Ascending,
  Count,
  KeySortOptions,
  PartitionFunc,
  Preserves,
  SampleOptions,
  SortOptions,
  TakeSampleOptions,
} from "../../extensions/rdd/options.js";
import {
  asPair,
  combine,
  combineAcross,
  group,
  joinPairs,
  type KeyOf,
  type PairJoinType,
  type ValueOf,
} from "../../extensions/rdd/pairs.js";
import { type Batches, checkPartitions, concatenate, type Partition, sliced } from "../../extensions/rdd/partitions.js";
import { sampler, splitter, takeSample } from "../../extensions/rdd/sampling.js";
import { rowPartition } from "../../extensions/rdd/sources.js";
import type { Concatenated, Empty, Filled, Grown } from "../../extensions/rdd/start-values.js";
import type { StatCounter } from "../../extensions/rdd/stat-counter.js";
import { asText, compressionOf } from "../../extensions/rdd/text-output.js";
import { planOfItems } from "../../extensions/rdd/to-plan.js";
import type { Made } from "../../extensions/rdd/transformations.js";
import * as transformations from "../../extensions/rdd/transformations.js";
import { applySignatures, namedArguments } from "../../frame/column/keyword-arguments.js";
import { type Keyword, keyword } from "../../frame/functions/invoke.js";
import type { SchemaInput } from "../../frame/session/local-rows.js";
import { INSPECT } from "../../host/inspect.js";
import { seedOf } from "../../query/analysis/sampling.js";
import { gather } from "../../runtime/gather.js";
import type { DataFrame } from "../data-frame.js";
import { RDD_METHODS } from "./method-signatures.js";
import type { SparkContext } from "./spark-context.js";

/** Lets TypeScript see `[word, 1]` as a pair, and not as an array of mixed items. */
type Item = readonly [unknown, unknown] | NonNullable<unknown> | null | undefined;
type Pairs<Key, Value> = RDD<[Key, Value]>;

const itself = <T>(item: T): T => item;

/** @internal */
export function rddOf(df: DataFrame): RDD<Row> {
  const layout = ignoredCount("The DataFrame's numPartitions", partitionCount(df.plan));
  return new RDD(df.sparkSession.sparkContext, [rowPartition(df)], [df.plan]).ignoring(layout);
}

/**
 * A sequence of JavaScript values, computed a batch at a time when an action asks for it. A pair is an array of a key
 * and a value, and keys that are arrays, rows or dates compare by what they hold.
 *
 * @example
 * const counts = lines.flatMap((line) => line.split(" ")).map((word) => [word, 1]).reduceByKey((a, b) => a + b);
 * await counts.sortBy(([, count]) => -count).take(10);
 */
export class RDD<T = Value> {
  readonly context: SparkContext;
  /** @internal The plans whose rows these items came from. */
  readonly sources: readonly Plan[];
  /** @internal */
  readonly partitions: readonly Partition<T>[];
  /** @internal The seed of each `randomSplit` that the items have been through. */
  readonly splitSeeds: readonly bigint[];
  /** The partitions as they are without the cache. */
  readonly #uncached: readonly Partition<T>[];
  #cached: Partition<T>[] | undefined;
  #ignoredLayout: IgnoredLayout;

  /** @internal */
  constructor(
    context: SparkContext,
    partitions: readonly Partition<T>[],
    sources: readonly Plan[],
    splitSeeds: readonly bigint[] = [],
  ) {
    this.splitSeeds = splitSeeds;
    this.context = context;
    this.sources = sources;
    this.#uncached = partitions;
    this.partitions = partitions.map((_, i) => () => (this.#cached ?? partitions)[i]());
  }

  /** @internal */
  batches(): Batches<T> {
    return concatenate(this.partitions);
  }

  #derive<U>(partitions: readonly Partition<U>[], other?: { sources: readonly Plan[] }): RDD<U> {
    const sources = new Set([...this.sources, ...(other?.sources ?? [])]);
    return new RDD(this.context, partitions, [...sources], this.splitSeeds).ignoring(this.#ignoredLayout);
  }

  /** @internal Notes, on a new RDD, a request for partitions that it does not follow. */
  ignoring(layout: IgnoredLayout): this {
    this.#ignoredLayout = layout;
    return this;
  }

  /** The same items in as many partitions as were asked for, if any were. */
  #inPartitions(numPartitions: Count | undefined): RDD<T> {
    const count = keyword(numPartitions, "numPartitions");
    return count === undefined ? this : this.repartition(count);
  }

  /** The result of a step that makes one partition here, where Spark keeps several. */
  #inOnePartition<U>(
    method: string,
    partition: Partition<U>,
    other?: Pick<RDD<unknown>, "partitions" | "sources">,
  ): RDD<U> {
    const hadSeveral = this.partitions.length > 1 || (other?.partitions.length ?? 1) > 1;
    const result = this.#derive([partition], other);
    return hadSeveral ? result.ignoring(`The number of partitions before ${method}`) : result;
  }

  #placedBy(partitionFunc: PartitionFunc | undefined): this {
    return partitionFunc ? this.ignoring("partitionFunc") : this;
  }

  /** Each partition as a whole, for a step that may depend on where they end. */
  #eachPartition<U>(method: string, change: (index: number, items: T[]) => Made<U>): RDD<U> {
    warnOfLayout(this.#ignoredLayout, method);
    return this.#derive(transformations.mapWholePartitions(this.partitions, change));
  }

  #seed(method: string, given: Keyword<"seed", number> | undefined): bigint {
    const seed = keyword(given, "seed");
    this.context.session.checks.noteSeed(method, seed);
    return seedOf(seed);
  }

  #mapItems<U>(change: (item: T) => U): RDD<U> {
    return this.#derive(transformations.mapItems(this.partitions, change));
  }

  /** A step that needs every item before it gives any. */
  #shuffle<U>(compute: () => Promise<readonly U[]>, numPartitions?: Count): RDD<U> {
    const count = keyword(numPartitions, "numPartitions");
    const shuffled = this.#derive(sliced(compute, checkPartitions(count ?? this.partitions.length)));
    return count === undefined ? shuffled : shuffled.ignoring(undefined);
  }

  #join<U, Result>(other: RDD<U>, type: PairJoinType, numPartitions?: Count): RDD<Result> {
    const pairs = () => joinPairs(this.batches(), other.batches(), type);
    return this.#inOnePartition<Result>("join", pairs, other).#inPartitions(numPartitions);
  }

  #filterByKeys<U>(keys: RDD<U>, keyOf: (item: T) => unknown, type: "semi" | "anti"): RDD<T> {
    return this.#derive(transformations.filterByKeys(this.partitions, keyOf, keys.partitions, type), keys);
  }

  // Transformations

  /**
   * Each item, changed by a function.
   *
   * @example
   * df.rdd.map((row) => [row.Store, row.Sales]);
   */
  map<U extends Item>(change: (item: T) => U, _preservesPartitioning?: Preserves): RDD<U> {
    checkCallback(change, "map");
    return this.#mapItems(change);
  }

  /**
   * All the items that a function makes of each one.
   *
   * @example
   * lines.flatMap((line) => line.split(" "));
   */
  flatMap<U extends Item>(expand: (item: T) => Iterable<U>, _preservesPartitioning?: Preserves): RDD<U> {
    checkCallback(expand, "flatMap");
    return this.#derive(transformations.flatMapItems(this.partitions, expand));
  }

  /**
   * Only the items that pass a test.
   *
   * @example
   * numbers.filter((n) => n > 0);
   */
  filter<U extends T>(test: (item: T) => item is U): RDD<U>;
  filter(test: (item: T) => unknown): RDD<T>;
  filter(test: (item: T) => unknown): RDD<T> {
    checkCallback(test, "filter");
    return this.#derive(filtered(this.partitions, test));
  }

  /**
   * What a function, which may be async, makes of each whole partition. The partition is held in memory.
   *
   * @example
   * numbers.mapPartitions((items) => [items.length]);
   */
  mapPartitions<U extends Item>(change: (items: T[]) => Made<U>, _preservesPartitioning?: Preserves): RDD<U> {
    return this.#eachPartition("mapPartitions", (_, items) => change(items));
  }

  /**
   * As `mapPartitions`, with each partition's number.
   *
   * @example
   * lines.mapPartitionsWithIndex((index, items) => (index === 0 ? items.slice(1) : items));
   */
  mapPartitionsWithIndex<U extends Item>(
    change: (index: number, items: T[]) => Made<U>,
    _preservesPartitioning?: Preserves,
  ): RDD<U> {
    return this.#eachPartition("mapPartitionsWithIndex", change);
  }

  /**
   * Each partition as one array.
   *
   * @example
   * await sc.parallelize([1, 2, 3, 4], 2).glom().collect();
   */
  glom(): RDD<T[]> {
    return this.#eachPartition("glom", (_, items) => [items]);
  }

  /**
   * Each different item once, where it first appears.
   *
   * @example
   * words.distinct();
   */
  distinct(numPartitions?: Count): RDD<T> {
    return this.map((item): [T, null] => [item, null])
      .reduceByKey(itself, numPartitions)
      .map(([item]) => item as Item) as RDD<T>;
  }

  /**
   * The items in the order of a key. Ties keep the order that they had.
   *
   * @example
   * counts.sortBy(([, count]) => count, { ascending: false });
   */
  sortBy(keyOf: (item: T) => unknown, ascending?: Ascending | SortOptions, numPartitions?: Count): RDD<T> {
    const given = namedArguments<SortOptions>([ascending, numPartitions], ["ascending", "numPartitions"]);
    return this.#shuffle(
      async () => sortedBy(await this.collect(), keyOf, given.ascending ?? true),
      given.numPartitions,
    );
  }

  /**
   * About this share of the items. A seed repeats the choice here, though not PySpark's.
   *
   * @example
   * lines.sample(false, 0.1, 42);
   */
  sample(
    withReplacement: boolean | SampleOptions,
    fraction?: number | SampleOptions,
    seed?: Keyword<"seed", number>,
  ): RDD<T> {
    const given = namedArguments<SampleOptions>(
      [withReplacement, fraction, seed],
      ["withReplacement", "fraction", "seed"],
    );
    const replaces = given.withReplacement ?? false;
    if (typeof replaces !== "boolean") {
      throw invalidArgument("An RDD's sample starts with withReplacement, as in sample(false, 0.1, 42).");
    }
    const pick = sampler<T>(replaces, given.fraction, this.#seed("sample", given.seed));
    return this.#derive(transformations.mapBatches(this.partitions, pick));
  }

  /**
   * Splits the items at random. A seed repeats the split here, though not PySpark's.
   *
   * @example
   * const [train, test] = points.randomSplit([0.7, 0.3], 2);
   */
  randomSplit(weights: readonly number[], seed?: Keyword<"seed", number>): RDD<T>[] {
    const drawn = this.#seed("randomSplit", seed);
    const splitSeeds = [...this.splitSeeds, drawn];
    return splitter<T>(weights, drawn).map((pick) => {
      const partitions = transformations.mapBatches(this.partitions, pick);
      return new RDD(this.context, partitions, this.sources, splitSeeds).ignoring(this.#ignoredLayout);
    });
  }

  /**
   * These items, then those.
   *
   * @example
   * january.union(february);
   */
  union<U>(other: RDD<U>): RDD<T | U> {
    return this.#derive<T | U>([...this.partitions, ...other.partitions], other);
  }

  /**
   * The different items that are in both.
   *
   * @example
   * january.intersection(february);
   */
  intersection(other: RDD<T>): RDD<T> {
    return this.#filterByKeys(other, itself, "semi").distinct();
  }

  /**
   * The items that the other lacks.
   *
   * @example
   * words.subtract(stopWords);
   */
  subtract(other: RDD<T>, numPartitions?: Count): RDD<T> {
    return this.#filterByKeys(other, itself, "anti").#inPartitions(numPartitions);
  }

  /**
   * Every item here beside every item there.
   *
   * @example
   * stores.cartesian(weeks);
   */
  cartesian<U>(other: RDD<U>): Pairs<T, U> {
    const pairs = () => transformations.cartesian(this.batches(), other.batches());
    return this.#inOnePartition("cartesian", pairs, other);
  }

  /**
   * Pairs the items of two RDDs of equal length, by position.
   *
   * @example
   * actual.zip(predicted);
   */
  zip<U>(other: RDD<U>): Pairs<T, U> {
    this.context.session.checks.noteZip(this, other);
    return this.#inOnePartition("zip", () => transformations.zip(this.batches(), other.batches()), other);
  }

  /**
   * Each item beside its position, from 0.
   *
   * @example
   * lines.zipWithIndex().filter(([, index]) => index > 0).keys();
   */
  zipWithIndex(): Pairs<T, number> {
    return this.#inOnePartition("zipWithIndex", () => transformations.zipWithIndex(this.batches()));
  }

  /**
   * The same items in the same order, in this many even partitions. They are held in memory.
   *
   * @example
   * lines.repartition(4);
   */
  repartition(count: number): RDD<T> {
    return this.#shuffle(() => this.collect(), count);
  }

  /**
   * Joins neighbouring partitions, down to this many.
   *
   * @example
   * lines.coalesce(1);
   */
  coalesce(count: number, shuffle?: Keyword<"shuffle", boolean>): RDD<T> {
    if (keyword(shuffle, "shuffle")) return this.repartition(count);
    const joined = this.#derive(transformations.coalesce(this.partitions, count));
    return count === 1 ? joined.ignoring(undefined) : joined;
  }

  /**
   * How many partitions there are.
   *
   * @example
   * sc.parallelize([1, 2, 3], 2).getNumPartitions();
   */
  getNumPartitions(): number {
    warnOfLayout(this.#ignoredLayout, "getNumPartitions");
    return this.partitions.length;
  }

  // Pairs

  /**
   * Each item under a key.
   *
   * @example
   * df.rdd.keyBy((row) => row.Store);
   */
  keyBy<Key>(keyOf: (item: T) => Key): Pairs<Key, T> {
    return this.map((item) => [keyOf(item), item]);
  }

  /**
   * The first of each pair.
   *
   * @example
   * await points.keys().mean();
   */
  keys(): RDD<KeyOf<T>> {
    return this.#mapItems((item) => asPair(item, "keys")[0]);
  }

  /**
   * The second of each pair.
   *
   * @example
   * await points.values().mean();
   */
  values(): RDD<ValueOf<T>> {
    return this.#mapItems((item) => asPair(item, "values")[1]);
  }

  /**
   * Each pair with its value changed.
   *
   * @example
   * totals.mapValues(([sum, count]) => sum / count);
   */
  mapValues<U extends [unknown]>(change: (value: ValueOf<T>) => U): Pairs<KeyOf<T>, Grown<U>>;
  mapValues<U extends Item>(change: (value: ValueOf<T>) => U): Pairs<KeyOf<T>, U>;
  mapValues<U extends Item>(change: (value: ValueOf<T>) => U): Pairs<KeyOf<T>, U> {
    return this.map((item) => {
      const [key, value] = asPair(item, "mapValues");
      return [key, change(value)];
    });
  }

  /**
   * A pair for each value that a function makes of a pair's own.
   *
   * @example
   * orders.flatMapValues((items) => items.split(","));
   */
  flatMapValues<U extends Item>(expand: (value: ValueOf<T>) => Iterable<U>): Pairs<KeyOf<T>, U> {
    return this.flatMap((item) => {
      const [key, value] = asPair(item, "flatMapValues");
      return Array.from(expand(value), (each): [KeyOf<T>, U] => [key, each]);
    });
  }

  /**
   * Merges each key's values. It holds one value a key, and gives the keys in the order that they first came.
   *
   * @example
   * words.map((word) => [word, 1]).reduceByKey((a, b) => a + b);
   */
  reduceByKey(
    merge: (a: ValueOf<T>, b: ValueOf<T>) => ValueOf<T>,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, ValueOf<T>>;
  reduceByKey(
    merge: (a: ValueOf<T>, b: ValueOf<T>) => Concatenated<ValueOf<T>>,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, Concatenated<ValueOf<T>>>;
  reduceByKey(
    merge: (a: ValueOf<T>, b: ValueOf<T>) => Value,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, Value> {
    checkCallback(merge, "reduceByKey");
    const reduce = () => combineAcross(this.partitions, "reduceByKey", itself, merge, merge);
    return this.#shuffle(reduce, numPartitions).#placedBy(partitionFunc);
  }

  /**
   * A result for each key, begun from its first value in each partition. `merge` joins the partitions' results.
   *
   * @example
   * sales.combineByKey((n) => [n, 1], ([sum, count], n) => [sum + n, count + 1]);
   */
  combineByKey<U extends Item>(
    start: (value: ValueOf<T>) => U,
    add: (result: Grown<U>, value: ValueOf<T>) => Grown<U>,
    merge?: (a: Grown<U>, b: Grown<U>) => Grown<U>,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, Grown<U>>;
  combineByKey<U extends Item>(
    start: (value: ValueOf<T>) => U,
    add: (result: U, value: ValueOf<T>) => U,
    merge?: (a: U, b: U) => U,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, U>;
  combineByKey<U extends Item>(
    start: (value: ValueOf<T>) => U,
    add: (result: U, value: ValueOf<T>) => U,
    merge?: (a: U, b: U) => U,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, U> {
    const combined = () => combineAcross(this.partitions, "combineByKey", start, add, merge);
    return this.#shuffle(combined, numPartitions).#placedBy(partitionFunc);
  }

  /**
   * A result for each key, begun from a copy of `zero`.
   *
   * @example
   * sales.aggregateByKey([0, 0], ([sum, count], n) => [sum + n, count + 1]);
   */
  aggregateByKey<Start extends Empty>(
    zero: Start,
    add: (result: Filled<Start>, value: ValueOf<T>) => Filled<Start>,
    merge?: (a: Filled<Start>, b: Filled<Start>) => Filled<Start>,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, Filled<Start>>;
  aggregateByKey<U extends Item>(
    zero: U,
    add: (result: U, value: ValueOf<T>) => U,
    merge?: (a: U, b: U) => U,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, U>;
  aggregateByKey<U extends Item>(
    zero: U,
    add: (result: U, value: ValueOf<T>) => U,
    merge?: (a: U, b: U) => U,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, U> {
    const start = (value: ValueOf<T>): U => add(actions.copyOf(zero), value);
    return this.combineByKey(start, add, merge, numPartitions, partitionFunc);
  }

  /**
   * As `reduceByKey`, begun from a copy of `zero`.
   *
   * @example
   * sales.foldByKey(0, (a, b) => a + b);
   */
  foldByKey(
    zero: ValueOf<T>,
    merge: (a: ValueOf<T>, b: ValueOf<T>) => ValueOf<T>,
    numPartitions?: Count,
    partitionFunc?: PartitionFunc,
  ): Pairs<KeyOf<T>, ValueOf<T>> {
    const start = (value: ValueOf<T>): ValueOf<T> => merge(actions.copyOf(zero), value);
    const folded = () => combineAcross(this.partitions, "foldByKey", start, merge, merge);
    return this.#shuffle(folded, numPartitions).#placedBy(partitionFunc);
  }

  /**
   * Each key with an array of its values. It holds them all, so prefer `reduceByKey` for a total.
   *
   * @example
   * orders.groupByKey().mapValues((items) => items.length);
   */
  groupByKey(numPartitions?: Count, partitionFunc?: PartitionFunc): Pairs<KeyOf<T>, ValueOf<T>[]> {
    const grouped = async () => (await group(this.batches(), "groupByKey")).entries;
    return this.#shuffle(grouped, numPartitions).#placedBy(partitionFunc);
  }

  /**
   * The items in groups, by a key.
   *
   * @example
   * words.groupBy((word) => word[0]);
   */
  groupBy<Key>(keyOf: (item: T) => Key, numPartitions?: Count, partitionFunc?: PartitionFunc): Pairs<Key, T[]> {
    return this.keyBy(keyOf).groupByKey(numPartitions, partitionFunc);
  }

  /**
   * The pairs in the order of their keys.
   *
   * @example
   * counts.sortByKey();
   */
  sortByKey(
    ascending?: Ascending | KeySortOptions<KeyOf<T>>,
    numPartitions?: Count,
    keyfunc?: (key: KeyOf<T>) => unknown,
  ): RDD<T> {
    const given = namedArguments<KeySortOptions<KeyOf<T>>>(
      [ascending, numPartitions, keyfunc],
      ["ascending", "numPartitions", "keyfunc"],
    );
    const keyOf = given.keyfunc ?? itself;
    return this.sortBy((item) => keyOf(asPair(item, "sortByKey")[0]), given.ascending, given.numPartitions);
  }

  /**
   * Each key that both have, with each pair of its values. The other RDD is held in memory.
   *
   * @example
   * sales.join(storeNames);
   */
  join<U>(other: RDD<U>, numPartitions?: Count): Pairs<KeyOf<T>, [ValueOf<T>, ValueOf<U>]> {
    return this.#join(other, "inner", numPartitions);
  }

  /**
   * As `join`, with null for a key that the other lacks.
   *
   * @example
   * sales.leftOuterJoin(storeNames);
   */
  leftOuterJoin<U>(other: RDD<U>, numPartitions?: Count): Pairs<KeyOf<T>, [ValueOf<T>, ValueOf<U> | null]> {
    return this.#join(other, "left", numPartitions);
  }

  /**
   * As `join`, with null for a key that only the other has.
   *
   * @example
   * sales.rightOuterJoin(storeNames);
   */
  rightOuterJoin<U>(other: RDD<U>, numPartitions?: Count): Pairs<KeyOf<T>, [ValueOf<T> | null, ValueOf<U>]> {
    return this.#join(other, "right", numPartitions);
  }

  /**
   * As `join`, with null for a key that either lacks.
   *
   * @example
   * january.fullOuterJoin(february);
   */
  fullOuterJoin<U>(other: RDD<U>, numPartitions?: Count): Pairs<KeyOf<T>, [ValueOf<T> | null, ValueOf<U> | null]> {
    return this.#join(other, "full", numPartitions);
  }

  /**
   * Each key with its values here and its values there.
   *
   * @example
   * sales.cogroup(returns);
   */
  cogroup<U>(other: RDD<U>, numPartitions?: Count): Pairs<KeyOf<T>, [ValueOf<T>[], ValueOf<U>[]]> {
    return this.groupByKey()
      .fullOuterJoin(other.groupByKey(), numPartitions)
      .mapValues(([mine, theirs]) => [mine ?? [], theirs ?? []]);
  }

  /**
   * The pairs whose key the other lacks.
   *
   * @example
   * sales.subtractByKey(closedStores);
   */
  subtractByKey<U>(other: RDD<U>, numPartitions?: Count): RDD<T> {
    const keyOf = (item: T): unknown => asPair(item, "subtractByKey")[0];
    return this.#filterByKeys(other.keys(), keyOf, "anti").#inPartitions(numPartitions);
  }

  // Caching

  /**
   * Keeps the items in memory once an action has computed them.
   *
   * @example
   * const points = df.rdd.map((row) => [row.x, row.y]).cache();
   */
  cache(): this {
    this.#cached ??= transformations.cached(this.#uncached);
    return this;
  }

  /**
   * The same as `cache`.
   *
   * @example
   * points.persist();
   */
  persist(_storageLevel?: unknown): this {
    return this.cache();
  }

  /**
   * Lets go of cached items.
   *
   * @example
   * points.unpersist();
   */
  unpersist(_blocking?: Keyword<"blocking", boolean>): this {
    this.#cached = undefined;
    return this;
  }

  // Actions

  /**
   * Every item, in memory.
   *
   * @example
   * await counts.collect();
   */
  collect(): Promise<T[]> {
    return gather(this.batches());
  }

  /**
   * Every item, one at a time, without holding them all.
   *
   * @example
   * for await (const line of lines.toLocalIterator()) console.log(line);
   */
  async *toLocalIterator(_prefetchPartitions?: Keyword<"prefetchPartitions", boolean>): AsyncGenerator<T, void> {
    for await (const batch of this.batches()) yield* batch;
  }

  /**
   * Calls a function on each item in turn, and waits for it if it is async.
   *
   * @example
   * await counts.foreach(([word, count]) => console.log(word, count));
   */
  foreach(visit: (item: T) => unknown): Promise<void> {
    return actions.visitEach(this.batches(), visit);
  }

  /**
   * How many items there are.
   *
   * @example
   * await lines.count();
   */
  count(): Promise<number> {
    return actions.count(this.batches());
  }

  /**
   * The first items. It computes only as many batches as it needs.
   *
   * @example
   * await lines.take(5);
   */
  take(count: number): Promise<T[]> {
    return actions.take(this.batches(), count);
  }

  /**
   * The first item. It fails if there is none.
   *
   * @example
   * const header = await lines.first();
   */
  async first(): Promise<T> {
    const items = await this.take(1);
    if (items.length === 0) throw actions.noItems("first");
    return items[0];
  }

  /**
   * Whether there are no items.
   *
   * @example
   * await errors.isEmpty();
   */
  async isEmpty(): Promise<boolean> {
    return (await this.take(1)).length === 0;
  }

  /**
   * The smallest items, in order.
   *
   * @example
   * await counts.takeOrdered(10, ([, count]) => -count);
   */
  takeOrdered(count: number, key?: Keyword<"key", (item: T) => unknown>): Promise<T[]> {
    return actions.takeOrdered(this.batches(), count, keyword(key, "key") ?? itself, true);
  }

  /**
   * The largest items, from the largest down.
   *
   * @example
   * await counts.top(10, ([, count]) => count);
   */
  top(count: number, key?: Keyword<"key", (item: T) => unknown>): Promise<T[]> {
    return actions.takeOrdered(this.batches(), count, keyword(key, "key") ?? itself, false);
  }

  /**
   * Exactly this many items at random, or all of them if there are fewer.
   *
   * @example
   * await lines.takeSample(false, 5, 42);
   */
  takeSample(
    withReplacement: boolean | TakeSampleOptions,
    count?: number | TakeSampleOptions,
    seed?: Keyword<"seed", number>,
  ): Promise<T[]> {
    const given = namedArguments<TakeSampleOptions>([withReplacement, count, seed], ["withReplacement", "num", "seed"]);
    return takeSample(this.partitions, given.withReplacement ?? false, given.num, this.#seed("takeSample", given.seed));
  }

  /**
   * Merges all the items into one. It fails if there are none.
   *
   * @example
   * await numbers.reduce((a, b) => a + b);
   */
  reduce(merge: (a: T, b: T) => T): Promise<T>;
  reduce(merge: (a: T, b: T) => Concatenated<T>): Promise<Concatenated<T>>;
  reduce(merge: (a: T, b: T) => Value): Promise<Value> {
    return actions.reduce(this.batches(), merge, "reduce");
  }

  /**
   * As `reduce`, begun from `zero` in each partition and once more to merge them.
   *
   * @example
   * await numbers.fold(0, (a, b) => a + b);
   */
  fold(this: RDD<[Value]>, zero: never[], merge: (a: Value[], b: Value[]) => Value[]): Promise<Value[]>;
  fold(zero: T, merge: (a: T, b: T) => T): Promise<T>;
  fold(zero: Value, merge: (a: Value, b: Value) => Value): Promise<Value> {
    return actions.aggregate(this.partitions, zero, merge, merge);
  }

  /**
   * As `fold`, with a result of another type than the items.
   *
   * @example
   * await numbers.aggregate([0, 0], ([sum, n], x) => [sum + x, n + 1], (a, b) => [a[0] + b[0], a[1] + b[1]]);
   */
  aggregate<Start extends Empty>(
    zero: Start,
    add: (result: Filled<Start>, item: T) => Filled<Start>,
    merge: (a: Filled<Start>, b: Filled<Start>) => Filled<Start>,
  ): Promise<Filled<Start>>;
  aggregate<U>(zero: U, add: (result: U, item: T) => U, merge: (a: U, b: U) => U): Promise<U>;
  aggregate<U>(zero: U, add: (result: U, item: T) => U, merge: (a: U, b: U) => U): Promise<U> {
    return actions.aggregate(this.partitions, zero, add, merge);
  }

  /**
   * The smallest item, or the one with the smallest key.
   *
   * @example
   * await numbers.min();
   */
  min(key?: Keyword<"key", (item: T) => unknown>): Promise<T> {
    return actions.minOrMax(this.batches(), keyword(key, "key") ?? itself, "min");
  }

  /**
   * The largest item, or the one with the largest key.
   *
   * @example
   * await counts.max(([, count]) => count);
   */
  max(key?: Keyword<"key", (item: T) => unknown>): Promise<T> {
    return actions.minOrMax(this.batches(), keyword(key, "key") ?? itself, "max");
  }

  /**
   * The total of the numbers.
   *
   * @example
   * await numbers.sum();
   */
  sum(): Promise<number> {
    return actions.sum(this.batches());
  }

  /**
   * The count, mean, spread, smallest and largest of the numbers.
   *
   * @example
   * (await numbers.stats()).stdev();
   */
  stats(): Promise<StatCounter> {
    return actions.stats(this.batches());
  }

  /**
   * The mean of the numbers.
   *
   * @example
   * await numbers.mean();
   */
  async mean(): Promise<number> {
    return (await this.stats()).mean();
  }

  /**
   * The population variance.
   *
   * @example
   * await numbers.variance();
   */
  async variance(): Promise<number> {
    return (await this.stats()).variance();
  }

  /**
   * The population standard deviation.
   *
   * @example
   * await numbers.stdev();
   */
  async stdev(): Promise<number> {
    return (await this.stats()).stdev();
  }

  /**
   * The sample variance.
   *
   * @example
   * await numbers.sampleVariance();
   */
  async sampleVariance(): Promise<number> {
    return (await this.stats()).sampleVariance();
  }

  /**
   * The sample standard deviation.
   *
   * @example
   * await numbers.sampleStdev();
   */
  async sampleStdev(): Promise<number> {
    return (await this.stats()).sampleStdev();
  }

  /**
   * The edges of even buckets, or of the given ones, and how many numbers fall in each.
   *
   * @example
   * const [edges, counts] = await numbers.histogram(10);
   */
  histogram(buckets: number | readonly number[]): Promise<[edges: number[], counts: number[]]> {
    return histogram(this.partitions, buckets);
  }

  /**
   * How many pairs each key has.
   *
   * @example
   * (await sales.countByKey()).get("tea");
   */
  countByKey(): Promise<Map<KeyOf<T>, number>> {
    return this.mapValues(() => 1)
      .reduceByKey((a, b) => a + b)
      .collectAsMap();
  }

  /**
   * How often each item appears.
   *
   * @example
   * (await words.countByValue()).get("the");
   */
  countByValue(): Promise<Map<T, number>> {
    return this.map((item): [T, null] => [item, null]).countByKey();
  }

  /**
   * The pairs as a Map. Where a key repeats, its last value stays.
   *
   * @example
   * const names = await storeNames.collectAsMap();
   */
  async collectAsMap(): Promise<Map<KeyOf<T>, ValueOf<T>>> {
    return (await combine(this.batches(), "collectAsMap", itself, (_, last) => last)).toMap();
  }

  /**
   * The values under one key.
   *
   * @example
   * await sales.lookup("tea");
   */
  lookup(key: KeyOf<T>): Promise<ValueOf<T>[]> {
    const keyOf = (item: T): unknown => asPair(item, "lookup")[0];
    return this.#filterByKeys(this.context.parallelize([key]), keyOf, "semi")
      .values()
      .collect();
  }

  /**
   * Writes a line for each item, in a new folder. An item that is not text is written as JSON.
   *
   * @example
   * await counts.saveAsTextFile("out/counts");
   */
  async saveAsTextFile(path: string, codec?: Keyword<"compressionCodecClass", string>): Promise<void> {
    const compression = compressionOf(keyword(codec, "compressionCodecClass"));
    const lines = await this.map(asText).toDF("string");
    await lines.repartition(this.partitions.length).write.option("compression", compression).text(path);
  }

  /**
   * Runs the RDD, and gives its items as a DataFrame. Without types it reads every item to find them.
   *
   * @example
   * const df = await counts.toDF(["word", "count"]);
   */
  async toDF(
    schema?: SchemaInput | { schema: SchemaInput },
    _sampleRatio?: Keyword<"sampleRatio", number>,
  ): Promise<DataFrame> {
    const given = namedArguments<{ schema?: SchemaInput }>([schema], ["schema"]);
    const df = this.context.session.frameOf(await planOfItems(this.partitions, given.schema, this.sources));
    // A row that does not fit fails here, on the line that made the DataFrame.
    await df.count();
    return df;
  }

  toString(): string {
    const count = this.partitions.length;
    const noun = count === 1 ? "partition" : "partitions";
    return `RDD of ${count} ${noun}. Use await take(5) to see some items.`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

applySignatures(RDD, RDD_METHODS);
