import { join } from "node:path";
import { SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { TPCH_TABLES, tpchData, tpchQueries } from "#dist/bench/tpch-data.js";
import { need, pyspark } from "../support/components.ts";
import { MAVEN } from "../support/programs.ts";
import { askSpark } from "../support/spark-corpus/ask-spark.ts";
import { answer, verdict } from "../support/spark-corpus/compare.ts";
import { functionExamples } from "../support/spark-corpus/function-examples.ts";
import { generatedCases } from "../support/spark-corpus/generate.ts";
import { trace } from "../support/spark-corpus/trace.ts";

const spark = SparkSession.builder.getOrCreate();

/** The names of the cases, by verdict. */
async function judge(cases, options) {
  const runs = Object.entries(cases);
  const theirs = await askSpark(await Promise.all(runs.map(([, run]) => trace(run))));
  const names = { agrees: [], refuses: [], "fails too": [], differs: [] };
  for (const [i, [name, run]] of runs.entries()) {
    names[verdict(await answer(run, spark), theirs[i], options)].push(name);
    for (const setting of ["spark.sql.ansi.enabled", "spark.sql.session.timeZone"]) spark.conf.unset(setting);
  }
  console.log(
    Object.entries(names)
      .map(([kind, list]) => `${list.length} ${kind}`)
      .join(", "),
  );
  return { ...names, theirs };
}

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

test("generated cases show no silent difference", async (context) => {
  await pyspark(context);
  const cases = generatedCases(Number(process.env.KINDLAB_SEED ?? 1), Number(process.env.KINDLAB_CASES ?? 400));
  const { agrees, differs } = await judge(cases);
  expect(differs).toEqual([]);
  expect(agrees.length / Object.keys(cases).length).toBeGreaterThan(0.98);
});
