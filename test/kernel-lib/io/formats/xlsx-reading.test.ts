import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { SparkSession } from "kindlab";
import { describe, expect, test } from "vitest";
import { shownTable } from "../../../support/shown-table.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";
import { STRICT, workbook } from "../../../support/workbooks.ts";

const spark = SparkSession.builder.getOrCreate();

function read(books, { method = "xlsx", schema, ...options } = {}) {
  const folder = temporaryFolder();
  for (const [i, bytes] of [books].flat().entries()) writeFileSync(join(folder, `${i}.xlsx`), bytes);
  return shownTable(() => (schema ? spark.read.schema(schema) : spark.read)[method](folder, options));
}

const table = (...rows) => workbook([{ rows }]);
const column = (cells, options) => workbook([{ rows: [["v"], ...cells.map((cell) => [cell])] }], options);
const iso = (text) => ({ xml: `<c t="d"><v>${text}</v></c>` });
const one = (type, text) => ({ columns: `v ${type}`, rows: [[text]], said: "" });
const changed = (bytes, from, to) => Buffer.from(Buffer.from(bytes).toString("latin1").replace(from, to), "latin1");
const DURATION = "interval day to second";

describe("a number's format says what it is", () => {
  test.each([
    ...["yyyymmdd", "ddmmyyyy", "DD/MM/YYYY;@", '[$-409]d" of "mmmm', "mmm", 'yyyy"年"m"月"', 14, 17, 31, 58].map(
      (format) => [45352, format, "date", "2024-03-01"],
    ),
    ...['0 "days"', "0\\d", "[Red]0", "#,##0 [$USD]", "0.0E+00", "General", "0_s", "[>5]0;0", "0 USD", 3, 49].map(
      (format) => [45352, format, "int", "45352"],
    ),
    [15, 14, "date", "1900-01-15"],
    [59, 14, "date", "1900-02-28"],
    [60, 14, "string", "1900-02-29"],
    [61, 14, "date", "1900-03-01"],
    [-1, 14, "date", "1899-12-29"],
    [2958465, 14, "date", "9999-12-31"],
    [20240301, 14, "int", "20240301"],
    [45352.3958333333, 22, "timestamp", "2024-03-01 09:30:00"],
    [45657.99999998843, "yyyy-mm-dd hh:mm:ss.000", "timestamp", "2024-12-31 23:59:59.999"],
    [45352.5, "h:mm", "timestamp", "2024-03-01 12:00:00"],
    [0.3958333333, "h:mm AM/PM", "string", "09:30:00"],
    [1.5625, "[h]:mm", DURATION, "INTERVAL '1 13:30:00' DAY TO SECOND"],
    [-0.25, 46, DURATION, "INTERVAL '-0 06:00:00' DAY TO SECOND"],
    [1.5 / 86400, "[mm]:ss.0", DURATION, "INTERVAL '0 00:00:01.5' DAY TO SECOND"],
  ])("%s as %s", async (value, format, type, text) => {
    expect(await read(column([{ value, format }]))).toEqual(one(type, text));
  });

  test.each(["1", "true"])("with date1904=%s, days count from 1904", async (flag) => {
    const cells = [0, 15, 43890].map((value) => ({ value, format: 14 }));
    const settings = `<workbookPr date1904="${flag}"/><extLst><ext><x15:workbookPr/></ext></extLst>`;
    expect((await read(column(cells, { settings }))).rows.flat()).toEqual(["1904-01-01", "1904-01-16", "2024-03-01"]);
  });
});

test.each([
  [iso("2024-03-01T09:30:00"), "timestamp", "2024-03-01 09:30:00"],
  [iso("2024-03-01T09:30:00Z"), "timestamp", "2024-03-01 09:30:00"],
  [iso("2024-03-01T09:29:59.99999999999786"), "timestamp", "2024-03-01 09:30:00"],
  [iso("2024-03-01T09:30:00+02:00"), "timestamp", "2024-03-01 07:30:00"],
  [iso("1500-01-01"), "date", "1500-01-01"],
  [iso("2024-02-30"), "string", "2024-02-30"],
  [iso("09:30:00"), "string", "09:30:00"],
  [iso("PT37H30M"), DURATION, "INTERVAL '1 13:30:00' DAY TO SECOND"],
  [{ xml: '<c t="b"><v>1</v></c>' }, "boolean", "true"],
  [{ xml: '<c t="b"><v>false</v></c>' }, "boolean", "false"],
  [{ xml: "<c><v>9007199254740993</v></c>" }, "bigint", "9007199254740993"],
  [{ xml: "<c><f>1+1</f><v>2</v></c>" }, "int", "2"],
  [{ xml: '<c t="str"><f>A1</f><v>1.10</v></c>' }, "string", "1.10"],
  [
    { xml: "<c t = 'inlineStr'><is><r><t>a </t></r><!-- > --><r><t><![CDATA[<b>]]></t></r></is></c>" },
    "string",
    "a <b>",
  ],
  ["a_x000D_b_x005F_x0041_", "string", "a\rb_x0041_"],
])("the cell %j", async (cell, type, text) => {
  expect(await read(column([cell]))).toEqual(one(type, text));
});

test("a shared string is its runs, without their pronunciation", async () => {
  const strings = "<si><t/></si><si><r><t>東</t></r><r><t>京&#x1F600;&amp;lt;</t></r><rPh><t>トウ</t></rPh></si>";
  expect(await read(column([{ xml: '<c t="s"><v>1</v></c>' }], { strings }))).toEqual(one("string", "東京😀&lt;"));
});

test.each([
  ["its parts at the root", { folder: "" }],
  ["strict namespaces", { namespaces: STRICT }],
  ["prefixes", { edit: (xml) => xml.replace(/<(\/?)/g, "<$1x:").replace("xmlns=", "xmlns:x=") }],
  ["UTF-16", { edit: (xml) => Buffer.from(`\ufeff${xml}`, "utf16le") }],
  ["no compression", { level: 0 }],
])("a workbook may have %s", async (_, options) => {
  expect(await read(column([{ value: 45352, format: 14 }], options))).toEqual(one("date", "2024-03-01"));
});

test("cells go where their references say, whatever the sheet's dimension", async () => {
  const rows = [["a", "b", "c"], '<row r="9"><c r="C9"><v>3</v></c></row>', "<row/>", [1]];
  expect((await read(workbook([{ rows, before: '<dimension ref="A1"/>' }]))).rows).toEqual([
    [null, null, "3"],
    ["1", null, null],
  ]);
});

test("a sheet that is unpacked in many pieces loses nothing between them", async () => {
  const texts = Array.from({ length: 9000 }, (_, i) => `é😀&${i}`);
  expect((await read(column(texts))).rows.flat()).toEqual(texts);
});

describe("what the values do not show is said", () => {
  test.each([
    ["<c><f>A2*2</f><v/></c>", /Warning.*1 formula with no saved value.* A2/],
    ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', /Warning.*#DIV\/0! in A2/],
  ])("%s", async (xml, message) => {
    const { rows, said } = await read(column([{ xml }, 1]));
    expect(rows).toEqual([[null], ["1"]]);
    expect(said).toMatch(message);
  });

  test("formulas that were saved as 0, for Excel to compute", async () => {
    const book = column([{ xml: "<c><f>1+1</f><v>0</v></c>" }], { settings: '<calcPr fullCalcOnLoad="1"/>' });
    expect((await read(book)).said).toMatch(/never to have been computed/);
  });

  test("merged cells, hidden rows and hidden columns", async () => {
    const sheet = {
      before: '<cols><col min="2" max="16384" hidden="1"/></cols>',
      rows: [["region", "n"], ["West", 1], '<row hidden="1"><c/><c><v>2</v></c></row>'],
      after: '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>',
    };
    const { rows, said } = await read(workbook([sheet]));
    expect(rows).toHaveLength(2);
    expect(said).toMatch(/merged cells, such as A2:A3.*\n.*row 3.*\n.*hidden columns.*: B\.$/);
  });

  test("a cell that makes its column text", async () => {
    expect((await read(column([1, "n/a"]))).said).toContain("row 3 has 'n/a'");
    expect((await read(column([1, "n/a"]), { method: "auto" })).rows).toEqual([["1"], [null]]);
    expect((await read(column([1, -999]), { nullValue: "-999" })).rows).toEqual([["1"], [null]]);
  });
});

describe("the sheet", () => {
  const data = { name: "Data", rows: [["v"], [1]] };

  test("is the first that is visible, unless one is named", async () => {
    const book = workbook([{ name: "Old", state: "hidden", rows: [["v"], [0]] }, data]);
    const { rows, said } = await read(book);
    expect(rows).toEqual([["1"]]);
    expect(said).toContain("'Old' (hidden)");
    expect(await read(book, { sheet: "Old" })).toEqual(one("int", "0"));
    expect(await read(book, { sheet: 2 })).toEqual(one("int", "1"));
  });

  test.each(["xlsx", "auto"])("with no rows brings a warning from %s that names the others", async (method) => {
    const book = workbook([{ rows: [[], [null, "Annual report"]] }, data]);
    expect((await read(book, { method })).said).toMatch(/Warning.*no rows.*sheet: "Data"/);
  });
});

test("auto keeps the first row of a sheet that has no header", async () => {
  const { rows } = await read(table([1, "Ann", 3.5], [2, "Bob", 4.5], [3, "Cy", 5.5]), { method: "auto" });
  expect(rows).toHaveLength(3);
});

describe("several workbooks", () => {
  const first = table(["price", "qty"], [100, 1]);

  test.each([undefined, "price INT, qty INT"])("are matched by name, with the schema %s", async (schema) => {
    expect(await read([first, table(["Qty", "price"], [2, 200])], { schema })).toEqual({
      columns: "price int, qty int",
      rows: [
        ["100", "1"],
        ["200", "2"],
      ],
      said: "",
    });
  });

  test("keep every column where their headers differ, with a warning", async () => {
    const { rows, said } = await read([first, table(["cost", "qty"], [7, 2])]);
    expect(rows).toEqual([
      ["100", "1", null],
      [null, "2", "7"],
    ]);
    expect(said).toContain("headers differ");
  });
});

describe("a given schema", () => {
  test("parses text by its pattern, and date cells as they are", async () => {
    const book = column([{ value: 45352, format: 14 }, "2024-02-03"]);
    const { rows } = await read(book, { schema: "v DATE", dateFormat: "yyyy-dd-MM" });
    expect(rows.flat()).toEqual(["2024-03-01", "2024-03-02"]);
  });

  test("takes no number for a year", async () => {
    const { rows, said } = await read(column([45352]), { schema: "v DATE" });
    expect(rows).toEqual([[null]]);
    expect(said).toContain("Line 2: `v` is '45352', which is not DATE");
  });

  test.each([
    ["b INT, a INT", /by position/],
    ["a INT", /left out: b/],
  ])("of %s is compared with the header", async (schema, message) => {
    expect((await read(table(["a", "b"], [1, 2]), { schema })).said).toMatch(message);
  });
});

test.each([
  ["cut short", () => table(["v"], [1]).subarray(0, 400), /damaged/],
  ["with a sheet cut short", () => column([1], { edit: (xml) => xml.replace(/<\/sheetData>.*/, "") }), /damaged/],
  ["with a changed byte", () => changed(column([777], { level: 0 }), "777", "778"), /damaged/],
  ["with a string missing", () => column([{ xml: '<c t="s"><v>5</v></c>' }]), /damaged/],
  ["that is locked", () => Buffer.from("d0cf11e0a1b11ae1", "hex"), /password/],
])("a workbook %s is refused", async (_, make, message) => {
  await expect(read(make())).rejects.toThrow(message);
});
