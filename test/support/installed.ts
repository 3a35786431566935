import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { npm, tslabCommand } from "#dist/bench/peer-node.js";

// A test file that imports this gets a project with the packed tarball installed, and a kernelspec for stock tslab.

export const root = mkdtempSync(join(tmpdir(), "kindlab install-"));
export const fromTarball = join(root, "from tarball");
afterAll(() => rmSync(root, { recursive: true, force: true }));

export function install(source, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  npm(["install", source], folder);
}

export function run(cwd, ...args) {
  const env = {
    ...process.env,
    KINDLAB_DATA: "",
    KINDLAB_CACHE: join(root, "cache"),
    JUPYTER_PATH: join(root, "jupyter"),
  };
  execFileSync(process.execPath, [join(cwd, "node_modules/.bin/kindlab"), "run", ...args], { cwd, env, stdio: "pipe" });
}

export function expectToRunReport(cwd) {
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
