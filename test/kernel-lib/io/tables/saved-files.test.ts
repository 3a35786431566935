import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { SparkSession } from "kindlab";
import { describe, expect, test } from "vitest";
import { recordsOf } from "#dist/kernel-lib/io/formats/csv/records.js";
import { captureOutput } from "../../../support/capture-output.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const LINES = ["name,note,price", 'Zoë,"5"" nail, bent",1.5', 'André,"two\nlines",2'];
const ROWS = [
  ["Zoë", '5" nail, bent', 1.5],
  ["André", "two\nlines", 2],
];
const text = `${LINES.join("\n")}\n`;

async function read(content, options = {}, format = "csv") {
  const path = join(temporaryFolder(), "data.csv");
  writeFileSync(path, content);
  let df = null;
  const output = await captureOutput(async () => {
    df = await spark.read[format](path, { header: true, inferSchema: true, ...options });
  });
  const rows = (await df.collect()).map((row) => row.toArray());
  return { columns: df.columns, rows, hints: output.map((bundle) => bundle["text/plain"]).join("\n") };
}

describe("a CSV file reads the same when saved", () => {
  test.each([
    ["as UTF-8", text],
    ["with a byte-order mark", `\ufeff${text}`],
    ["with CRLF", `${LINES.join("\r\n")}\r\n`],
    ["with CR", LINES.join("\r")],
    ["with mixed line ends and empty lines", `\n${LINES[0]}\r\n\r\n${LINES[1]}\n${LINES[2]}\r\n\n`],
    ["with backslashes before quotes", text.replace('""', '\\"')],
    ["as UTF-16", iconv.encode(text, "utf16le", { addBOM: true })],
    ["as big-endian UTF-16 with no mark", iconv.encode(text, "utf16be")],
    ["as Windows-1252", iconv.encode(text, "windows-1252")],
    ["with gzip", gzipSync(iconv.encode(text, "windows-1252"))],
  ])("%s", async (_, content) => {
    expect(await read(content)).toMatchObject({ columns: ["name", "note", "price"], rows: ROWS });
  });
});

test("a guessed code page is pointed out, and a named one is used", async () => {
  const content = iconv.encode(text, "cp850");
  expect((await read(content)).hints).toMatch(/Windows-1252.*encoding/);
  expect(await read(content, { encoding: "cp850" })).toMatchObject({ rows: ROWS, hints: "" });
});

test("UTF-8 is recognised when a character straddles two chunks", async () => {
  for (const shift of [0, 1, 2]) {
    const { rows, hints } = await read(`a,b\n${"x".repeat(shift)}${"€".repeat(400_000)},1\n`);
    expect([rows[0][0].length, hints]).toEqual([400_000 + shift, ""]);
  }
});

test("a path that ends in a backslash is not taken for an escaped quote", async () => {
  expect((await read('path,n\n"C:\\data\\",1\n"D:\\",2\n')).rows).toEqual([
    ["C:\\data\\", 1],
    ["D:\\", 2],
  ]);
});

test("the backslashes of a network path are kept", async () => {
  expect((await read('path,n\n"\\\\server\\share",1\n')).rows).toEqual([["\\\\server\\share", 1]]);
});

test("a quote that never closes does not swallow the rows after it", async () => {
  expect((await read('a,b\n"open,1\nx,2\n"y",3\n')).rows).toEqual([
    ['"open', 1],
    ["x", 2],
    ["y", 3],
  ]);
});

test("malformed rows are reported with their file, line and reason", async () => {
  const { hints } = await read('a,b\n"two\nlines",1\nshort\nx,y\n', { schema: "a STRING, b INT" });
  expect(hints).toMatch(/data\.csv has 2 malformed rows/);
  expect(hints).toContain("Line 4: it has 1 field where 2 are expected");
  expect(hints).toContain("Line 5: `b` is 'y', which is not INT");
});

test.each([";", "\t", "|"])("the separator %j needs no option", async (mark) => {
  const { rows } = await read(`name${mark}price\nSmith, J${mark}1,5\n"a${mark}b"${mark}2,5\n`);
  expect(rows).toEqual([
    ["Smith, J", "1,5"],
    [`a${mark}b`, "2,5"],
  ]);
});

test.each([
  ["a,b\nx;y;z,1\np;q;r,2\n", ["a", "b"]],
  ["note\nsemi;colon\nmore;here\n", ["note"]],
  ["sep=;\na;b\n1;2\n", ["a", "b"]],
])("%j has the columns %j", async (content, columns) => {
  expect((await read(content)).columns).toEqual(columns);
});

test("columns that Spark's rules leave as text get the option that would type them", async () => {
  const { hints } = await read(`day;cpi;price;name\n${"25/12/2020;NA;1,5;NA\n".repeat(300)}1/2/2021;3.5;2;Ann\n`);
  expect(hints.split("\n").slice(1)).toEqual([
    '`day` looks like dates. Give { dateFormat: "d/M/yyyy" }.',
    "`cpi` looks like numbers with 'NA'. Give { nullValue: \"NA\" }.",
    "`price` looks like numbers with a decimal comma. Read the file with spark.read.auto.",
  ]);
});

test("one stray byte does not garble a UTF-8 file", async () => {
  const { rows, hints } = await read(Buffer.concat([Buffer.from("a\nZoë André Müller\nx"), Buffer.of(0xe9, 10)]));
  expect(rows).toEqual([["Zoë André Müller"], ["x\ufffd"]]);
  expect(hints).toContain("stray bytes");
});

test("a misspelt option gets a hint", async () => {
  expect((await read(text, { nulValue: "NA" })).hints).toContain("Did you mean `nullValue`?");
});

test("indented JSON needs no option", async () => {
  expect((await read(JSON.stringify([{ a: 1 }, { a: 2 }], null, 2), {}, "json")).rows).toEqual([[1], [2]]);
});

test.each([
  ["a workbook as CSV", "PK\x03\x04rest", "csv", /spark\.read\.xlsx/],
  ["CSV as Parquet", text, "parquet", /not a Parquet file/],
  ["CSV as a workbook", text, "xlsx", /not an xlsx workbook/],
  ["gzip that is cut short", gzipSync(text).subarray(0, 30), "csv", /cut short/],
])("reading %s says so", async (_, content, format, message) => {
  await expect(read(content, {}, format)).rejects.toThrow(message);
});

test("a missing file offers the nearest name", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "sales.csv"), text);
  await expect(spark.read.csv(join(folder, "slaes.csv"))).rejects.toThrow(/PATH_NOT_FOUND.*Did you mean `sales.csv`/);
});

test("records do not depend on where the text is cut into pieces", async () => {
  const dialect = { delimiter: ",", quote: '"', escape: "\\", comment: "", trimStart: false, trimEnd: false };
  const parse = async (pieces) => {
    const all = [];
    for await (const records of recordsOf(pieces, dialect, "text")) all.push(...records);
    return all;
  };
  const pieces = fc.array(fc.constantFrom("a", ",", '"', "\\", "\n", "\r", " "), { maxLength: 30, size: "max" });
  await fc.assert(
    fc.asyncProperty(pieces, async (characters) => {
      expect(await parse(characters)).toEqual(await parse([characters.join("")]));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
