import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { disagreements, REPORTS } from "#dist/bench/agreement.js";
import { peerPython } from "#dist/bench/peer-python.js";
import { startSpark } from "#dist/src/cluster/spark.js";
import { hdfsFolder, KAFKA, REMOTE } from "../support/cluster.ts";
import { kindlab } from "../support/command-line.ts";
import { folderWith } from "../support/notebooks.ts";
import { realData } from "../support/real-data.ts";
import { expectSparksResults, runReport, sparkResults } from "../support/reports.ts";

test.for(REPORTS)("%s gives Spark's results with --remote, and saves no token", async (name, context) => {
  const { cwd } = await expectSparksResults(name, ["--data", realData(context), "--remote", REMOTE]);
  for (const file of ["r.html", "r.ipynb"])
    expect(readFileSync(join(cwd, file), "utf8")).not.toContain(REMOTE.split("=")[1]);
});

test.for([[], ["--remote", REMOTE]])("sample-sales scores a topic as it does a folder (%#)", async (args) => {
  const { results } = await runReport("sample-sales", ["-p", `kafka=${KAFKA}`, "-p", "rows=1000", ...args]);
  expect(results.streamedFromKafka).toEqual([results.streamed[0], expect.closeTo(results.streamed[1], 4)]);
});

test("retail-chain runs from HDFS, on the embedded engine and on two executors", async (context) => {
  const data = realData(context);
  const folder = await hdfsFolder();
  const work = folderWith();
  expect(await kindlab(["hdfs", "put", join(data, "walmart"), folder])).toMatchObject({ code: 0 });
  const source = ["-p", `source=${folder}/walmart`];
  await expectSparksResults("retail-chain", source);

  const spark = await startSpark(work, { master: "local-cluster[2,1,1024]", python: await peerPython() });
  onTestFinished(() => spark.stop());
  const { results } = await runReport("retail-chain", [...source, "--remote", spark.url]);
  // On several partitions a seed picks other rows, so the split differs, and the forest only as another seed would.
  const expected = sparkResults("retail-chain");
  expect(disagreements("retail-chain", results, expected, "several")).toEqual([]);
  expect(results.split[0] + results.split[1]).toBe(expected.split[0] + expected.split[1]);
});
