import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { VEGA_LITE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { firstDifference } from "#dist/src/verify/compare-outputs.js";
import { showingAssignment } from "#dist/src/verify/show-assignment.js";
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
  ["PCA_f7e2ed6f4b9c__output", "PCA_fdd981773be6__output", true],
  ["0.1234567", "0.1234568", false],
  ["12345678901", "12345678902", false],
  ["|a--b|", "|a-b|", false],
  ["a\nb", "a", false],
])("%j and %j are the same output: %s", (a, b, isSame) => {
  const cell = (text) => ({ ...code(""), outputs: [{ output_type: "stream", name: "stdout", text }] });
  expect(firstDifference(cell(a), cell(b)) === undefined).toBe(isSame);
});

const FIELD =
  "StructField {\n name: 'a {',\n dataType: AtomicType { kind: 'long' },\n nullable: true,\n metadata: {}\n}";
const DESCRIBED = "StructField('a {', LongType(), true)";

test.each([
  [`Fields: [ ${FIELD}, ${FIELD} ] 2`, `Fields: [ ${DESCRIBED}, ${DESCRIBED} ] 2`, true],
  [`Fields: [ ${FIELD} ] 2`, `Fields: [ ${DESCRIBED} ] 3`, false],
  [`[ ${FIELD} ]`, `[ ${DESCRIBED}, ${DESCRIBED} ]`, false],
  [FIELD, DESCRIBED.replace("Long", "Integer"), false],
  ["<ref *1> SparkSession { conf: RuntimeConfig {} }\n7 rows", "SparkSession on 2 threads\n7 rows", true],
  ["Column { syntax: {} }\n7 rows", "Column<'a'>\n8 rows", false],
  ["Shop { sales: 1 }", "Shop { sales: 2 }", false],
])("an older version's %j and %j have the same values: %s", (was, now, isSame) => {
  const cell = (text) => ({ ...code(""), outputs: [{ output_type: "stream", name: "stdout", text }] });
  expect(firstDifference(cell(was), cell(now), "values") === undefined).toBe(isSame);
});

const DEPTH = "maxDepth: a whole number (default: 5)";
const WEIGHT = "weightCol: a column's name (undefined)";

test.each([
  [`cacheNodeIds: true or false (default: false)\n${DEPTH}\n${WEIGHT}\n7 rows`, true],
  [`${DEPTH.replace("5", "6")}\n7 rows`, false],
  [`${DEPTH}\n${WEIGHT.replace("undefined", "current: 'w'")}\n7 rows`, false],
  [`${WEIGHT}\n7 rows`, false],
  [`${DEPTH}\n${WEIGHT}\n8 rows`, false],
  [`${DEPTH}\n7 rows\n${WEIGHT}`, false],
])("an older version's list of parameters holds against %j: %s", (now, isSame) => {
  const cell = (source, text) => ({ ...code(source), outputs: [{ output_type: "stream", name: "stdout", text }] });
  const holds = (source, strictness) =>
    firstDifference(cell(source, `${DEPTH}\n7 rows`), cell(source, now), strictness) === undefined;
  expect(holds("console.log(tree.explainParams())", "values")).toBe(isSame);
  expect(holds("console.log(tree.explainParams())", "presentation")).toBe(false);
  expect(holds("console.log(text)", "values")).toBe(false);
});

test("a chart of this version must look the same, and an older one need only have the same rows", () => {
  const chart = (mark, field) => {
    const spec = { layer: [{ mark, data: { values: [{ [field]: 1 }] } }] };
    return { ...code(""), outputs: [{ output_type: "display_data", data: { [VEGA_LITE_MIME]: spec } }] };
  };
  expect(firstDifference(chart("bar", "x"), chart("line", "y"), "values")).toBeUndefined();
  expect(firstDifference(chart("bar", "x"), chart("line", "x"), "presentation")).toBeDefined();
});

test.each([
  ["n = 1", ";[(n = 1)][0]"],
  ["let n\n[a, b] = await pair(); // both", "let n\n;[([a, b] = await pair())][0]; // both"],
  ["n++", ";[(n++)][0]"],
  ["n == 1", "n == 1"],
  ["%%sql\nSET x = 1", "%%sql\nSET x = 1"],
])("an older version's %j is run again as %j", (source, expected) => {
  expect(showingAssignment(source)).toBe(expected);
});

test("the value that an older version showed for an assignment must still hold", async () => {
  const result = { output_type: "execute_result", execution_count: 1, data: { "text/plain": "3" }, metadata: {} };
  const cwd = folderWith({ "a.ipynb": ipynb([{ ...code("let n = 1;\nn += 1;"), outputs: [result] }]) });
  expect(await kindlab(["verify", "a.ipynb"], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/was: 3\n.*now: 2/),
  });
});
