import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { kindlab } from "../support/command-line.ts";
import { folderWith } from "../support/notebooks.ts";
import { readJson } from "../support/reports.ts";

test("a class of 30 is graded in one command", async () => {
  const master = resolve("notebooks/labs/five-mistakes.ipynb");
  const teacher = folderWith();
  await kindlab(["assign", master, "-o", "."], { cwd: teacher });
  const careless = readJson(master);
  careless.cells.find(({ id }) => id === "rows").source = "const known = orders.na.drop();";
  const kinds = [
    [readFileSync(master), 10],
    [JSON.stringify(careless), 8],
    [readFileSync(join(teacher, "five-mistakes.ipynb")), 0],
  ];
  const students = Array.from({ length: 30 }, (_, i) => [`student-${i + 10}`, ...kinds[i % 3]]);
  const cwd = folderWith(Object.fromEntries(students.map(([name, content]) => [`in/${name}.ipynb`, content])));

  const outcome = await kindlab(["grade", master, "in", "-o", "out"], { cwd });
  expect(outcome.code, outcome.stderr).toBe(0);
  const book = await SparkSession.builder
    .getOrCreate()
    .read.csv(join(cwd, "out", "gradebook.csv"), { header: true, inferSchema: true });
  expect((await book.collect()).map(({ student, score }) => [student, score])).toEqual(
    students.map(([name, , score]) => [name, score]),
  );
  expect(readdirSync(join(cwd, "out", "feedback"))).toHaveLength(30);
});
