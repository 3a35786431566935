import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CellCompiler } from "#dist/src/kernel/compiler/cell-compiler.js";
import { folderWith } from "../../support/notebooks.ts";

/** The error of the last cell, in a new kernel's compiler. */
function errorOf(folder, ...cells) {
  const compiler = new CellCompiler(folder, join(folder, "cache"));
  return cells.map((source) => compiler.compile(source)).at(-1).error?.ename;
}

test("a cell that has passed is checked again when a cell before it changes, and its text is not kept", () => {
  const folder = folderWith();
  const cells = ["const secret = 1;", "const copy = secret;", "copy.toFixed();"];
  expect(errorOf(folder, ...cells)).toBeUndefined();
  const file = join(folder, "cache", "passed-checks.jsonl");
  expect(readFileSync(file, "utf8")).toMatch(/^(\["[\da-f]{32}",\{.*\n){3}$/);
  expect(readFileSync(file, "utf8")).not.toContain("secret");
  expect(errorOf(folder, ...cells, "copy.trim();")).toBe("TypeCheckError");
  expect(errorOf(folder, ...cells.with(0, 'const secret = "1";'))).toBe("TypeCheckError");
  appendFileSync(file, "damaged\n");
  expect(errorOf(folder, ...cells)).toBeUndefined();
});

test("a cell that rests on a file is checked every time", () => {
  const folder = folderWith({ "value.ts": "export const value = 1;" });
  const cells = ['import { value } from "./value.ts";', "value.toFixed();"];
  expect(errorOf(folder, ...cells)).toBeUndefined();
  writeFileSync(join(folder, "value.ts"), 'export const value = "one";');
  expect(errorOf(folder, ...cells)).toBe("TypeCheckError");
});
