import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kindlab } from "../support/command-line.ts";
import { carelessSubmission, gradebookRows, SHIPPED_LAB } from "../support/labs.ts";
import { folderWith } from "../support/notebooks.ts";

test("a class of 30 is graded in one command", async () => {
  const teacher = folderWith();
  await kindlab(["assign", SHIPPED_LAB, "-o", "."], { cwd: teacher });
  const kinds = [
    [readFileSync(SHIPPED_LAB), 10],
    [carelessSubmission(), 8],
    [readFileSync(join(teacher, "five-mistakes.ipynb")), 0],
  ];
  const students = Array.from({ length: 30 }, (_, i) => [`student-${i + 10}`, ...kinds[i % 3]]);
  const cwd = folderWith(Object.fromEntries(students.map(([name, content]) => [`in/${name}.ipynb`, content])));

  const outcome = await kindlab(["grade", SHIPPED_LAB, "in", "-o", "out"], { cwd });
  expect(outcome.code, outcome.stderr).toBe(0);
  const rows = await gradebookRows(join(cwd, "out"), { inferSchema: true });
  expect(rows.map(({ student, score }) => [student, score])).toEqual(students.map(([name, , score]) => [name, score]));
  expect(readdirSync(join(cwd, "out", "feedback"))).toHaveLength(30);
});
