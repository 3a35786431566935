import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { captureOutput } from "../../../support/capture-output.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const rowsOf = async (df) => (await df.collect()).map((row) => row.toArray());
const RUNS = 30;

async function readBack(df, format, options = {}, schema = df.schema) {
  const path = join(temporaryFolder(), "out");
  let read = null;
  const output = await captureOutput(async () => {
    await df.write[format](path, options);
    read = await spark.read[format](path, { ...options, schema });
  });
  expect(output.map((bundle) => bundle["text/plain"]).join()).not.toContain("malformed");
  return read;
}

const PIECES = [
  ...["a", "é", "😀", " ", "\u00a0", "\0", "\x01", "\ufeff", "\u2028"],
  ...[",", ";", "\t", "|", '"', "'", "\\", "#", "\n", "\r", "\r\n"],
  ...["sep=;", "sep=", "PK\x03\x04", "BZh91AY&SY", "a\0b\0", "null", "NaN", "{", "}"],
];
const textOf = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(""));
const awkward = textOf(PIECES);
const tableOf = (value) =>
  fc
    .integer({ min: 1, max: 3 })
    .chain((width) =>
      fc.array(fc.array(value, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 }),
    );
const frameOf = (rows) => spark.createDataFrame(rows, rows[0].map((_, i) => `c${i} STRING`).join());
const someOf = (choices) =>
  fc.record(Object.fromEntries(Object.entries(choices).map(([name, values]) => [name, fc.constantFrom(...values)])), {
    requiredKeys: [],
  });

test("CSV keeps any text", async () => {
  const options = someOf({
    header: [true],
    compression: ["gzip", "deflate"],
    sep: [";", "\t", "||", " ", "\\\\"],
    escape: ['"'],
    quoteAll: [true],
    escapeQuotes: [false],
    multiLine: [true],
    comment: ["#"],
    lineSep: ["\r\n", "\x01"],
    nullValue: ["NA"],
    encoding: ["UTF-16"],
  });
  await fc.assert(
    fc.asyncProperty(tableOf(fc.option(awkward)), options, async (rows, given) => {
      // As in Spark, only a nullValue tells null from empty text.
      const expected = rows.map((row) => row.map((value) => (value === "" && !given.nullValue ? null : value)));
      expect(await rowsOf(await readBack(frameOf(rows), "csv", given))).toEqual(expected);
    }),
    { seed: 6, numRuns: 2 * RUNS },
  );
});

test("JSON keeps any text", async () => {
  const options = someOf({
    compression: ["gzip"],
    ignoreNullFields: [false],
    writeNonAsciiCharacterAsCodePoint: [true],
    lineSep: ["\r\n", "\x01"],
  });
  await fc.assert(
    fc.asyncProperty(tableOf(fc.option(awkward)), options, async (rows, given) => {
      expect(await rowsOf(await readBack(frameOf(rows), "json", given))).toEqual(rows);
    }),
    { seed: 7, numRuns: RUNS },
  );
});

test("a text file keeps any line", async () => {
  // As in Spark, a line break in a value starts a new row, and null is written as an empty line.
  const line = textOf(PIECES.filter((piece) => !/[\r\n]/.test(piece)));
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(line), { minLength: 1 }),
      someOf({ compression: ["gzip"] }),
      async (rows, given) => {
        expect(await rowsOf(await readBack(frameOf(rows), "text", given))).toEqual(rows);
      },
    ),
    { seed: 8, numRuns: RUNS },
  );
});

const EXTREMES = {
  DOUBLE: ["NaN", "Infinity", "-Infinity", "-0.0", "4.9E-324", "1.7976931348623157E308"],
  FLOAT: ["NaN", "-Infinity", "-0.0", "1.4E-45", "3.4028235E38", "0.1"],
  BIGINT: ["-9223372036854775808", "9223372036854775807", "9007199254740993"],
  TINYINT: ["-128", "127"],
  "DECIMAL(38,0)": ["9".repeat(38), `-${"9".repeat(38)}`],
  "DECIMAL(38,38)": [`0.${"0".repeat(37)}1`, "0", `-0.${"9".repeat(38)}`],
  DATE: ["0001-01-01", "1582-10-10", "9999-12-31", "2011-12-30"],
  TIMESTAMP: ["0001-01-02 00:00:00", "1800-01-01 00:00:00", "1969-12-31 23:59:59.999", "2024-11-03T09:30:00Z"],
  TIMESTAMP_NTZ: ["2024-03-10 02:30:00", "9999-12-31 23:59:59.999"],
  "INTERVAL DAY TO SECOND": ["INTERVAL '-1 02:03:04.5' DAY TO SECOND"],
};

test.each([
  ["csv", "America/Los_Angeles"],
  ["json", "America/Los_Angeles"],
  ["csv", "Pacific/Apia"],
])("%s keeps extreme numbers and times in %s", async (format, zone) => {
  const types = Object.entries(EXTREMES);
  const texts = [0, 1, 2, 3, 4, 5].map((row) => types.map(([, values]) => values[row] ?? null));
  const asText = (df) => rowsOf(df.selectExpr(...df.columns.map((name) => `string(${name})`)));
  spark.conf.set("spark.sql.session.timeZone", zone);
  try {
    const df = frameOf(texts).selectExpr(...types.map(([type], i) => `CAST(c${i} AS ${type}) AS c${i}`));
    expect(await asText(await readBack(df, format))).toEqual(await asText(df));
  } finally {
    spark.conf.unset("spark.sql.session.timeZone");
  }
});

test.each(["a;b", "a\tb", "a|b", "sep=;"])("one column that holds %j reads back with no options", async (value) => {
  expect(await rowsOf(await readBack(frameOf([[value], [value]]), "csv", {}, null))).toEqual([[value], [value]]);
});

test.each([
  ["csv", { escapeQuotes: false }, `'a"b', '"a', 'a,"b'`, 'a"b,"\\"a","a,\\"b"\n'],
  ["csv", {}, "'#a', '#b'", '"#a",#b\n'],
  ["csv", { quoteAll: true }, "'a', '', string(NULL)", '"a","",""\n'],
  ["csv", { nullValue: "N,A", emptyValue: "" }, "'a', '' e, string(NULL) n", 'a,,"N,A"\n'],
  ["csv", { lineSep: ";" }, "'a;b', 'c'", '"a;b",c;'],
  [
    "csv",
    { timeZone: "Asia/Tokyo", timestampNTZFormat: "yyyy/MM/dd HH" },
    "TIMESTAMP'1800-01-01 00:00:00', TIMESTAMP_NTZ'2020-01-02 03:04:05'",
    "1800-01-01T09:18:59.000+09:18:59,2020/01/02 03\n",
  ],
  [
    "json",
    { timeZone: "Asia/Tokyo", dateFormat: "dd/MM/yyyy", writeNonAsciiCharacterAsCodePoint: true },
    "array(TIMESTAMP'2020-01-02 03:04:05.123456') a, named_struct('d', DATE'2020-01-02') b, 'é😀' s",
    '{"a":["2020-01-02T12:04:05.123+09:00"],"b":{"d":"02/01/2020"},"s":"\\u00E9\\uD83D\\uDE00"}\n',
  ],
])("%s with %j is written as Spark writes it", async (format, options, values, expected) => {
  const path = join(temporaryFolder(), "out");
  await spark.sql(`SELECT ${values}`).write[format](path, options);
  const part = readdirSync(path).find((name) => name.startsWith("part-"));
  expect(readFileSync(join(path, part), "utf8")).toBe(expected);
});
