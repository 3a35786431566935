import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SparkSession } from "kindlab";
import { PipelineModel } from "kindlab/ml";
import { expect, test } from "vitest";
import { readNotebook } from "#dist/src/notebook/read-notebook.js";
import { firstDifference } from "#dist/src/verify/compare-outputs.js";
import { kindlab } from "../support/command-line.ts";
import { folderWith } from "../support/notebooks.ts";
import { readJson } from "../support/reports.ts";

const spark = SparkSession.builder.getOrCreate();

function stored() {
  const folder = folderWith();
  cpSync(new URL("stored/0.1", import.meta.url), folder, { recursive: true });
  return folder;
}

test("a saved pipeline predicts what it did", async () => {
  const folder = stored();
  const model = await PipelineModel.load(join(folder, "model"));
  const predicted = readJson(join(folder, "predicted.json"));
  const rows = await model.transform(spark.createDataFrame(predicted).select("kind", "size")).collect();
  expect(rows).toHaveLength(predicted.length);
  for (const [i, row] of rows.entries())
    for (const name of ["line", "forest", "boosted", "cluster", "network"])
      expect(row[name]).toBeCloseTo(predicted[i][name], 5);
});

test("a checkpoint goes on with its totals, and reads no file twice", async () => {
  const folder = stored();
  const [inbox, offsets] = [join(folder, "inbox"), join(folder, "checkpoint/offsets/0.json")];
  // Offsets are whole paths, and the inbox has moved.
  writeFileSync(
    offsets,
    readFileSync(offsets, "utf8").replace('"/srv/shop/inbox/1.csv"', JSON.stringify(join(inbox, "1.csv"))),
  );
  mkdirSync(inbox);
  writeFileSync(join(inbox, "1.csv"), "tea,1\nbun,2\n");
  writeFileSync(join(inbox, "2.csv"), "tea,10\n");
  const query = spark.readStream
    .schema("item STRING, units INT")
    .csv(inbox)
    .groupBy("item")
    .sum("units")
    .writeStream.outputMode("complete")
    .format("memory")
    .queryName("totals")
    .option("checkpointLocation", join(folder, "checkpoint"))
    .start();
  await query.processAllAvailable();
  await query.stop();
  expect((await spark.sql("SELECT * FROM totals").collect()).map((row) => [...row])).toEqual([
    ["bun", 2],
    ["tea", 11],
  ]);
});

test.each(["executed.ipynb", "outputs.ipynb"])("the notebook %s still holds", async (notebook) => {
  const outcome = await kindlab(["verify", notebook], { cwd: stored() });
  expect(outcome.code, outcome.stdout + outcome.stderr).toBe(0);
});

test("a master lab is handed out, and grades a copy that was handed out then", async () => {
  const cwd = stored();
  expect((await kindlab(["assign", "master.ipynb", "-o", "handout"], { cwd })).code).toBe(0);
  expect(readFileSync(join(cwd, "handout/master.ipynb"), "utf8")).not.toContain("sales.count()");
  await kindlab(["grade", "master.ipynb", "submitted.ipynb", "-o", "out"], { cwd });
  expect(readFileSync(join(cwd, "out/gradebook.csv"), "utf8")).toMatch(/^submitted,2,3,2,0,/m);
});

test("an older notebook does not hold once any kind of value in it is another", async () => {
  const cwd = stored();
  await kindlab(["run", "outputs.ipynb", "-o", "again.ipynb"], { cwd });
  const before = readNotebook(join(cwd, "outputs.ipynb")).cells;
  const after = readNotebook(join(cwd, "again.ipynb")).cells;
  const changes = [
    [2, "budget: double", "budget: float"],
    [4, "1380.752", "1380.753"],
    [8, "'budget'", "'cost'"],
    [8, "'date'", "'timestamp'"],
    [8, "nullable: true", "nullable: false"],
    [13, '"y":483', '"y":484'],
    [18, "0.50509", "0.50519"],
  ];
  for (const [cell, value, other] of changes) {
    const changed = JSON.parse(JSON.stringify(before[cell]).replace(value, other));
    expect(firstDifference(before[cell], after[cell], "values")).toBeUndefined();
    expect(firstDifference(changed, after[cell], "values"), other).toBeDefined();
  }
});
