import { readFileSync } from "node:fs";
import { join } from "node:path";
import { F, SparkSession, vegaLite } from "kindlab";
import { expect, onTestFinished, test } from "vitest";
import { VEGA_LITE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { captureOutput } from "../../../support/capture-output.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";
import { EXAMPLES, shop } from "./examples.ts";

const spark = SparkSession.builder.getOrCreate();
const rowsOf = async (chart) => (await chart.toSpec()).data.values;
const textsOf = async (chart) =>
  Array.from((await chart.toSVG()).matchAll(/>([^<>]+)<\/(?:text|tspan)>/g), ([, text]) => text);

test.each(Object.entries(EXAMPLES))("%s draws, and with no rows says so", async (_, make) => {
  expect(await make(shop(spark, 200)).toSVG()).toMatch(/role-mark[^>]*><(path|line)/);
  expect(await textsOf(make(shop(spark, 0)))).toContain("There are no rows to draw.");
});

test.each(Object.entries(EXAMPLES).filter(([name]) => name !== "map"))(
  "%s of a million rows embeds kilobytes",
  async (_, make) => {
    expect(JSON.stringify(await make(shop(spark, 1e6)).toSpec()).length).toBeLessThan(250_000);
  },
);

test("shows as Vega-Lite, with an image and a description beside it", async () => {
  const [bundle] = await captureOutput(() => shop(spark, 9).plot.bar({ x: "region" }).show());
  expect(bundle[VEGA_LITE_MIME].data.values).toEqual(["North", "South", "West"].map((x) => ({ x, y: 3 })));
  expect(bundle["image/svg+xml"]).toMatch(/^<svg/);
  expect(bundle["text/plain"]).toBe("Bar chart: Rows by region.");
});

test("saves as PNG and SVG, and nothing else", async () => {
  const folder = temporaryFolder();
  const chart = EXAMPLES.pie(shop(spark, 9));
  for (const name of ["a.png", "deep/a.SVG"]) await chart.save(join(folder, name));
  const png = readFileSync(join(folder, "a.png"));
  const svg = readFileSync(join(folder, "deep/a.SVG"), "utf8");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual([
    "PNG",
    2 * Number(/width="(\d+)"/.exec(svg)[1]),
  ]);
  await expect(chart.save(join(folder, "a.gif"))).rejects.toThrow(/\.png, \.svg or \.json/);
});

test("bars keep the rows' order, and say when they merge rows or leave some out", async () => {
  const df = spark.createDataFrame(
    [
      ["b", 1],
      ["a", 2],
      ["b", 4],
      [null, 8],
    ],
    ["name", "n"],
  );
  const chart = df.plot.bar({ x: "name", y: "n" });
  expect(await rowsOf(chart)).toEqual([
    { x: "b", y: 5 },
    { x: "a", y: 2 },
    { x: "NULL", y: 8 },
  ]);
  expect(await textsOf(chart)).toContain("Each mark is the sum of its rows.");
  expect(await textsOf(spark.range(500).plot.barh({ x: "id", y: "id" }))).toContain(
    "The 100 largest of 500 categories.",
  );
});

test("a histogram counts every finite value into round bins", async () => {
  const df = spark.createDataFrame(
    [0.1, 0.29, 0.3, 0.3, null, Number.NaN, Number.POSITIVE_INFINITY].map((v) => [v]),
    "v DOUBLE",
  );
  expect(await rowsOf(df.plot.hist({ x: "v", step: 0.1 }))).toEqual([
    { x: 0.1, end: 0.2, y: 1 },
    { x: 0.2, end: 0.3, y: 1 },
    { x: 0.3, end: 0.4, y: 2 },
  ]);
});

test("a box has exact quartiles, whiskers at real values, and its outliers", async () => {
  const df = spark.createDataFrame(
    [1, 2, 3, 4, 5, 6, 7, 8, 100].map((v) => [v]),
    ["v"],
  );
  expect(await rowsOf(df.plot.box({ y: "v" }))).toEqual([
    { x: "", q1: 3, median: 5, q3: 7, y: 1, high: 8, rows: 9 },
    { x: "", y: 100 },
  ]);
});

test("a large scatter is a repeatable sample, and a long line keeps its spike", async () => {
  const df = spark.range(100_000).withColumn("y", F.expr("CASE WHEN id = 54321 THEN 99 ELSE id % 5 END"));
  const [first, second] = [1, 2].map(() => df.plot.scatter({ x: "id", y: "y" }));
  expect(await rowsOf(second)).toEqual(await rowsOf(first));
  expect((await first.toSpec()).title.subtitle[0]).toMatch(/^A random sample of [\d,]+ of 100,000 rows/);
  expect(await rowsOf(df.plot.line({ x: "id", y: "y" }))).toContainEqual({ x: 54321, y: 99 });
});

test("a chart is the same when groups drop their keys", async () => {
  const specs = () => Promise.all(Object.values(EXAMPLES).map((make) => make(shop(spark, 9)).toSpec()));
  const usual = await specs();
  spark.conf.set("spark.sql.retainGroupColumns", "false");
  onTestFinished(() => spark.conf.unset("spark.sql.retainGroupColumns"));
  expect(await specs()).toEqual(usual);
});

test("odd names and markup in the data stay text", async () => {
  const df = spark.createDataFrame([["<script>'\"</script>", 1.5]], ["a.b[0]", "it's $ (x)"]);
  const texts = await textsOf(df.plot.barh({ x: "a.b[0]", y: "it's $ (x)", labels: true }));
  expect(texts).toEqual(expect.arrayContaining(["a.b[0]", "it's $ (x)", "&lt;script&gt;'\"&lt;/script&gt;", "1.50"]));
});

test("any specification takes DataFrames as its data, and never loads any itself", async () => {
  const encoding = { x: { field: "day", type: "temporal" } };
  const layered = vegaLite({ layer: [{ data: shop(spark, 2), mark: "tick", encoding }] });
  expect((await layered.toSpec()).layer[0].data.values[1].day).toBe("2024-01-02T00:00:00.000Z");
  expect(await vegaLite({ mark: "tick", encoding }, shop(spark, 3)).toSVG()).toContain("<svg");
  await expect(vegaLite({ mark: "tick", encoding }, shop(spark, 6000)).toSpec()).rejects.toThrow(/more than 5,000/);
  await expect(vegaLite({ mark: "tick", encoding, data: { url: "a.csv" } }).toSVG()).rejects.toThrow(/loads a\.csv/);
  await expect(vegaLite({ mark: "blob" }, shop(spark, 3)).toSVG()).rejects.toThrow(/cannot be drawn/);
});

test.each([
  [(plot) => plot.bar({ x: "regoin" }), /`region`/],
  [(plot) => plot.line({ x: "day", y: "region" }), /`y` needs numbers.*`region` is STRING/],
  [(plot) => plot.scatter({ x: "day" }), /needs a column for `y`/],
  [(plot) => plot.hist({ x: "sales", bin: 3 }), /Did you mean `bins`/],
])("a mistake fails on its own line: %#", (make, message) => {
  expect(() => make(shop(spark, 3).plot)).toThrow(message);
});
