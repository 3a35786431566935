import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answersIn } from "#dist/src/labs/answers.js";
import { readMaster } from "#dist/src/labs/nbgrader.js";
import { readResults } from "#dist/src/labs/records.js";
import { readNotebook } from "#dist/src/notebook/read-notebook.js";
import { gradedClass } from "../support/graded-class.ts";

const STORED = "test/released/stored/marks-1";

function stored() {
  const lab = gradedClass();
  cpSync(join(STORED, "graded"), lab.folder, { recursive: true });
  return lab;
}

test("a graded folder of version 1 gives its totals, feedback and flags", async () => {
  const lab = stored();
  expect(await lab.mark()).toContain("002, order: The answer has changed since it was marked.");
  expect(await lab.rows("gradebook.csv")).toMatchObject([
    { student: "002", score: "0", order: "0", total_score: "0.5" },
    { student: "001", score: "2", order: "2.5", total_score: "4.5" },
  ]);
  expect(lab.read("feedback/001.html")).toMatch(/4.5 of 5 points.*No, it commutes\..*Right, and brief\./s);
  expect(lab.read("feedback/002.html")).toMatch(/The sum should be 3\..*That is a product\./s);
});

test("an answer has the digest that it had, so grading again flags no mark by mistake", () => {
  const digests = (answers) => answers.map(({ digest }) => digest);
  const master = readMaster(join(STORED, "master.ipynb"));
  const { students } = readResults(join(STORED, "graded"));
  expect(students).toHaveLength(2);
  for (const { student, grade } of students) {
    const submission = readNotebook(join(STORED, `submitted/${student}.ipynb`));
    expect(digests(answersIn(submission, master))).toEqual(digests(grade.answers));
  }
});

test.each([
  ["records/results.json", '"version": 1', '"version": 2', /newer kindlab/],
  ["records/last-written.json", '"version": 1', '"version": 2', /newer kindlab/],
  ["marks.csv", "v1-", "v2-", /newer kindlab/],
  ["records/results.json", "{", "", /is damaged/],
])("%s is refused with %s changed to '%s'", async (file, was, now, message) => {
  const lab = stored();
  lab.write(file, lab.read(file).replace(was, now));
  await expect(lab.mark()).rejects.toThrow(message);
});
