import { F, SparkSession, Window } from "kindlab";
import { afterEach, expect, test } from "vitest";
import { interrupt } from "#dist/kernel-lib/runtime/interrupt.js";

const spark = SparkSession.builder.getOrCreate();
afterEach(() => spark.conf.unset("spark.master"));

// Large enough for the engine to split among its threads.
const rows = spark.range(500_000).selectExpr("id", "id * 7919 % 1009 AS key", "id % 3 AS kind").cache();

test.each(
  Object.entries({
    group: () => rows.groupBy("key").agg(F.first("id"), F.size(F.collect_list("kind"))),
    join: () => rows.join(rows.filter("id < 2000").select("key", F.col("id").alias("other")), "key", "full"),
    distinct: () => rows.dropDuplicates(["key"]),
    "sort with ties": () => rows.orderBy("kind"),
    window: () => rows.withColumn("n", F.row_number().over(Window.partitionBy("key").orderBy("kind"))),
    explode: () => rows.select("id", F.explode(F.array("key", "kind"))),
    sample: () => rows.orderBy("kind").sample(0.01, 5),
  }),
)("a %s gives the same rows in the same order on any number of threads", async (_, make) => {
  const results = [];
  for (const threads of [1, 4, 4]) {
    spark.conf.set("spark.master", `local[${threads}]`);
    results.push(String(await make().offset(900).take(40)));
  }
  expect(new Set(results).size).toBe(1);
});

test("a failure late in a result is an error, and never a short result", async () => {
  const failing = rows.select(F.lit(1).divide(F.col("id").minus(499_990)));
  await expect(failing.collect()).rejects.toMatchObject({ condition: "DIVIDE_BY_ZERO" });
});

test("an interrupt stops a query, and the next one runs", async () => {
  const endless = spark
    .range(1e13)
    .agg(F.max(F.col("id").mod(7)))
    .collect();
  const timer = setInterval(interrupt, 100);
  await expect(endless.finally(() => clearInterval(timer))).rejects.toMatchObject({ condition: "INTERRUPTED" });
  expect(await spark.range(3).count()).toBe(3);
});

test("text from data and names stays text in SQL", async () => {
  const text = `'); DROP TABLE stored1; --"\\\0`;
  const df = spark.createDataFrame([[text]], ["a"]).withColumnRenamed("a", "x\"'; --");
  const [[found]] = await df.filter(F.col(df.columns[0]).equalTo(text)).collect();
  expect(found).toBe(text);
});

test.each([
  [() => rows.select("kye"), /`kye`.*`key`/s],
  [
    () =>
      spark
        .createDataFrame([["31/12/2020"]], ["Day"])
        .select(F.to_date("Day", "MM/dd/yyyy"))
        .collect(),
    /`Day` holds '31\/12\/2020'.*looks like "d+\/M+\/yyyy"/s,
  ],
  [
    () =>
      spark
        .createDataFrame([["NA"]], ["CPI"])
        .select(F.col("CPI").cast("double"))
        .collect(),
    /`CPI` holds 'NA'.*try_cast/s,
  ],
  [() => spark.read.csv("pakage.json"), /no file at pakage\.json\. Did you mean `package\.json`/],
])("a mistake names its cause, with no word of the engine: %#", async (run, message) => {
  const error = await Promise.resolve()
    .then(run)
    .catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message).not.toMatch(/duck|SELECT/i);
});
