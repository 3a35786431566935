import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../../support/temporary-folder.ts";

// Every step that lasts is a rename, so dying just before and just after each one reaches every state on disk.
const WATCHER = `
  import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  const [root, fatal] = process.argv.slice(1);
  let moments = 0;
  const pass = () => ++moments === Number(fatal) && process.kill(process.pid, "SIGKILL");
  const [renameSync, rename] = [fs.renameSync, fs.promises.rename];
  fs.renameSync = (...args) => (pass(), renameSync(...args), pass());
  fs.promises.rename = async (...args) => (pass(), await rename(...args), pass());
  syncBuiltinESMExports();

  const { SparkSession } = await import("kindlab");
  const rows = SparkSession.builder.getOrCreate().readStream.schema("id INT, half INT")
    .csv(root + "/in", { maxFilesPerTrigger: 1, settleTime: 0 });
  await rows.dropDuplicates().writeStream.partitionBy("half").trigger({ availableNow: true })
    .start(root + "/out", { checkpointLocation: root + "/checkpoint" }).awaitTermination();`;

test("a stream killed at any moment and restarted writes each row once", async () => {
  const spark = SparkSession.builder.getOrCreate();
  const run = (root, fatal) =>
    spawnSync(process.execPath, ["--input-type=module", "-e", WATCHER, root, String(fatal)], { encoding: "utf8" });

  let kills = 0;
  for (let isKilled = true; isKilled; kills++) {
    const root = temporaryFolder();
    mkdirSync(join(root, "in"));
    writeFileSync(join(root, "in", "a.csv"), "1,0\n2,1\n");
    writeFileSync(join(root, "in", "b.csv"), "2,1\n3,0\n4,1\n");

    isKilled = run(root, kills + 1).status !== 0;
    expect(run(root, 0)).toMatchObject({ status: 0, stderr: "" });
    const written = await (await spark.read.parquet(join(root, "out"))).orderBy("id").collect();
    expect(
      written.map((row) => row.id),
      `killed at moment ${kills + 1}`,
    ).toEqual([1, 2, 3, 4]);
  }
  expect(kills).toBeGreaterThan(16);
});
