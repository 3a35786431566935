import { F, SparkSession, vegaLite } from "kindlab";
import { compile } from "vega-lite";
import { expect, onTestFinished, test } from "vitest";
import { EXAMPLES, shop } from "./examples.ts";

const spark = SparkSession.builder.getOrCreate();
const textsOf = (svg) => Array.from(svg.matchAll(/>([^<>]+)<\/(?:text|tspan)>/g), ([, text]) => text);

/** What in a compiled chart would use the zone of the browser that draws it. */
const LOCAL_TIME = /"(type|formatType)":"time"|\b(timeFormat|timeOffset|year|month|date|day|hours)\(/;

/** A chart's picture, which must be the same on both sides of Greenwich. */
async function drawnAnywhere(make) {
  const before = process.env.TZ;
  onTestFinished(() => {
    process.env.TZ = before;
  });
  const pictures = [];
  for (const zone of ["America/Los_Angeles", "Asia/Tokyo"]) {
    process.env.TZ = zone;
    // Vega numbers its clips and gradients across charts.
    pictures.push((await make().toSVG()).replace(/(clip|gradient_)\d+/g, ""));
  }
  expect(pictures[0]).toBe(pictures[1]);
  expect(JSON.stringify(compile(await make().toSpec()).spec)).not.toMatch(LOCAL_TIME);
  return pictures[0];
}

const days = spark.sql(`SELECT * FROM VALUES
  (DATE'2024-03-01', DATE'2024-03-20', TIMESTAMP'2024-03-10 02:30:00', '2024-03-10 02:30', 1),
  (DATE'2024-04-01', DATE'2024-05-01', TIMESTAMP'2024-03-10 09:00:00', '2024-03-10T09:00:00', 2)
  AS t(day, until, at, spelt, n)`);
const day = { field: "day", type: "temporal" };
const months = { field: "day", timeUnit: "month", type: "ordinal" };
const points = (encoding, more) => ({ mark: { type: "point", tooltip: true }, encoding, ...more });
const texts = (text, ...transform) => ({ transform, mark: "text", encoding: { text } });
const label = { field: "label" };
const n = { field: "n" };

test.each([
  ["a unit", points({ x: { ...months, timeUnit: "yearmonthdate" } }), ["Mar 01, 2024", "Apr 01, 2024"]],
  ["a unit with a step", points({ x: { ...months, timeUnit: { unit: "yearmonth", step: 1 } } }), ["Mar 2024"]],
  ["a unit in UTC", points({ x: { ...months, timeUnit: "utcmonth" } }), ["Mar", "Apr"]],
  ["binned bars", { mark: "bar", encoding: { x: { field: "day", timeUnit: "binnedyearmonth" } } }, ["Mar 2024"]],
  [
    "an axis",
    points({ x: { ...day, axis: { format: "%d %b", formatType: "time", values: ["2024-03-01"] } } }),
    ["01 Mar"],
  ],
  ["a range", { mark: "bar", encoding: { x: day, x2: { field: "until" } } }, []],
  ["legends", points({ color: day, shape: { ...day, legend: { format: "%d %b" } } }), ["01 Apr"]],
  [
    "separate days",
    points({ x: { ...day, type: "ordinal", axis: { format: "%d %b", formatType: "time" } } }),
    ["01 Mar"],
  ],
  ["text", texts(day), ["Mar 01, 2024"]],
  ["tooltips", points({ tooltip: [day, months] }), []],
  ["panels", { facet: day, spec: points({ x: n }) }, ["Mar 01, 2024"]],
  ["rows", points({ row: months }), ["Mar", "Apr"]],
  ["a domain", points({ x: { ...day, scale: { domain: [{ year: 2024, month: 2 }, "2024-06-01 00:00"] } } }), []],
  ["a domain of months", points({ x: { ...months, scale: { domain: [3, "Apr", "May"] } } }), ["Mar", "Apr", "May"]],
  ["an order of months", points({ x: { ...months, sort: ["Apr", "Mar"] } }), ["Apr", "Mar"]],
  [
    "layers",
    {
      encoding: { x: day },
      layer: [points({ x: { field: "until", scale: { nice: true } } }), points({ x: { datum: { year: 2024 } } })],
    },
    [],
  ],
  [
    "a unit as a transform",
    texts({ ...day, field: "m" }, { timeUnit: "yearmonth", field: "day", as: "m" }),
    ["Mar 01, 2024"],
  ],
  ["a filter by unit", texts(n, { filter: { not: { field: "day", timeUnit: "month", lt: 4 } } }), ["2"]],
  ["a filter by day", texts(n, { filter: { field: "day", equal: { year: 2024, month: 4, date: 1 } } }), ["2"]],
  ["an expression", texts(label, { calculate: "'week(' + month(datum.day)", as: "label" }), ["week(2", "week(3"]],
  ["a built date", texts(n, { filter: "toDate(datum.day) >= datetime(2024, 3, 1)" }), ["2"]],
  ["an hour that the machine skips", texts({ ...day, field: "at", format: "%H:%M" }), ["02:30", "09:00"]],
  ["text without a zone", texts({ ...day, field: "spelt", format: "%H:%M" }), ["02:30", "09:00"]],
])("vegaLite draws %s alike in every zone", async (_, spec, expected) => {
  const shown = textsOf(await drawnAnywhere(() => vegaLite(spec, days)));
  expect([...new Set(shown.filter((text) => expected.includes(text)))]).toEqual(expected);
});

test("so it does with times in the specification's own data", async () => {
  const values = [{ a: "Mar 1 2024", b: "01.04.2024" }];
  const data = { values, format: { parse: { b: "date:'%d.%m.%Y'" } } };
  const make = () => vegaLite({ data, layer: ["a", "b"].map((field) => texts({ field, type: "temporal" })) });
  expect(textsOf(await drawnAnywhere(make))).toEqual(["Mar 01, 2024", "Apr 01, 2024"]);
  expect((await make().toSpec()).data.values).toEqual(values);
});

test.each(["day", "spelt"])("so it does with the column %s under an odd name", async (column) => {
  const field = "the.first\nday";
  const spec = points({ x: { ...months, field } });
  expect(textsOf(await drawnAnywhere(() => vegaLite(spec, days.withColumnRenamed(column, field))))).toContain("Mar");
});

test("a timestamp shows the session's wall-clock time, as in a table", async () => {
  spark.conf.set("spark.sql.session.timeZone", "Asia/Kolkata");
  onTestFinished(() => spark.conf.unset("spark.sql.session.timeZone"));
  const df = spark.sql("SELECT TIMESTAMP'2024-03-01 09:30:00' AS day");
  expect(textsOf(await drawnAnywhere(() => vegaLite(texts({ ...day, format: "%H:%M" }), df)))).toEqual(["09:30"]);
});

test.each([
  ...Object.entries(EXAMPLES),
  ["scatter of days", (df) => df.plot.scatter({ x: "day", y: "day", color: "day" })],
  ["bars coloured by day", (df) => df.plot.bar({ x: "day", color: "day", facet: "day" })],
  ["lines by the hour", (df) => df.withColumn("at", F.col("day").cast("timestamp")).plot.line({ x: "at", y: "sales" })],
])("the plot %s is alike in every zone", async (_, make) => {
  await drawnAnywhere(() => make(shop(spark, 9)));
});
