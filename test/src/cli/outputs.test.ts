import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kindlab } from "../../support/command-line.ts";
import { code, folderWith, ipynb } from "../../support/notebooks.ts";

test("a run keeps a copy of a file that no run wrote, and replaces its own outputs", async () => {
  const cwd = folderWith({ "a.ipynb": ipynb([code("1")]), "mine.ipynb": ipynb([code("2")]), "in.csv": "a,b" });
  for (const _ of [1, 2]) await kindlab(["run", "a.ipynb", "-o", "mine.ipynb", "--results", "in.csv"], { cwd });
  expect(readdirSync(cwd).filter((name) => name.endsWith(".bak"))).toEqual(["in.csv.bak", "mine.ipynb.bak"]);
  expect(readFileSync(join(cwd, "in.csv.bak"), "utf8")).toBe("a,b");
});
