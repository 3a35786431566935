import { createRequire } from "node:module";
import { display, SparkSession, vegaLite } from "kindlab";
import { expect, test } from "vitest";
import { captureOutput } from "../../../support/capture-output.ts";
import { noticesOf } from "../../../support/notices-of.ts";

const spark = SparkSession.builder.getOrCreate();
const df = spark.sql(`SELECT * FROM VALUES
  (1Y, 9007199254740993L, 0.1D, 1.25, '007', true, DATE'2020-02-29', TIMESTAMP'2020-02-29 01:02:03', array(1), NULL),
  (NULL, NULL, double('NaN'), NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS t(tiny, big, \`values\`, price, code, flag, day, time, list, nothing)`);

test("types, nulls and dates survive the round trip, with rows or without", async () => {
  for (const original of [df, df.limit(0)]) {
    const back = spark.createDataFrame(await original.toDanfo());
    expect([back.dtypes, await back.collect()]).toEqual([original.dtypes, await original.collect()]);
  }
});

test("a frame that danfo made is typed by all its values, and can be queried and charted", async () => {
  const { DataFrame } = createRequire(import.meta.url)("danfojs");
  const rows = Array.from({ length: 40 }, (_, i) => ({
    item: i % 2 ? "tea" : "<b>",
    price: i < 39 ? i : 0.5,
    day: new Date(0),
    gap: i ? Number.NaN : 1,
  }));
  const frame = new DataFrame(rows);
  spark.createDataFrame(frame).createOrReplaceTempView("frame");
  expect((await spark.table("frame")).dtypes.map(([, type]) => type).slice(0, 3)).toEqual(["string", "double", "date"]);
  expect([...(await spark.sql("SELECT sum(price), count(gap) FROM frame").first())]).toEqual([741.5, 1]);
  expect(await spark.createDataFrame(frame.column("price")).count()).toBe(40);
  const totals = frame.groupby(["item"]).col(["price"]).sum();
  expect(
    await vegaLite(
      { mark: "bar", encoding: { x: { field: "item" }, y: { field: "price_sum", type: "quantitative" } } },
      totals,
    ).toSVG(),
  ).toContain("item: tea");

  const [table, summary] = await captureOutput(async () => {
    await display(frame);
    await display(totals.describe());
  });
  expect(table["text/html"]).toMatch(/&lt;b&gt;.*1970-01-01<.*20 rows/s);
  expect(summary["text/plain"]).toContain("median");
});

test("nulls among numbers, which danfo takes as 0, are warned of", async () => {
  const prices = df.select("price", "code");
  expect(await noticesOf(() => prices.toDanfo())).toEqual([expect.stringMatching(/in `price`\..*na\.drop/s)]);
  expect(await noticesOf(() => prices.na.fill(0).toDanfo())).toEqual([]);
});
