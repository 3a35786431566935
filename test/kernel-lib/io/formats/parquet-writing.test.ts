import { join } from "node:path";
import fc from "fast-check";
import { F, SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { writeParquet } from "#dist/kernel-lib/io/formats/parquet/write-parquet.js";
import { awkwardTables, awkwardText, exactly } from "../../../support/awkward-tables.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

const spark = SparkSession.builder.getOrCreate();
const target = () => join(temporaryFolder(), "out");

async function expectToSurvive(df, options) {
  const path = target();
  await df.write.parquet(path, options);
  expect(await exactly(await spark.read.parquet(path))).toEqual(await exactly(df));
}

test("any table is read back unchanged, flat or nested", async () => {
  const survives = (df) =>
    expectToSurvive(df.selectExpr("*", "array(struct(*), NULL) AS list", "map(coalesce(c0, ''), array(c11)) AS map"));
  await fc.assert(fc.asyncProperty(awkwardTables(spark), survives), { seed: 1, numRuns: 6, endOnFailure: true });
});

test("any names are read back unchanged", async () => {
  const name = fc
    .oneof(awkwardText, fc.constantFrom("file_row_number", "f0", "a.b", "`"))
    .filter((it) => /^[^\0]+$/.test(it));
  const names = fc.uniqueArray(name, { minLength: 1, maxLength: 8, selector: (it) => it.toLowerCase() });
  const survives = (given) => {
    const columns = given.map((it, i) => F.struct(F.lit(i).alias(it)).alias(it));
    return expectToSurvive(spark.range(1).select(columns));
  };
  await fc.assert(fc.asyncProperty(names, survives), { seed: 1, numRuns: 12 });
});

test("zeros keep their signs among values that repeat", async () => {
  const values = "element_at(array(0D, double('-0.0'), double('NaN')), int(id % 3 + 1))";
  await expectToSurvive(spark.range(3000).selectExpr(`${values} AS d`, `float(${values}) AS f`));
});

test.each(["none", "gzip", "zstd", "brotli", "lz4", "lz4_raw"])("the compression may be %s", async (compression) => {
  await expectToSurvive(spark.range(100), { compression });
});

test.each([
  ["two fields of one name", "named_struct('a', 1, 'A', 2) AS s", {}, /COLUMN_ALREADY_EXISTS/],
  ["an empty name", "1 AS ``", {}, /name that is empty/],
  ["LZO", "1", { compression: "lzo" }, /LZO compression is not supported/],
])("writing %s is refused", async (_, sql, options, message) => {
  await expect(spark.range(1).selectExpr(sql).write.parquet(target(), options)).rejects.toThrow(message);
});

test("what the disk refuses fails as Node's own writes do", async () => {
  const path = join(target(), "no such folder", "file");
  await expect(writeParquet(spark.local, spark.range(1).plan, path, "snappy")).rejects.toMatchObject({
    code: "ENOENT",
    path,
  });
});
