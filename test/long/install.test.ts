import { execFileSync } from "node:child_process";
import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { REPORTS } from "#dist/bench/agreement.js";
import { expectToRunReport, fromTarball, install, root, run } from "../support/installed.ts";
import { code, ipynb } from "../support/notebooks.ts";
import { tfjsSurface } from "../support/tfjs-surface.ts";

const MOST_MEGABYTES = 400;

/** A small file takes a whole block of the disk, and a compressed disk may take less than a file's size. */
function megabytesIn(folder: string): number {
  const sizes = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => {
    const { size, blocks } = lstatSync(join(folder, name));
    return Math.max(size, blocks * 512);
  });
  return sizes.reduce((sum, size) => sum + size, 0) / 1e6;
}

/** Runs cells in the plain install, and gives what they record. */
function recordedBy(...cells: string[]): object {
  writeFileSync(join(fromTarball, "cells.ipynb"), ipynb(cells.map((cell) => code(cell))));
  run(fromTarball, "cells.ipynb", "--results", "cells.json");
  return JSON.parse(readFileSync(join(fromTarball, "cells.json"), "utf8"));
}

test(`a plain install takes less than ${MOST_MEGABYTES} MB`, async ({ annotate }) => {
  const megabytes = megabytesIn(join(fromTarball, "node_modules"));
  await annotate(`${megabytes.toFixed(0)} MB`);
  expect(megabytes).toBeLessThan(MOST_MEGABYTES);
});

test("a plain install has all of tfjs, without its package", () => {
  expect(existsSync(join(fromTarball, "node_modules/@tensorflow/tfjs"))).toBe(false);
  const packed = join(fromTarball, "node_modules/kindlab/dist/packed/@tensorflow/tfjs");
  expect(tfjsSurface(packed)).toEqual(tfjsSurface("@tensorflow/tfjs"));
});

test("tensorflow() computes and trains in a plain install", () => {
  const results = recordedBy(`
    import { record, SparkSession, tensorflow } from "kindlab";
    const tf = await tensorflow();
    record("backend", tf.getBackend());
    record("slope", tf.grad((x) => x.square().sum())(tf.tensor([3])).arraySync());
    const rows = SparkSession.builder.getOrCreate().range(8).selectExpr("id / 8 AS x", "id / 4 AS y");
    const network = tf.sequential({ layers: [tf.layers.dense({ inputShape: [1], units: 1, useBias: false })] });
    network.compile({ optimizer: tf.train.sgd(1), loss: "meanSquaredError" });
    await network.fitDataset(await rows.toDataset({ features: "x", label: "y" }), { epochs: 30, verbose: 0 });
    record("weight", network.getWeights()[0].dataSync()[0]);`);
  expect(results).toEqual({ backend: "wasm", slope: [6], weight: expect.closeTo(2, 4) });
});

test("a cell that imports @tensorflow/tfjs in a plain install gets the same tfjs, with its types", () => {
  const results = recordedBy(`
    import * as tf from "@tensorflow/tfjs";
    import { record, tensorflow } from "kindlab";
    const ours = await tensorflow();
    const network: tf.Sequential = tf.sequential();
    record("sum", tf.tensor1d([1, 2]).sum().arraySync());
    record("isShared", [network instanceof ours.Sequential, require("@tensorflow/tfjs") === ours]);`);
  expect(results).toEqual({ sum: 3, isShared: [true, true] });
  const mistake = 'import * as tf from "@tensorflow/tfjs";\ntf.layers.dense({ units: "one" });';
  expect(() => recordedBy(mistake)).toThrow(/not assignable to type 'number'/);
});

test("a git URL installs into an empty folder, and runs a report there", () => {
  // A repository of the files as they are now, so that changes are tested before they are committed.
  const repository = join(root, "repository");
  const files = execFileSync("git", ["ls-files", "-coz", "--exclude-standard"], { encoding: "utf8" }).split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    [...identity, "commit", "-qm", "All"],
  ])
    execFileSync("git", args, { cwd: repository });
  install(`git+${pathToFileURL(repository)}`, join(root, "from git"));
  expectToRunReport(join(root, "from git"));
});

test.each(REPORTS)("stock tslab runs %s, with its tables and charts", (name) => {
  cpSync(join(fromTarball, `node_modules/kindlab/notebooks/${name}.ipynb`), join(fromTarball, "report.ipynb"));
  run(fromTarball, "report.ipynb", "--kernel", "tslab", "-o", "out.html");
  expect(readFileSync(join(fromTarball, "out.html"), "utf8")).toMatch(/class="kindlab-table.*<figure/s);
});
