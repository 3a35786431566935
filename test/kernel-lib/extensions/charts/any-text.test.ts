import { SparkSession, vegaLite } from "kindlab";
import { describe, expect, test } from "vitest";
import { captureOutput } from "../../../support/capture-output.ts";

const spark = SparkSession.builder.getOrCreate();
const textsOf = async (chart) =>
  Array.from((await chart.toSVG()).matchAll(/>([^<>]+)<\/(?:text|tspan)>/g), ([, text]) => text.trim());

/** Each name, and how a title shows it. */
const NAMES = [
  ["Net\nsales", "Net sales"],
  ["a\vb\0c\r\nd\u2028e", "a b c d e"],
  ["a.b[0] 'c' \"d\" \\u\\", "a.b[0] 'c' \"d\" \\u\\"],
  ["constructor", "constructor"],
  ["if", "if"],
];

describe.each(NAMES)("a column and a label named %j", (name, shown) => {
  const group = `${name}!`;
  const df = spark.createDataFrame(
    [
      [name, 11, 1],
      ["__proto__", 22, 2],
    ],
    [group, name, "n"],
  );

  test.each([
    ["bar", { x: group, y: name, color: group, labels: true }],
    ["lollipop", { x: group, y: [name, "n"] }],
    ["line", { x: "n", y: name, facet: group }],
    ["scatter", { x: group, y: "n", color: name, size: name }],
    ["area", { x: "n", y: name, color: group }],
    ["barh", { x: "n", y: name, color: group, stack: true }],
    ["pie", { x: group, y: name }],
    ["hist", { x: name, color: group }],
    ["box", { x: group, y: name }],
    ["heatmap", { x: group, y: group, color: name }],
  ])("works in plot.%s", async (kind, options) => {
    const chart = df.plot[kind](options);
    const texts = await textsOf(chart);
    if (Object.values(options).includes(group)) expect(texts).toContain("__proto__");
    expect(texts.some((text) => text.startsWith(shown))).toBe(true);
    expect(await chart.toSVG()).not.toMatch(/[\v\0]/);
  });

  test("works in vegaLite, and as a PNG", async () => {
    const amount = { field: name, type: "quantitative" };
    const chart = vegaLite(
      {
        encoding: { x: { field: group, sort: { field: name } }, y: { ...amount, aggregate: "sum" } },
        layer: [{ mark: "bar" }, { mark: "text", encoding: { text: amount } }],
      },
      df,
    );
    expect(await textsOf(chart)).toEqual(expect.arrayContaining([`${shown}!`, `Sum of ${shown}`, "11", "22"]));
    expect((await chart.toPNG({ scale: 0.2 })).length).toBeGreaterThan(0);
  });
});

test("a transform takes a column with dots in its name", async () => {
  const df = spark.sql("SELECT * FROM VALUES ('x', 1), ('x', 20), ('x', 300) AS t(`Sepal.Kind`, `Sepal.Length`)");
  const transform = [
    { filter: { field: "Sepal.Length", gt: 1 } },
    { aggregate: [{ op: "sum", field: "Sepal.Length", as: "total" }], groupby: ["Sepal.Kind"] },
  ];
  const encoding = { x: { field: "Sepal.Kind" }, text: { field: "total" } };
  expect(await textsOf(vegaLite({ transform, mark: "text", encoding }, df))).toEqual(["x", "Sepal.Kind", "320"]);
});

test.each([
  ["Ünïcödé Ελληνικά Москва € → ½", []],
  // A private character, which no font is made for.
  ["Москва \u{10fffc}", [expect.stringMatching(/^Warning: A font is missing for \u{10fffc},/u)]],
])("a PNG of %s warns of what no font has", async (label, warnings) => {
  const chart = spark.createDataFrame([[label]], ["city"]).plot.bar({ x: "city" });
  const shown = await captureOutput(() => chart.toPNG());
  expect(shown.map((bundle) => bundle["text/plain"])).toEqual(warnings);
});
