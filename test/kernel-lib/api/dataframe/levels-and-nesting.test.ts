import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { sales, stores } from "../../../support/spark-corpus/tables.ts";

const nested = (spark) =>
  spark.sql(`VALUES (1, array(3, 1, NULL), map('a', 1, 'b', 2), named_struct('x', 1, 'in', named_struct('y', 2, 'z', 3)), TIMESTAMP '2024-01-01 10:07:00'),
    (2, NULL, NULL, NULL, NULL) AS t(id, xs, m, s, at)`);

sparkCorpus(import.meta.url, {
  "rollup and cube": ({ spark, F }) => [
    sales(spark).rollup("store", "item").agg(F.sum("units"), F.grouping("item"), F.grouping_id()),
    sales(spark).cube(F.upper("item").alias("what"), "holiday").count(),
    sales(spark)
      .groupingSets([["store"], ["item"], []], "store", "item")
      .max("price"),
  ],
  "a rollup can be sorted by its level": ({ spark, F }) =>
    sales(spark).rollup("store").count().orderBy(F.grouping("store"), "store"),
  unpivot: ({ spark }) => [
    sales(spark).unpivot("item", ["price", "units"], "what", "amount"),
    stores(spark).melt(["name"], null, "k", "v"),
  ],
  "unpivot refuses columns with nothing in common": ({ spark }) =>
    sales(spark).unpivot("store", ["item", "units"], "k", "v"),
  transpose: ({ spark }) => stores(spark).transpose("name"),
  "columns by pattern and by schema": ({ spark }) => {
    const df = sales(spark);
    return [df.select(df.colRegex("`.*I.E.*`")), df.to(stores(spark).select("store", "name").schema)];
  },
  "a select sees its own aliases": ({ spark, F }) =>
    sales(spark).select(F.col("units").plus(1).alias("more"), F.col("more").multiply(2)),
  "hints and checkpoints change nothing": ({ spark, F }) =>
    sales(spark)
      .hint("merge")
      .join(F.broadcast(stores(spark)), "store")
      .localCheckpoint()
      .drop_duplicates(),
  "rows as JSON": ({ spark }) => sales(spark).toJSON().collect(),
  "fields of a struct": ({ spark, F }) =>
    nested(spark).select(
      F.col("s").withField("in.y", F.col("id")).withField("w", F.lit("new")),
      F.col("s").dropFields("x", "in.z", "absent"),
    ),
  "a struct keeps one field": ({ spark, F }) => nested(spark).select(F.col("s").dropFields("x", "in")),
  bits: ({ spark, F }) =>
    sales(spark).select(
      F.col("units").bitwiseAND(2),
      F.col("units").bitwiseXOR(F.col("store")),
      F.bitwise_not("units"),
      F.shiftleft("units", 2),
    ),
  lambdas: ({ spark, F }) =>
    nested(spark).select(
      F.transform("xs", (x, i) => x.plus(i).plus(F.col("id"))),
      F.filter("xs", (x) => F.exists("xs", (y) => y.gt(x))),
      F.aggregate(
        "xs",
        F.lit(0),
        (sum, x) => sum.plus(F.coalesce(x, F.lit(0))),
        (sum) => sum.divide(2),
      ),
      F.array_sort("xs"),
      F.map_zip_with(
        "m",
        F.map_filter("m", (_, v) => v.gt(1)),
        (k, a, b) => F.concat_ws("-", k, a, b),
      ),
    ),
  "time windows": ({ spark, F }) => [
    nested(spark)
      .groupBy(F.window("at", "10 minutes", "5 minutes"))
      .count(),
    nested(spark).groupBy("id", F.window("at", "1 day").alias("day")).count().select("id", "day.*"),
  ],
  times: ({ spark, F }) =>
    nested(spark).select(
      F.unix_timestamp("at"),
      F.from_unixtime(F.unix_timestamp(F.lit("31/12/2020"), "dd/MM/yyyy")),
      F.timestamp_add("hour", "id", "at"),
      F.timestamp_diff("month", F.lit("2023-01-31"), "at"),
      F.months_between("at", F.lit("2023-06-30")),
      F.from_utc_timestamp("at", "Asia/Kolkata"),
      F.col("at").plus(F.make_dt_interval("id")),
    ),
  "intervals are shown as Spark shows them": ({ spark, F }) =>
    nested(spark)
      .select(F.col("at").minus(F.lit("2023-12-30").cast("timestamp")), F.expr("INTERVAL 14 MONTHS"))
      .show(5, false),
  "products and joined text": ({ spark, F }) =>
    sales(spark)
      .groupBy("store")
      .agg(F.product("units"), F.listagg("item", "+"), F.any_value("store"), F.approx_count_distinct("item")),
});
