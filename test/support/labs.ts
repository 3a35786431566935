import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SparkSession } from "kindlab";
import { expect } from "vitest";
import { toIpynb } from "#dist/src/export/to-ipynb.js";
import { readMaster } from "#dist/src/labs/nbgrader.js";
import { studentCopy } from "#dist/src/labs/student-copy.js";
import { kindlab } from "./command-line.ts";
import { LAB_ANSWERS } from "./lab-answers.ts";
import { code, folderWith } from "./notebooks.ts";

export const shippedLab = (name: string): string => resolve(`notebooks/labs/${name}.ipynb`);

export const graded = (source, nbgrader) => ({ ...code(source), metadata: { nbgrader } });

/** A shipped lab's handout, with these answers by grade_id, and the master's for the rest. */
export function submissionTo(lab: string, answers: Record<string, string> = {}): string {
  const master = readMaster(shippedLab(lab));
  const handout = studentCopy(master);
  for (const [i, cell] of handout.cells.entries()) {
    const { grade_id: id, solution } = cell.metadata.nbgrader ?? {};
    const mastersAnswer = master.cells[i].source.replace(/=== BEGIN MARK SCHEME.*/s, "");
    if (solution) cell.source = answers[id] ?? mastersAnswer.replace(/^.*(BEGIN|END) SOLUTION.*\n?/gm, "");
  }
  return toIpynb(handout);
}

export const handoutOf = (lab: string): string => toIpynb(studentCopy(readMaster(shippedLab(lab))));

export async function gradebookRows(folder: string, options = {}) {
  const spark = SparkSession.builder.getOrCreate();
  const gradebook = await spark.read.csv(join(folder, "gradebook.csv"), { header: true, ...options });
  return gradebook.collect();
}

/** Grades a shipped lab's right, differently right, wrong and untouched submissions, and checks the tests that each fails. */
export async function expectFairGrading(lab: string, isChosen = (_student: string) => true): Promise<string> {
  const { worth, byTests, submissions } = LAB_ANSWERS[lab];
  const chosen = Object.entries({ right: { answers: {}, fails: [] }, ...submissions }).filter(([name]) =>
    isChosen(name),
  );
  const files = chosen.map(([name, { answers }]) => [`in/${name}.ipynb`, submissionTo(lab, answers)]);
  const cwd = folderWith({ ...Object.fromEntries(files), "in/untouched.ipynb": handoutOf(lab) });
  const outcome = await kindlab(["grade", shippedLab(lab), "in", "-o", "out", "--timeout", "300"], { cwd });
  expect(outcome.code, outcome.stderr).toBe(0);

  const out = join(cwd, "out");
  const { students } = JSON.parse(readFileSync(join(out, "records/results.json"), "utf8"));
  for (const [name, { fails }] of chosen) {
    const { tests, notes } = students.find(({ student }) => student === name).grade;
    const failed = tests.filter(({ failure }) => failure);
    const expected = [name, fails.map((id) => `${id}-test`), []];
    expect.soft([name, failed.map(({ id }) => id), notes], JSON.stringify(failed)).toEqual(expected);
  }
  const rows = await gradebookRows(out, { inferSchema: true });
  expect(rows.find(({ student }) => student === "untouched")).toMatchObject({ total_score: 0, marking: null });
  expect(rows.map((row) => [row.max_score, row.max_total_score])).toEqual(rows.map(() => [byTests, worth]));
  expect(readFileSync(shippedLab(lab), "utf8")).toContain(`worth ${worth} points`);
  expect(outcome.stderr).toContain(`untouched: 0 of ${worth}`);
  return out;
}
