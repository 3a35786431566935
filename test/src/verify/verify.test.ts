import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { firstDifference } from "#dist/src/verify/compare-outputs.js";
import { kindlab } from "../../support/command-line.ts";
import { code, folderWith, ipynb } from "../../support/notebooks.ts";
import { readJson } from "../../support/reports.ts";

const DATA = "n\n1\n2\n";
const NOTEBOOK = ipynb([
  code("const least = 0;", "parameters"),
  code(
    'import { SparkSession } from "kindlab";\nconst df = await SparkSession.builder.getOrCreate().read.csv("data.csv", { header: true });',
  ),
  code("performance.now()", "varies"),
  code("// kindlab: allow unseeded\ndf.sample(0.5); void df.randomSplit([1, 1], 7);"),
  code('await df.filter(df.col("n").gt(least)).count()'),
]);

test("a run is recorded, holds, and names the cell and the input once its data changes", async () => {
  const cwd = folderWith({ "work/a.ipynb": NOTEBOOK, "work/data.csv": DATA });
  const run = await kindlab(
    ["run", "work/a.ipynb", "-p", "least=1", "--strict", "-o", "out/a.ipynb", "-o", "out/a.md"],
    { cwd },
  );
  expect(run.code, run.stderr).toBe(0);
  const sha256 = createHash("sha256").update(DATA).digest("hex");
  expect(readJson(join(cwd, "out/a.ipynb")).metadata.kindlab.run).toMatchObject({
    inputs: [{ name: "data.csv", sha256, bytes: 6 }],
    parameters: { least: "1" },
    seeds: ["randomSplit: 7"],
    versions: { Node: process.versions.node },
    engine: expect.stringMatching(/^DuckDB 1\./),
  });
  expect(readFileSync(join(cwd, "out/a.md"), "utf8")).toMatch(
    new RegExp(`## Findings\\s+> \\*\\*unseeded \\(allowed\\).*${sha256}`, "s"),
  );

  expect(await kindlab(["verify", "out/a.ipynb", "--threads", "1"], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("holds"),
  });
  writeFileSync(join(cwd, "work/data.csv"), `${DATA}3\n`);
  expect(await kindlab(["verify", "out/a.ipynb"], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/Cell 5 differs.*was: 1\n.*now: 2\n.*data\.csv has changed/s),
  });
  expect((await kindlab(["verify", "work/a.ipynb"], { cwd })).stderr).toContain("has not been run");
});

test("--strict fails on a finding that its cell does not allow", async () => {
  const cwd = folderWith({ "a.ipynb": NOTEBOOK.replace("allow unseeded", "allow fan-out"), "data.csv": DATA });
  expect(await kindlab(["run", "a.ipynb", "--strict"], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--strict fails on unseeded"),
  });
});

test.each([
  ["|3.0139779245999974E8|\n+--------------------+", "|  3.01397792460E8|\n+-----------------+", true],
  ["Wall time: 3 ms\n1", "Wall time: 9 ms\n1", true],
  ["0.1234567", "0.1234568", false],
  ["12345678901", "12345678902", false],
  ["|a--b|", "|a-b|", false],
  ["a\nb", "a", false],
])("%j and %j are the same output: %s", (a, b, isSame) => {
  const cell = (text) => ({ ...code(""), outputs: [{ output_type: "stream", name: "stdout", text }] });
  expect(firstDifference(cell(a), cell(b)) === undefined).toBe(isSame);
});
