import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith } from "../../support/notebooks.ts";

const SCRIPT = fileURLToPath(new URL("../../../src/setup/remove-stale-output.js", import.meta.url));
const CURRENT = [
  "dist/src/a.js",
  "dist/src/a.d.ts",
  "dist/src/b.cjs",
  "dist/src/b.d.cts",
  "dist/.tsbuildinfo",
  "dist/packed/a.js",
];
const STALE = ["dist/src/b.js", "dist/src/c.d.cts", "dist/moved/a.js", "dist/moved/a.d.ts"];

function builtFilesLeft(sources: string[]): string[] {
  const cwd = folderWith(Object.fromEntries([...sources, ...CURRENT, ...STALE].map((path) => [path, ""])));
  execFileSync(process.execPath, [SCRIPT], { cwd });
  return [...CURRENT, ...STALE, "dist/moved"].filter((path) => existsSync(join(cwd, path)));
}

test("a build keeps only what has a source", () => {
  expect(builtFilesLeft(["tsconfig.json", "src/a.ts", "src/b.cts"])).toEqual(CURRENT);
});

test("an installed package is left alone", () => {
  expect(builtFilesLeft([])).toEqual([...CURRENT, ...STALE, "dist/moved"]);
});
