import { join } from "node:path";
import { expect, test } from "vitest";
import { TPCH_TABLES, tpchData, tpchQueries } from "#dist/bench/tpch-data.js";
import { need, pyspark } from "../support/components.ts";
import { MAVEN } from "../support/programs.ts";
import { askSpark } from "../support/spark-corpus/ask-spark.ts";
import { functionExamples } from "../support/spark-corpus/function-examples.ts";
import { judge } from "../support/spark-corpus/judge.ts";

test("Spark's examples for our functions agree, or are refused by name, or are listed differences", async (context) => {
  await pyspark(context);
  const cases = await functionExamples(askSpark);
  const { agrees, differs, "fails too": otherwise } = await judge(cases);
  expect(Object.keys(cases).length).toBeGreaterThan(800);
  expect(agrees.length / Object.keys(cases).length).toBeGreaterThanOrEqual(0.98);
  // docs/differences.md has both: which of several modes is given, and a struct as the key of a JSON object.
  expect([...differs, ...otherwise]).toEqual([
    expect.stringContaining("mode(col, false)"),
    expect.stringContaining("to_json(map(named_struct"),
  ]);
});

test("all 22 TPC-H queries agree", async (context) => {
  await pyspark(context);
  need(context, MAVEN);
  const folder = await tpchData(0.05);
  const cases = (await tpchQueries()).map((query, i) => [
    `Q${i + 1}`,
    async ({ spark }) => {
      for (const table of i === 0 ? TPCH_TABLES : [])
        (await spark.read.parquet(join(folder, `${table}.parquet`))).createOrReplaceTempView(table);
      return spark.sql(query);
    },
  ]);
  const { agrees, theirs } = await judge(Object.fromEntries(cases), { isOrdered: true });
  expect(agrees).toEqual(cases.map(([name]) => name));
  expect(theirs.filter(({ value }) => value?.rows.length > 0)).toHaveLength(22);
});
