import { join } from "node:path";
import { expect, test } from "vitest";
import { toIpynb } from "#dist/src/export/to-ipynb.js";
import { parseNotebook } from "#dist/src/notebook/parse-notebook.js";
import { readNotebook } from "#dist/src/notebook/read-notebook.js";
import { code, folderWith, ipynb, text } from "../../support/notebooks.js";

test.each([
  ["", "is empty"],
  ['{\n "cells": [\n  oops]}', 'is not valid JSON: unexpected "o" at line 3, column 3'],
  ['{"cells": [1,]}', 'is not valid JSON: unexpected "]" at line 1, column 14'],
  ['{"cells": []} x', 'is not valid JSON: unexpected "x" at line 1, column 15'],
  ['{\n "cells": [{"sou', "is not valid JSON: it ends too soon, at line 2, column 17"],
  ["{\n<<<<<<< HEAD\n}", "holds the markers of a merge conflict"],
  ["<!DOCTYPE html><html>", "is a web page"],
  ["null", "is JSON, but not a notebook"],
  ['{"name": "a package"}', "is JSON, but not a notebook"],
  ['{"nbformat": 3, "worksheets": []}', "is in nbformat 3"],
  ['{"cells": [null]}', "is broken: cell 1 is not an object"],
  [ipynb([text("a"), { cell_type: "code", source: 1 }]), 'is broken: cell 2 has no "source" text'],
  [ipynb([{ cell_type: "heading", source: "" }]), 'is broken: cell 1 has the cell_type "heading"'],
  [ipynb([{ ...code(""), metadata: { tags: "a" } }]), "is broken: cell 1 has tags that are not a list"],
])("%j is refused", (content, reason) => {
  expect(() => parseNotebook(content, "a.ipynb")).toThrow(`a.ipynb ${reason}`);
});

test.each(["utf8", "utf16le"] as const)("a byte-order mark is understood in %s", (encoding) => {
  const folder = folderWith({ "a.ipynb": Buffer.from(`\uFEFF${ipynb([text("Việt")])}`, encoding) });
  expect(readNotebook(join(folder, "a.ipynb")).cells[0].source).toBe("Việt");
});

test("a missing notebook gets its nearest neighbour, and a folder is named as one", () => {
  const folder = folderWith({ "sales.ipynb": "" });
  expect(() => readNotebook(join(folder, "slaes.ipynb"))).toThrow("Did you mean `sales.ipynb`?");
  expect(() => readNotebook(folder)).toThrow("is a folder");
});

test("cells get valid, distinct ids, and keep those they had", () => {
  const cells = [undefined, "cell-1", "cell-1", "not valid!"].map((id) => ({ ...text(""), id }));
  const ids = parseNotebook(ipynb(cells), "a").cells.map((cell) => cell.id);
  expect(ids).toEqual(["cell-1-1", "cell-1", "cell-3", "cell-4"]);
});

test("a notebook survives being saved and read", () => {
  const outputs = [
    { output_type: "stream", name: "stdout", text: "a\n\nb" },
    { output_type: "display_data", metadata: {}, data: { "text/plain": "x\ny\n", "application/json": ["a", "b"] } },
  ];
  const notebook = parseNotebook(ipynb([text("# A\r\nb"), { ...code("1;\n2;"), outputs }], { title: "T" }), "a");
  expect(parseNotebook(toIpynb(notebook), "a")).toEqual(notebook);
});
