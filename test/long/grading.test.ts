import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kindlab } from "../support/command-line.ts";
import { LAB_ANSWERS } from "../support/lab-answers.ts";
import { expectFairGrading, gradebookRows, handoutOf, shippedLab, submissionTo } from "../support/labs.ts";
import { folderWith } from "../support/notebooks.ts";

test.each(readdirSync("notebooks/labs").filter((name) => name.endsWith(".ipynb")))(
  "%s passes right answers, however they are reached, and fails wrong ones",
  (file) => expectFairGrading(file.replace(".ipynb", "")),
);

test("a class of 30 is graded in one command", async () => {
  const lab = "five-mistakes";
  const kinds = [
    [submissionTo(lab), 10],
    [submissionTo(lab, LAB_ANSWERS[lab].submissions.wrong.answers), 2],
    [handoutOf(lab), 0],
  ];
  const students = Array.from({ length: 30 }, (_, i) => [`student-${i + 10}`, ...kinds[i % 3]]);
  const cwd = folderWith(Object.fromEntries(students.map(([name, content]) => [`in/${name}.ipynb`, content])));

  const outcome = await kindlab(["grade", shippedLab(lab), "in", "-o", "out"], { cwd });
  expect(outcome.code, outcome.stderr).toBe(0);
  const rows = await gradebookRows(join(cwd, "out"), { inferSchema: true });
  expect(rows.map(({ student, score }) => [student, score])).toEqual(students.map(([name, , score]) => [name, score]));
  expect(readdirSync(join(cwd, "out", "feedback"))).toHaveLength(30);
  expect(outcome.stderr).toContain("20 answers to mark");
});
