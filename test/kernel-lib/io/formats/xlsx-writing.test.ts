import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { SparkSession } from "kindlab";
import { expect, onTestFinished, test } from "vitest";
import { awkwardTables, exactly } from "../../../support/awkward-tables.ts";
import { captureOutput } from "../../../support/capture-output.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const target = () => join(temporaryFolder(), "book.xlsx");

async function written(sql) {
  const path = target();
  const shown = await captureOutput(() => spark.sql(`SELECT ${sql} AS v`).write.xlsx(path, { header: false }));
  const parts = unzipSync(readFileSync(path));
  return {
    value: /<v>(.*)<\/v>/.exec(strFromU8(parts["xl/worksheets/sheet1.xml"]))[1],
    text: /<t .*?>(.*)<\/t>/s.exec(strFromU8(parts["xl/sharedStrings.xml"]))?.[1],
    said: shown.map((bundle) => bundle["text/plain"]).join(),
  };
}

test.each([
  ["DATE'1900-01-15'", "15"],
  ["DATE'1900-02-28'", "59"],
  ["DATE'1900-03-01'", "61"],
  ["TIMESTAMP'2024-03-01 12:00:00'", "45352.5"],
  ["TIMESTAMP'2024-03-01 12:00:00.123456'", "2024-03-01T12:00:00.123456"],
  ["INTERVAL '37:30' HOUR TO MINUTE", "1.5625"],
  ["0.1F", "0.1"],
  ["12.50", "12.5"],
])("%s is stored as %s", async (sql, value) => {
  expect(await written(sql)).toEqual({ value, text: undefined, said: "" });
});

test("characters that XML cannot hold are spelt as Excel spells them", async () => {
  const { text, said } = await written("concat('a', char(1), '_x0041_', char(13), '<')");
  expect(text).toBe("a_x0001__x005F_x0041_&#13;&lt;");
  expect(said).toContain("U+0001");
});

test.each([
  ["9007199254740993", "9007199254740993"],
  ["0.12345678901234567890", "0.12345678901234567890"],
  ["double('NaN')", "NaN"],
  ["float('-Infinity')", "-Infinity"],
  ["DATE'1899-12-31'", "1899-12-31"],
  ["INTERVAL 1 YEAR", "INTERVAL '1' YEAR"],
])("%s goes as text, with a hint", async (sql, text) => {
  expect(await written(sql)).toMatchObject({ text, said: expect.stringContaining(`${text} in \`v\``) });
});

test("dates on both sides of 1900 are read back as dates without a schema", async () => {
  const df = spark.sql("VALUES (DATE'1850-06-01'), (DATE'2024-03-01')");
  const path = target();
  await captureOutput(() => df.write.xlsx(path));
  expect(await exactly(await spark.read.xlsx(path))).toEqual(await exactly(df));
});

test.each(["UTC", "America/Los_Angeles"])("any table is read back unchanged given its schema, in %s", async (zone) => {
  spark.conf.set("spark.sql.session.timeZone", zone);
  onTestFinished(() => spark.conf.unset("spark.sql.session.timeZone"));
  const path = target();
  const survives = async (df) => {
    await captureOutput(() => df.write.xlsx(path, { mode: "overwrite" }));
    expect(await exactly(await spark.read.schema(df.schema).xlsx(path))).toEqual(await exactly(df));
  };
  await fc.assert(fc.asyncProperty(awkwardTables(spark), survives), { seed: 1, numRuns: 8, endOnFailure: true });
});

test.each([
  ["a long text", "repeat('a', 32768)", {}, /32768 characters/],
  ["an array", "array(1)", {}, /xlsx cannot hold/],
  ["a sheet's odd name", "1", { sheet: "a/b" }, /A sheet's name/],
  ["a failing query", "1 / (id - id)", {}, /DIVIDE_BY_ZERO/],
])("%s is refused", async (_, sql, options, message) => {
  await expect(spark.range(1).selectExpr(sql).write.xlsx(target(), options)).rejects.toThrow(message);
});
