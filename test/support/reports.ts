import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { disagreements } from "#dist/bench/agreement.js";
import { kindlab } from "./command-line.ts";
import { folderWith } from "./notebooks.ts";

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** What the report's script in bench/pyspark printed with KINDLAB_THREADS=1. */
export const sparkResults = (name) => readJson(new URL(`../notebooks/${name}.recorded.json`, import.meta.url));

/** A folder with a copy of the notebooks, so that what they write stays out of the clone. */
export function withNotebooks() {
  const cwd = folderWith();
  cpSync("notebooks", join(cwd, "notebooks"), { recursive: true, filter: (path) => !path.endsWith("output") });
  return cwd;
}

/** Runs a report's notebook as it is shipped, and gives its results and its folder. */
export async function runReport(name, args, env = {}) {
  const cwd = withNotebooks();
  const outcome = await kindlab(
    ["run", `notebooks/${name}.ipynb`, ...args, "--results", "r.json", "-o", "r.html", "-o", "r.ipynb"],
    { cwd, env },
  );
  expect(outcome.code, outcome.stderr).toBe(0);
  return { cwd, stderr: outcome.stderr, results: readJson(join(cwd, "r.json")) };
}

export async function expectSparksResults(name, args, env = {}) {
  const run = await runReport(name, args, env);
  expect(run.stderr).not.toContain("stand-in");
  expect(disagreements(name, run.results, sparkResults(name))).toEqual([]);
  return run;
}
