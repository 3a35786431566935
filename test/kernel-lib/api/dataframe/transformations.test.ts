import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { sales, stores, values } from "../../../support/spark-corpus/tables.ts";

const JOIN_TYPES = ["inner", "cross", "left", "right_outer", "full", "leftsemi", "anti"];
const forEach = (names, label, make) => Object.fromEntries(names.map((name) => [`${label} ${name}`, make(name)]));
// With a null key, Spark's sort no longer keeps the order of the other rows.
const withKeys = (spark, F) => sales(spark).filter(F.col("store").isNotNull());

sparkCorpus(import.meta.url, {
  "select keeps the spelling of a name": ({ spark, F }) => sales(spark).select("STORE", F.col("Units").plus(1), "*"),
  "select a column twice": ({ spark }) => sales(spark).select("item", "item").distinct(),
  "select an unknown column": ({ spark }) => sales(spark).select("stroe"),
  "select another DataFrame's column": ({ spark }) => sales(spark).select(stores(spark).col("name")),
  "select an aggregate beside a column": ({ spark, F }) => sales(spark).select("item", F.max("price")),
  "select only aggregates": ({ spark, F }) => sales(spark).select(F.max("price").minus(F.min("price")), F.lit(1)),
  "odd names": ({ spark, F }) =>
    sales(spark).toDF("a.b", "x y", "it's", 'q"', "`").select("`a.b`", "x y", F.col("it's").plus(1), 'q"'),
  "a dotted name needs backticks": ({ spark }) => values(spark, "INT", 1).toDF("a.b").select("a.b"),
  "withColumn replaces in place": ({ spark, F }) => sales(spark).withColumn("PRICE", F.col("price").multiply(2)),
  "withColumns reads the old columns": ({ spark, F }) =>
    sales(spark).withColumns({ store: F.col("units"), units: F.col("store"), one: F.lit(1) }),
  "rename and drop pass over unknown names": ({ spark, F }) =>
    sales(spark)
      .withColumnRenamed("nope", "x")
      .withColumnRenamed("ITEM", "what")
      .drop("none", "Price")
      .drop(F.col("units")),
  "toDF with too few names": ({ spark }) => sales(spark).toDF("a"),
  "filter drops null conditions": ({ spark, F }) => sales(spark).filter(F.col("item").notEqual("tea")),
  "filter on a dropped column": ({ spark, F }) => sales(spark).select("item").filter(F.col("price").gt(2)),
  "filter on a number": ({ spark, F }) => sales(spark).filter(F.col("units")),
  "filter on an aggregate": ({ spark, F }) => sales(spark).filter(F.max("units").gt(1)),
  "a filter guards the next": ({ spark, F }) =>
    values(spark, "STRING", "1.5", "NA", "7").filter(F.col("v").notEqual("NA")).filter(F.col("v").cast("double").gt(2)),
  "sort with nulls and ties": ({ spark, F }) => {
    const df = sales(spark);
    return [
      df.orderBy("item"),
      df.orderBy(F.desc("units")),
      df.sort(F.asc_nulls_last("store"), F.desc_nulls_first("price")),
    ];
  },
  "sort with ascending flags": ({ spark }) => sales(spark).orderBy(["store", "price"], { ascending: [false, true] }),
  "sort by a dropped column": ({ spark, F }) => sales(spark).select("item").orderBy(F.col("price").multiply(-1)),
  "sort NaN last": ({ spark }) => values(spark, "DOUBLE", Number.NaN, 1.5, null, Number.POSITIVE_INFINITY).orderBy("v"),
  "limit and offset": ({ spark }) => sales(spark).orderBy("price").offset(2).limit(3),
  "a negative limit": ({ spark }) => sales(spark).limit(-1),
  "dropDuplicates keeps the first": ({ spark, F }) => withKeys(spark, F).dropDuplicates(["store"]),
  "first, take and tail": ({ spark }) => [
    sales(spark).first(),
    sales(spark).take(2),
    sales(spark).tail(2),
    sales(spark).count(),
  ],

  "group and aggregate": ({ spark, F }) =>
    sales(spark)
      .groupBy("store")
      .agg(
        F.count("*"),
        F.count("units"),
        F.sum("units"),
        F.mean("price"),
        F.min("item"),
        F.max("holiday"),
        F.stddev("units"),
      ),
  "distinct aggregates": ({ spark, F }) =>
    sales(spark).agg(
      F.countDistinct("item"),
      F.countDistinct("store", "units"),
      F.sum_distinct("units"),
      F.var_pop("units"),
    ),
  "first and last": ({ spark, F }) =>
    withKeys(spark, F)
      .groupBy("store")
      .agg(F.first("units"), F.first("units", true), F.last("item"), F.last("price", { ignorenulls: true })),
  "group by an expression": ({ spark, F }) =>
    sales(spark)
      .groupBy(F.col("units").mod(2), F.col("store").cast("string"), F.col("price").gt(2).alias("dear"))
      .count(),
  "group by a literal": ({ spark, F }) => sales(spark).groupBy(F.lit(1), F.lit("a")).count(),
  "aggregate by name": ({ spark }) => sales(spark).groupBy("item").agg({ price: "mean" }),
  "aggregate every number": ({ spark }) => [sales(spark).groupBy("item").sum(), sales(spark).groupBy().max("units")],
  "aggregate no rows": ({ spark, F }) => {
    const none = sales(spark).limit(0);
    return [
      none.agg(F.count("*"), F.sum("units"), F.avg("units"), F.stddev("price")),
      none.groupBy("item").count(),
      none.agg(F.count("*")).count(),
    ];
  },
  "aggregate NaN": ({ spark, F }) =>
    values(spark, "DOUBLE", Number.NaN, 1.5).agg(F.sum("v"), F.max("v"), F.min("v"), F.stddev("v")),
  "aggregate a stray column": ({ spark, F }) => sales(spark).groupBy("store").agg(F.col("item")),
  "aggregate an aggregate": ({ spark, F }) => sales(spark).agg(F.sum(F.max("units"))),
  "sort groups by a further aggregate": ({ spark, F }) => sales(spark).groupBy("item").count().orderBy(F.max("price")),
  "filter groups on an aggregate": ({ spark, F }) =>
    sales(spark).groupBy("item").agg(F.sum("units")).filter(F.sum("units").gt(2)),

  ...forEach(
    JOIN_TYPES,
    "join by name:",
    (how) =>
      ({ spark }) =>
        sales(spark).join(stores(spark), "store", how),
  ),
  ...forEach(JOIN_TYPES, "join on a condition:", (how) => ({ spark }) => {
    const a = sales(spark);
    const b = stores(spark);
    return a.join(b, [a.col("store").equalTo(b.col("store")), a.col("units").gt(b.col("parent"))], how);
  }),
  "join by keyword": ({ spark }) => sales(spark).join(stores(spark), { on: ["store"], how: "left" }),
  "cross join": ({ spark }) => stores(spark).crossJoin(spark.range(2)),
  "join null-safely": ({ spark }) => {
    const a = sales(spark);
    const b = stores(spark);
    return a.join(b, a.col("store").eqNullSafe(b.col("store"))).drop(b.col("store"));
  },
  "each side's key after a join by name": ({ spark }) => {
    const a = sales(spark);
    const b = stores(spark);
    const joined = a.join(b, "store", "full");
    return [joined.select(a.col("store"), b.col("store")), joined.filter(b.col("store").isNull())];
  },
  "aliases after a join by name": ({ spark }) =>
    sales(spark).alias("a").join(stores(spark).alias("b"), "store", "left").select("b.*", "a.store"),
  "a name on both sides": ({ spark }) => stores(spark).join(stores(spark), "store").select("name"),
  "a missing key": ({ spark }) => sales(spark).join(stores(spark), "item"),
  "an unknown join type": ({ spark }) => sales(spark).join(stores(spark), "store", "sideways"),
  "self-join by name": ({ spark }) => {
    const df = stores(spark);
    return df.join(df, "store").join(df, "store");
  },
  "self-join on one column": ({ spark }) => {
    const df = stores(spark);
    return df.join(df, df.col("parent").equalTo(df.col("parent")));
  },
  "self-join by aliases": ({ spark, F }) => {
    const df = stores(spark);
    return df
      .alias("c")
      .join(df.alias("p"), F.col("c.parent").equalTo(F.col("p.store")), "left")
      .select("c.name", "p.name");
  },
  "join with its own aggregate": ({ spark, F }) => {
    const df = sales(spark);
    const totals = df.groupBy("store").agg(F.sum("units").alias("total"));
    return df.join(totals, df.col("store").equalTo(totals.col("store"))).select(df.col("item"), totals.col("total"));
  },

  "union widens": ({ spark }) => sales(spark).select("store", "price").union(stores(spark).select("store", "parent")),
  "union of unequal widths": ({ spark }) => sales(spark).union(stores(spark)),
  "union of unlike types": ({ spark }) => sales(spark).select("holiday").union(stores(spark).select("parent")),
  ...forEach(
    ["intersect", "intersectAll", "subtract", "exceptAll"],
    "set operation:",
    (name) =>
      ({ spark }) =>
        values(spark, "INT", 1, 1, 1, 2, null, null, 3)[name](values(spark, "INT", 1, 1, null, 4)),
  ),

  "ranking windows": ({ spark, F, Window }) => {
    const window = Window.partitionBy("holiday").orderBy(F.desc("units"));
    const calls = [
      F.row_number(),
      F.rank(),
      F.dense_rank(),
      F.percent_rank(),
      F.cume_dist(),
      F.ntile(2),
      F.lag("item"),
      F.lead("units", 1, 0),
    ];
    return sales(spark).select("item", ...calls.map((call) => call.over(window)));
  },
  "aggregate windows": ({ spark, F, Window }) => {
    const window = Window.orderBy("units");
    return sales(spark).select(
      F.sum("units").over(window),
      F.avg("price").over(window.rowsBetween(-1, 1)),
      F.count("*").over(window.rangeBetween(-1, Window.currentRow)),
      F.last("item").over(window),
      F.first("price", true).over(window.rowsBetween(0, Window.unboundedFollowing)),
    );
  },
  "a share of the partition": ({ spark, F, Window }) =>
    sales(spark).withColumn("share", F.col("units").divide(F.sum("units").over(Window.partitionBy("store")))),
  "a name that a union has twice means the first": ({ spark }) =>
    sales(spark)
      .select("units", "units")
      .union(sales(spark).select("units", "store"))
      .na.drop({ subset: ["units"] }),
  "a filter looks past a step in which its name was ambiguous": ({ spark }) =>
    sales(spark).withColumnRenamed("units", "store").withColumnRenamed("store", "n").filter("store > 1"),
  "a ranking needs a window": ({ spark, F }) => sales(spark).select(F.rank()),
  "a ranking needs an order": ({ spark, F, Window }) => sales(spark).select(F.rank().over(Window.partitionBy("store"))),

  ...forEach(
    [0, 42, -7, 2n ** 40n],
    "randomSplit with seed",
    (seed) =>
      ({ spark, F }) =>
        spark
          .range(60)
          .select(F.col("id").multiply(37).mod(11).alias("a"), F.col("id").cast("string"))
          .randomSplit([2.5, 1.5, 1.25], seed),
  ),
  "randomSplit sorts nulls and text": ({ spark }) => sales(spark).randomSplit([0.6, 0.4], { seed: 3 }),
  "randomSplit with a negative weight": ({ spark }) => sales(spark).randomSplit([1.5, -0.5], 1),
  describe: ({ spark }) => sales(spark).drop("price").describe(),
  "describe numbers in text": ({ spark }) => values(spark, "STRING", "1", "NA", "4", null).describe("v"),
});
