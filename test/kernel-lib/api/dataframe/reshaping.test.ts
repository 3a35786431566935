import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { sales, stores, values } from "../../../support/spark-corpus/tables.ts";

const withNaN = (spark) => values(spark, "DOUBLE", 1.5, Number.NaN, null);

sparkCorpus(import.meta.url, {
  "na.drop": ({ spark }) => [
    sales(spark).na.drop(),
    sales(spark).na.drop("all"),
    sales(spark).dropna({ thresh: 4 }),
    sales(spark).na.drop({ subset: ["store", "units"] }),
    withNaN(spark).na.drop(),
  ],
  "na.drop of an unknown column": ({ spark }) => sales(spark).na.drop({ subset: ["stroe"] }),
  "na.fill goes by type": ({ spark }) => [
    sales(spark).na.fill(2.7),
    sales(spark).fillna("none"),
    sales(spark).fillna(true),
    sales(spark).na.fill(0, ["units", "item"]),
    withNaN(spark).fillna(0),
  ],
  "na.fill by column": ({ spark }) => sales(spark).fillna({ item: "?", price: 0, units: "5" }),
  replace: ({ spark }) => [
    sales(spark).replace("tea", "coffee"),
    sales(spark).replace([1, 3], [10, 30], "store"),
    sales(spark).na.replace({ cake: null, bun: "roll" }),
  ],
  "replace with another type": ({ spark }) => sales(spark).replace("tea", 1),
  unionByName: ({ spark }) => sales(spark).select("item", "store").unionByName(sales(spark).select("store", "item")),
  "unionByName with missing columns": ({ spark }) =>
    sales(spark).unionByName(stores(spark), { allowMissingColumns: true }),
  "unionByName refuses missing columns": ({ spark }) => sales(spark).unionByName(stores(spark)),
  "pivot on given values": ({ spark }) =>
    sales(spark).groupBy("store").pivot("item", ["tea", "cake", "pie"]).sum("price"),
  "pivot on found values": async ({ spark }) => (await sales(spark).groupBy("item").pivot("store")).count(),
  "pivot with several aggregates": async ({ spark, F }) =>
    (await sales(spark).groupBy("store").pivot("holiday")).agg(F.avg("price").alias("mean"), F.max("units")),
  sample: ({ spark }) => [
    spark.range(60).sample(0.2, 7),
    spark.range(60).sample({ fraction: 0.1, seed: 1 }),
    spark.range(60).sample(false, 0.1, 3),
  ],
  "sample with replacement": ({ spark }) => [
    spark.range(20).sample(true, 1.5, 11),
    spark.range(900).sample(true, 0.01, -4),
  ],
  sampleBy: ({ spark }) => sales(spark).sampleBy("item", { tea: 0.6, bun: 0.9 }, 5),
  summary: ({ spark }) => [sales(spark).summary(), sales(spark).summary("count", "10%", "max")],
  "a pivot of lists leaves no cell null": ({ spark, F }) =>
    sales(spark)
      .groupBy("store")
      .pivot("holiday", [true, false])
      .agg(F.sort_array(F.collect_list("item")), F.count("units"), F.first("units")),
  "a pivot of a constant": ({ spark, F }) => sales(spark).groupBy("store").pivot("item", ["tea", "bun"]).agg(F.lit(1)),
  "stat.corr with a column that never changes": ({ spark, F }) =>
    sales(spark).withColumn("one", F.lit(1)).stat.corr("store", "one"),
  "stat.corr and stat.cov": async ({ spark }) => [
    await sales(spark).stat.corr("store", "units"),
    await sales(spark).cov("store", "units"),
  ],
  approxQuantile: async ({ spark }) => [
    await sales(spark).approxQuantile("price", [0.25, 0.5], 0),
    await sales(spark).stat.approxQuantile(["store", "units"], [0.5], 0.25),
    await spark.range(5000).approxQuantile("id", [0.1, 0.5], 0.05),
  ],
  crosstab: async ({ spark }) => sales(spark).crosstab("item", "holiday"),
  "repartition keeps the rows": ({ spark }) => sales(spark).repartition(3, "store").coalesce(2),
});
