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

test.each([
  'import { value } from "./value.ts";',
  'const clean = "a`b".replace(/`/g, ""); const { value } = await import("./value.ts");',
  'let value!: typeof import("./value.ts").value;',
])("a cell that rests on a file is checked every time: %s", (first) => {
  const folder = folderWith({ "value.ts": "export const value = 1;" });
  const cells = [first, "value.toFixed();"];
  expect(errorOf(folder, ...cells)).toBeUndefined();
  writeFileSync(join(folder, "value.ts"), 'export const value = "one";');
  expect(errorOf(folder, ...cells)).toBe("TypeCheckError");
});

test("a cell that skips its check keeps its guards", () => {
  const folder = folderWith();
  const compile = () =>
    new CellCompiler(folder, join(folder, "cache")).compile("const and = (a, b) => a && b;").cell.body;
  const checked = compile();
  expect(checked).toContain("a.and(b)");
  expect(compile()).toBe(checked);
});

/** Each cell's error when all are sent at once, as by `kindlab run`. */
async function errorsAhead(...cells) {
  const folder = folderWith();
  const compiler = new CellCompiler(folder, join(folder, "cache"));
  await compiler.lookAhead(cells);
  return cells.map((source) => compiler.compile(source).error?.evalue);
}

test.each([
  [["const a = 1;", "const b = a + 1;", "b.trim();", "const c = b.toFixed();"], [2]],
  [["answer + 1;", "declare global { var answer: number }", "answer + 1;"], [0]],
  [["const a = 1;", 'const a = "one";', "a.trim();", "a.toFixed();"], [3]],
  [["console.log(performance.now());", "console.group(); performance.mark('x');", "console.lgo(1);"], [2]],
  [["const start = performance.now();", "start.trim();"], [1]],
])("cells that are checked together fail as they do one by one: %j", async (cells, failing) => {
  const folder = folderWith();
  const compiler = new CellCompiler(folder, join(folder, "cache"));
  const oneByOne = cells.map((source) => compiler.compile(source).error?.evalue);
  expect(oneByOne.flatMap((error, i) => (error ? [i] : []))).toEqual(failing);
  expect(await errorsAhead(...cells)).toEqual(oneByOne);
});
