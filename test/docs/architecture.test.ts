import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const [, table] = /^## Folders$(.*?)^## /ms.exec(readFileSync("docs/architecture.md", "utf8"));

/** Each row's folders. Only the first is written with its parent. */
const ROWS = [...table.matchAll(/^\| (`[^|]+)\|/gm)].map(([, cell]) => {
  const [first, ...others] = cell.match(/[^`,\s]+/g);
  return [first, ...others.map((name) => posix.join(posix.dirname(first), name))];
});
const rowOf = (file) => ROWS.findIndex((row) => row.some((it) => `${file}/`.startsWith(`${it}/`)));

const FILES = ["kernel-lib", "src", "data", "bench"]
  .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => `${top}/${name.replaceAll("\\", "/")}`))
  .filter((file) => file.endsWith(".ts"));

const importsOf = (file, pattern) =>
  [...readFileSync(file, "utf8").matchAll(pattern)].map(([, path]) => posix.join(file, "..", `${path}.ts`));
const AT_LOAD = /^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)\.js"/gm;
const ON_USE = /(?<!typeof )import\("(\.[^"]+)\.js"\)(?!\.[A-Z])/g;

test("every source file is in a folder of the architecture's table", () => {
  expect(FILES.filter((file) => rowOf(file) < 0)).toEqual([]);
});

test("no file imports from a row below its own", () => {
  const imports = FILES.flatMap((file) =>
    [AT_LOAD, ON_USE].flatMap((it) => importsOf(file, it).map((to) => [file, to])),
  );
  expect(imports.length).toBeGreaterThan(FILES.length);
  expect(imports.filter(([from, to]) => rowOf(to) > rowOf(from))).toEqual([]);
});

test("no files import each other in a circle", () => {
  const cleared = new Set();
  const circles = [];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push(path.slice(path.indexOf(file)));
    if (path.includes(file) || cleared.has(file) || !FILES.includes(file)) return;
    for (const next of importsOf(file, AT_LOAD)) visit(next, [...path, file]);
    cleared.add(file);
  };
  for (const file of FILES) visit(file, []);
  expect(circles).toEqual([]);
});
