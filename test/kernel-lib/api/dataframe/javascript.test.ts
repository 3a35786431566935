import { readdirSync } from "node:fs";
import { F, SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { captureOutput } from "../../../support/capture-output.ts";
import { sales } from "../../../support/spark-corpus/tables.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const arrays = async (df) => (await df.collect()).map((row) => row.toArray());

test("a udf takes nulls and several columns, and can be filtered and grouped on", async () => {
  const initial = F.udf((item) => item?.[0].toLowerCase() ?? "?");
  const worth = F.udf((price, units) => (price ?? 0) * (units ?? 0), { returnType: "double" });
  const df = sales(spark)
    .filter(worth("price", "units").lt(100))
    .groupBy(initial("item").alias("initial"))
    .agg(F.sum(worth("price", "units")))
    .orderBy("initial");
  expect(await arrays(df)).toEqual([
    ["?", 0],
    ["c", 3.25],
    ["t", 15],
  ]);
});

test("a registered udf can be called from SQL, and may return nested values", async () => {
  spark.udf.register(
    "Halves",
    (n) => ({ low: Math.floor(n / 2), parts: [n, n] }),
    "struct<low:int,parts:array<bigint>>",
  );
  expect(await arrays(spark.sql("SELECT halves(id).low, size(HALVES(id).parts) FROM range(5, 6)"))).toEqual([[2, 2]]);
});

test("what a udf throws or wrongly returns reaches the user", async () => {
  const mine = new RangeError("mine");
  const failing = F.udf(() => {
    throw mine;
  });
  await expect(spark.range(3).select(failing("id")).collect()).rejects.toBe(mine);
  const half = (n) => n / 2;
  await expect(spark.range(3).select(F.udf(half, "int")("id")).collect()).rejects.toThrow(
    /half\(1\) is 0.5, which INT cannot hold/,
  );
  expect(() => F.udf(async () => 1)).toThrow(/cannot be async/);
});

test("explain prints the plan as a tree", async () => {
  const df = spark.range(9).filter("id > 2").join(spark.range(4).cache(), "id", "semi").groupBy().count();
  const [bundle] = await captureOutput(() => df.explain());
  expect(bundle["text/plain"]).toMatch(
    /Aggregate \[\], \[count\(1\)\].*Join semi.*:- Filter \(id > 2\).*Range \(0, 4, step=1\) \(cached\)/s,
  );
});

test("repartition sets how many files are written", async () => {
  const folder = `${temporaryFolder()}/out`;
  await spark.range(10).repartition(3).filter("id > 0").write.json(folder);
  expect(readdirSync(folder).filter((name) => name.startsWith("part"))).toHaveLength(3);
  const ids = await (await spark.read.json(folder)).rdd.map((row) => row.id).collect();
  // A cluster really deals the rows out.
  expect(spark.cluster ? ids.sort() : ids).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test("freqItems lists the common values", async () => {
  expect(await arrays(sales(spark).freqItems(["item", "units"], 0.3))).toEqual([[["tea"], [3]]]);
});
