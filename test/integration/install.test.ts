import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { REPORTS } from "#dist/bench/agreement.js";
import { npm, tslabCommand } from "#dist/bench/peer-node.js";
import { VEGA_LITE_MIME } from "#dist/kernel-lib/display/mime.js";
import { code, ipynb } from "../support/notebooks.ts";

const root = mkdtempSync(join(tmpdir(), "kindlab install-"));
const fromTarball = join(root, "from tarball");
afterAll(() => rmSync(root, { recursive: true, force: true }));

function install(source, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  npm(["install", source], folder);
}

function run(cwd, ...args) {
  const env = {
    ...process.env,
    KINDLAB_DATA: "",
    KINDLAB_CACHE: join(root, "cache"),
    JUPYTER_PATH: join(root, "jupyter"),
  };
  execFileSync(process.execPath, [join(cwd, "node_modules/.bin/kindlab"), "run", ...args], { cwd, env, stdio: "pipe" });
}

function expectToRunReport(cwd) {
  cpSync(join(cwd, "node_modules/kindlab/notebooks/retail-chain.ipynb"), join(cwd, "report.ipynb"));
  run(cwd, "report.ipynb", "--results", "r.json");
  expect(JSON.parse(readFileSync(join(cwd, "r.json"), "utf8")).forestR2).toBeGreaterThan(0);
  expect(existsSync(join(cwd, "output", "holiday-weeks.png"))).toBe(true);
}

beforeAll(() => {
  const tarball = npm(["pack", "--pack-destination", root]).trim().split("\n").at(-1);
  install(join(root, tarball), fromTarball);
  const spec = { argv: tslabCommand(), display_name: "TypeScript", language: "typescript" };
  mkdirSync(join(root, "jupyter/kernels/tslab"), { recursive: true });
  writeFileSync(join(root, "jupyter/kernels/tslab/kernel.json"), JSON.stringify(spec));
});

test("the tarball installs into an empty folder, and runs a report there", () => {
  expectToRunReport(fromTarball);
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

const IMPORT =
  'import { F, SparkSession } from "kindlab";\nimport { KMeans } from "kindlab/ml";\nconst spark = SparkSession.builder.getOrCreate();';

function inTslab(...sources) {
  writeFileSync(join(fromTarball, "in.ipynb"), ipynb(sources.map((source) => code(source))));
  run(fromTarball, "in.ipynb", "--kernel", "tslab", "-o", "out.ipynb");
  return JSON.parse(readFileSync(join(fromTarball, "out.ipynb"), "utf8")).cells.flatMap((cell) => cell.outputs);
}

test("stock tslab imports the library, and shows a table and a chart", () => {
  const [table, chart] = inTslab(
    IMPORT,
    'await spark.range(4).agg(F.sum("id")).show();',
    'await spark.range(4).plot.hist({ x: "id" }).show();',
  );
  expect(String(table.data["text/html"])).toContain(">6</td>");
  expect(Object.keys(chart.data)).toContain(VEGA_LITE_MIME);
});

test("stock tslab knows the library's types", () => {
  expect(() => inTslab(IMPORT, 'new KMeans({ k: "three" });')).toThrow(/not assignable to type 'number'/);
});

test.each(REPORTS)("stock tslab runs %s, with its tables and charts", (name) => {
  cpSync(join(fromTarball, `node_modules/kindlab/notebooks/${name}.ipynb`), join(fromTarball, "report.ipynb"));
  run(fromTarball, "report.ipynb", "--kernel", "tslab", "-o", "out.html");
  expect(readFileSync(join(fromTarball, "out.html"), "utf8")).toMatch(/class="kindlab-table.*<figure/s);
});
