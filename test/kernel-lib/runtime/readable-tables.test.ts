import { display, F, SparkSession, table } from "kindlab";
import { describe, expect, test } from "vitest";
import { setFrontEnd } from "#dist/kernel-lib/runtime/display/front-end.js";
import { cellFormatter } from "#dist/kernel-lib/runtime/display/number-format.js";
import { captureOutput } from "../../support/capture-output.ts";
import { cellsOf } from "../../support/table-cells.ts";

const spark = SparkSession.builder.getOrCreate();

const bundleOf = async (value) => (await captureOutput(() => display(value)))[0];
const shown = async (value) => cellsOf((await bundleOf(value))["text/html"]);

function written(align, name, texts, format) {
  const formatter = cellFormatter({ name, type: "", align, format }, texts.split(" "));
  return texts.split(" ").map(formatter).join(" ");
}

describe("by default", () => {
  test.each([
    ["9994.0 0.15620272163297977 229.8580008304938", "9,994.00 0.16 229.86"],
    ["1.2345678901E8 3.0139779245999974E8", "123,456,789.01 301,397,792.46"],
    ["0.30000000000000004 1.5", "0.3 1.5"],
    ["0.912345678 0.5", "0.9123 0.5000"],
    ["40.7128 -74.006", "40.7128 -74.0060"],
    ["1.0 2.0", "1 2"],
    ["12.3456789 0.00123456", "12.3457 0.0012"],
    ["123456.789 4.0E-4 0.0", "123,456.79 4e-4 0.00"],
    ["1.0E-9 -2.5E-12", "1e-9 -2.5e-12"],
    ["1.0E300 NaN -Infinity -0.0", "1e300 NaN -Infinity 0"],
  ])("the doubles %s read %s", (texts, expected) => {
    expect(written("fraction", "x", texts)).toBe(expected);
  });

  test.each([
    ["count", "421570 9994", "421,570 9,994"],
    ["count(CustomerID)", "12346 17850", "12,346 17,850"],
    ["Sales per year", "12346 17850", "12,346 17,850"],
    ["x", "5 1234567", "5 1,234,567"],
    ["x", "1999 2024", "1999 2024"],
    ["x", "536365 581484", "536365 581484"],
    ["CustomerID", "7 12346", "7 12346"],
    ["Postal Code", "1040 99301", "1040 99301"],
    ["sales_year", "2011 2012", "2011 2012"],
    ["total", "9223372036854775807", "9,223,372,036,854,775,807"],
    ["x", "12345678901234567890.123456 1.500000", "12,345,678,901,234,567,890.123456 1.500000"],
    ["x", "1.500000000000000000 2.000000000000000000", "1.50 2.00"],
    ["x", "0.333333333333333333", "0.3333"],
  ])("the exact numbers of %s, %s, read %s", (name, texts, expected) => {
    expect(written("number", name, texts)).toBe(expected);
  });

  test("an id or a year that is a double has no separator or decimals", () => {
    expect(written("fraction", "CustomerID", "17850.0 12346.0")).toBe("17850 12346");
    expect(written("fraction", "built", "1999.0 2024.0")).toBe("1999 2024");
  });

  test("the numbers in a vector or an array are short, unless text is among them", async () => {
    const df = spark.sql("SELECT array(1 / 3, 1D, 1e8 / 3, 1e-9 / 3) AS a, struct('0.123456789', 1 / 3) AS b");
    expect((await shown(df))[1]).toEqual(["[0.3333, 1.0, 33333333.33, 3.33e-10]", "{0.123456789, 0.3333333333333333}"]);
  });

  test("text that looks like a number stays text, and Spark's text is Spark's", async () => {
    const df = spark.createDataFrame([["01234", "1234567.8900", 123456789.01]], ["zip", "invoice", "x"]);
    expect((await shown(df))[1]).toEqual(["01234", "1234567.8900", "123,456,789.01"]);
    expect((await bundleOf(df))["text/plain"]).toContain("|01234|1234567.8900|1.2345678901E8|");
  });

  test("a summary's strings are read as numbers, but not the least and greatest of a text", async () => {
    const rows = [
      [2011, 1e8 / 3, "1.10", "a"],
      [2012, 0.5, "20000.123456", "b"],
    ];
    const summary = spark.createDataFrame(rows, ["Year", "Sales", "version", "word"]).describe();
    expect((await shown(summary)).slice(1)).toEqual([
      ["count", "2", "2", "2", "2"],
      ["mean", "2011.50", "16,666,666.92", "10,000.61", "NULL"],
      ["stddev", "0.71", "23,570,225.69", "14,141.45", "NULL"],
      ["min", "2011", "0.50", "1.10", "a"],
      ["max", "2012", "33,333,333.33", "20000.123456", "b"],
    ]);
    const ids = spark.range(2).selectExpr("12346D + id AS CustomerID").summary("mean", "max");
    expect((await shown(ids)).slice(1).map(([, id]) => id)).toEqual(["12346.5", "12347"]);
    const some = summary.filter(F.col("summary").equalTo("max")).select("summary", "version");
    expect((await shown(some))[1]).toEqual(["max", "20000.123456"]);
    expect((await shown(summary.select("Sales")))[2]).toEqual(["16,666,666.92"]);
  });
});

describe("table", () => {
  const sales = [
    { Region: "<West>", Total: 725457.8245, Share: 0.3158, Year: 2017 },
    { Region: "East", Total: -0.2, Share: null, Year: 2018 },
  ];
  const columns = {
    Total: { label: "Total sales", format: "currency", currency: "GBP", digits: 0 },
    Share: { format: "percent", digits: 1 },
  };

  test.each([
    ["objects", () => sales],
    ["a DataFrame", () => spark.createDataFrame(sales)],
    ["Rows", () => spark.createDataFrame(sales).collect()],
  ])("gives labels and formats to %s", async (_, data) => {
    expect(await shown(table(await data(), { columns }))).toEqual([
      ["Region", "Total sales", "Share", "Year"],
      ["<West>", "£725,458", "31.6%", "2017"],
      ["East", "£0", "NULL", "2018"],
    ]);
  });

  test("writes numbers as its locale does, unless a column has its own", async () => {
    const options = { locale: "de-DE", columns: { Total: { currency: "EUR" }, Share: { locale: "en" } } };
    expect((await shown(table(sales, options)))[1]).toEqual(["<West>", "725.457,82\u00a0€", "0.3158", "2017"]);
  });

  test("a format overrules the guess about thousands", () => {
    expect(written("number", "id", "12345", { format: "number" })).toBe("12,345");
    expect(written("number", "count", "12345", { format: "plain" })).toBe("12345");
  });

  test("a small share or price is not 0", () => {
    expect(written("fraction", "x", "0.5123 0.00002", { format: "percent" })).toBe("51.2% 0.002%");
    expect(written("fraction", "x", "3.0 0.004", { format: "currency", currency: "USD" })).toBe("$3.00 $0.004");
  });

  test("says when rows are left out, and saves its values in full", async () => {
    const [bundle] = await captureOutput(() => table(sales, { columns, rows: 1 }).show());
    expect(bundle["text/html"]).toContain("only showing top 1 row");
    expect(bundle["text/plain"]).toContain("725457.8245");
    expect(await shown(table(spark.range(30), { rows: Number.POSITIVE_INFINITY }))).toHaveLength(31);
  });

  test("is formatted in a terminal too", async () => {
    const texts = [];
    setFrontEnd({ isNotebook: false, emit: (bundle) => texts.push(bundle["text/plain"]) });
    await table(sales, { columns })
      .show()
      .finally(() => setFrontEnd(undefined));
    expect(texts[0]).toContain("|<West>|   £725,458|31.6%|2017|");
  });

  test("takes no rows, a column of nulls, and words among numbers", async () => {
    expect(await shown(table([], { columns }))).toEqual([["Total sales", "Share"]]);
    expect(await shown(table([]))).toEqual([[""]]);
    expect((await shown(table([{ a: null, b: "none" }, { b: 2 / 3 }]))).slice(1)).toEqual([
      ["NULL", "none"],
      ["NULL", "0.6667"],
    ]);
  });

  test.each([
    [{ columns: { Totl: {} } }, "Did you mean `Total`?"],
    [{ colums: {} }, "Did you mean `columns`?"],
    [{ columns: { Total: { digit: 1 } } }, "Did you mean `digits`?"],
    [{ columns: { Total: { format: "percentage" } } }, "Did you mean `percent`?"],
    [{ columns: { Total: { format: "currency" } } }, "needs its currency"],
    [{ columns: { Total: { currency: "£" } } }, "There is no currency `£`"],
    [{ columns: { Total: { format: "percent", currency: "GBP" } } }, "Leave one of them out"],
    [{ columns: { Total: { digits: 1.5 } } }, "whole number from 0 to 20"],
    [{ columns: { Total: "currency" } }, "needs options"],
    [{ columns: { Region: { digits: 1 } } }, "Cast it first"],
    [{ columns: ["Total"] }, "To choose columns, use select"],
    [{ locale: "en_GB" }, "There is no locale"],
    [{ rows: -1 }, "whole number from 0"],
  ])("refuses %j", (options, message) => {
    expect(() => table(sales, options)).toThrow(message);
  });

  test("refuses what is not rows", () => {
    expect(() => table(Promise.resolve([]))).toThrow("Put `await` before it");
    expect(() => table([1])).toThrow("Give objects");
  });
});
