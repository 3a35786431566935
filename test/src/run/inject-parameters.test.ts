import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseNotebook } from "#dist/src/notebook/parse-notebook.js";
import { injectParameters } from "#dist/src/run/parameters/inject-parameters.js";
import { literalReadings } from "#dist/src/run/parameters/literal-readings.js";
import { code, ipynb } from "../../support/notebooks.js";

function injected(source: string, values: Record<string, string>): string {
  const notebook = parseNotebook(ipynb([code(source, "parameters")]), "a.ipynb");
  return injectParameters(notebook, new Map(Object.entries(values)), "a.ipynb").cells[1].source.replace(/.*\n/, "");
}

test.each([
  ['const x = "a";', "007", 'const x: string = "007";'],
  ["const x = `a`;", "true", 'const x: string = "true";'],
  ['const x = "a";', "", 'const x: string = "";'],
  ['const x = "a";', '"q"', 'const x: string = "\\"q\\"";'],
  ["let x = 1_000;", "007", "let x: number = 7;"],
  ["export const x = -1;", "-.5e1", "const x: number = -5;"],
  ["const x = false;", "True", "const x = true as boolean;"],
  ["const x = 1n;", "9007199254740993", "const x = 9007199254740993n as bigint;"],
  ["const x = [1];", "[]", "const x = [] as number[];"],
  ["const x = [];", '["a"]', 'const x = ["a"] as any[];'],
  ["const x = { a: 1 };", '{"a":2}', 'const x = { "a": 2 } as { a: number; };'],
  [
    "const x: Record<string, number> = {};",
    '{"__proto__":1}',
    'const x = { ["__proto__"]: 1 } as Record<string, number>;',
  ],
  ['type M = "a" | "b";\nconst x: M = "a";', "b", 'const x = "b" as M;'],
  ['const x = "a" as "a" | "b";', "b", 'const x = "b" as "a" | "b";'],
  ["const x: string | null = null;", "5", 'const x = "5" as string | null;'],
  ["let x: number | undefined;", "5", "let x = 5 as number | undefined;"],
  ["const x = new Date(0);", "2024-02-29", 'const x = new Date("2024-02-29") as Date;'],
  ["const x = fromAnotherCell;", "007", 'const x = "007" as any;'],
  ["const x = null;", "7", "const x = 7 as any;"],
  ['const x: string = await dataset("a");', "7", 'const x: string = "7";'],
])("%s given %j", (source, value, expected) => {
  expect(injected(source, { x: value })).toBe(expected);
});

test.each([
  ["const x = 1;", "ten", 'takes a number, and was given "ten"'],
  ["const x = 1;", "", "takes a number"],
  ["const x = 1;", "1 + 1", "takes a number"],
  ["const x = 1;", "9007199254740993", "takes a number"],
  ["const x = true;", "1", "takes true or false"],
  ["const x = [1];", '["a"]', "takes JSON of the type number[]"],
  ["const x = { a: 1 };", '{"b":1}', "takes JSON of the type { a: number; }"],
  ['const x: "a" | "b" = "a";', "c", 'takes a value of the type "a" | "b"'],
  ["const x = new Date(0);", "2023-02-30", "takes a date"],
])("%s refuses %j", (source, value, message) => {
  expect(() => injected(source, { x: value })).toThrow(`\`x\` ${message}`);
});

test("any text arrives as the same text", () => {
  const arrives = (text: string): boolean =>
    literalReadings(text, { isUntyped: false }).some((literal) => runInNewContext(`(${literal})`) === text);
  fc.assert(fc.property(fc.oneof(fc.string(), fc.string({ unit: "binary" })), arrives), { seed: 1 });
});

test("what is derived from a parameter follows it, and nothing else runs twice", () => {
  const source = [
    "const rows = 1, other = 2;",
    "const early = twice();",
    "const options = { rows };",
    "const { rows: copy } = options;",
    "const shadow = [1].map((rows) => rows), field = { rows: 3 }.rows;",
    "console.log(other);",
    "function twice() { return rows * 2; }",
  ];
  expect(injected(source.join("\n"), { rows: "5" }).split("\n")).toEqual([
    "const rows: number = 5;",
    source[1],
    source[2],
    source[3],
    source[6],
  ]);
});

test("an unknown parameter names the nearest and the known", () => {
  expect(() => injected("const rows = 1, seed = 2;", { rwos: "1" })).toThrow(
    "Unknown parameter `rwos` for a.ipynb. Did you mean `rows`?\nIts parameters are: rows, seed.",
  );
  expect(() => injectParameters(parseNotebook(ipynb([code("const a = 1")]), "a"), new Map([["a", "1"]]), "a")).toThrow(
    "no code cell tagged `parameters`",
  );
});

test("a second run replaces the injected cell", () => {
  const notebook = parseNotebook(ipynb([code("const a = 1;", "parameters"), code("a")]), "a");
  const { cells } = injectParameters(
    injectParameters(notebook, new Map([["a", "2"]]), "a"),
    new Map([["a", "3"]]),
    "a",
  );
  expect(cells.map((cell) => cell.metadata.tags)).toEqual([["parameters"], ["injected-parameters"], []]);
  expect(cells[1].source).toContain("= 3;");
});
