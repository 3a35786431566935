import { join } from "node:path";
import { F, SparkSession } from "kindlab";
import { LinearRegression, VectorAssembler } from "kindlab/ml";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { KindlabError } from "#dist/kernel-lib/core/errors/kindlab-error.js";
import { Probe } from "#dist/kernel-lib/extensions/checks/probe.js";
import { captureOutput } from "../../../support/capture-output.ts";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

let spark = null;
beforeEach(() => {
  spark = SparkSession.builder.getOrCreate();
});
afterEach(() => {
  vi.restoreAllMocks();
  return spark.stop();
});

const ENGINE_ERROR = new KindlabError("ENGINE_ERROR", "The query failed: SELECT count_if(c12) FROM t3");

const textsOf = async (action) => (await captureOutput(action)).map((bundle) => bundle["text/plain"]);
const failProbes = (error) => vi.spyOn(Probe.prototype, "rows").mockRejectedValue(error);
const warning = (rule, reason) =>
  expect.stringContaining(`Warning: The method check \`${rule}\` could not run (${reason})`);
const sparse = () => spark.range(100).selectExpr("id", "IF(id < 10, id, NULL) AS n");

test.each([
  [ENGINE_ERROR, "ENGINE_ERROR"],
  [new TypeError("SELECT is not a function"), "an unexpected error"],
])("a check that fails says so once, and the action runs: %s", async (error, reason) => {
  failProbes(error);
  const kept = sparse().na.drop();
  const shown = await textsOf(async () => {
    expect(await kept.count()).toBe(10);
    expect(await sparse().na.drop().count()).toBe(10);
  });
  expect(shown).toEqual([warning("lost-rows", reason)]);
  expect(shown[0]).not.toContain("SELECT");
  expect(await textsOf(() => kept.collect())).toEqual([]);
  expect(spark.findings).toEqual([]);
});

test.each([
  ["a write", (df) => df.write.parquet(join(temporaryFolder(), "out"))],
  ["a reader that stops early", (df) => df.rdd.first()],
])("it says so for %s", async (_, action) => {
  failProbes(ENGINE_ERROR);
  expect(await textsOf(() => action(sparse().na.drop()))).toEqual([warning("lost-rows", "ENGINE_ERROR")]);
});

test("it says so for a fit and for a score", async () => {
  failProbes(ENGINE_ERROR);
  const pairs = Array.from({ length: 50 }, (_, i) => [i, i % 7]);
  const points = spark.createDataFrame(pairs, "x DOUBLE, label DOUBLE");
  const rows = new VectorAssembler({ inputCols: ["x"], outputCol: "features" }).transform(points);
  const shown = await textsOf(async () => (await new LinearRegression({ regParam: 0.1 }).fit(rows)).evaluate(rows));
  expect(shown).toEqual([warning("label-leak", "ENGINE_ERROR"), warning("seen-data", "ENGINE_ERROR")]);
});

test("an error that the action raises too is shown alone", async () => {
  const kept = sparse().withColumn("bad", F.expr("int('x' || id)")).na.drop();
  const shown = await textsOf(async () => {
    await expect(kept.collect()).rejects.toThrow("CAST_INVALID_INPUT");
    await expect(kept.write.parquet(join(temporaryFolder(), "out"))).rejects.toThrow("CAST_INVALID_INPUT");
  });
  expect(shown).toEqual([]);
  // This action never meets the bad value, so nothing else would say that the check did not run.
  expect(await textsOf(() => kept.limit(0).collect())).toEqual([warning("lost-rows", "CAST_INVALID_INPUT")]);
});

test("an interrupt stops the action, and the check runs at the next", async () => {
  const customers = spark.range(5).selectExpr("id AS k", "id * 10 AS credit");
  const total = spark.range(50).selectExpr("id % 5 AS k").join(customers, "k").agg(F.sum("credit"));
  const probes = failProbes(new KindlabError("INTERRUPTED", "The query was interrupted."));
  await expect(total.collect()).rejects.toThrow("INTERRUPTED");
  probes.mockRestore();
  expect(await textsOf(() => total.collect())).toEqual([expect.stringContaining("Finding (fan-out)")]);
});
