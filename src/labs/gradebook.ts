import { keepBackup } from "../../kernel-lib/io/files/keep-backup.js";
import { writeAtomically } from "../../kernel-lib/io/files/write-atomically.js";
import type { Notebook } from "../notebook/notebook.js";
import { earned, type Graded, possible } from "./grade-submission.js";
import { asPlainText, gradebookCsv, readGradebook, type Sheet, STUDENT } from "./gradebook-file.js";
import { mergeGradebooks } from "./merge-gradebooks.js";
import { gradingOf, isTest } from "./nbgrader.js";

/** Writes the results, keeping what was typed into the gradebook at `path`. It returns what to tell the teacher. */
export async function updateGradebook(path: string, all: readonly Graded[], master: Notebook): Promise<string[]> {
  const questions = master.cells.filter((cell) => gradingOf(cell).grade || gradingOf(cell).task);
  const idsOf = (cells: typeof questions): string[] =>
    cells.map((cell) => asPlainText(String(gradingOf(cell).grade_id)));
  const tests = idsOf(questions.filter(isTest));
  const manual = idsOf(questions.filter((cell) => !isTest(cell)));

  const fresh = resultsSheet(all, tests, manual);
  const earlier = await readGradebook(path);
  const merged = earlier && mergeGradebooks(fresh, earlier, manual);
  const remarks: string[] = [];
  if (merged?.replacesValues) {
    remarks.push(`Some values have changed, so the earlier gradebook is kept as ${keepBackup(path)}.`);
  }
  if (merged?.carriedOver.length) {
    remarks.push(`Not graded this time, and kept as they were: ${merged.carriedOver.join(", ")}.`);
  }
  writeAtomically(path, gradebookCsv(merged ?? fresh));
  return remarks;
}

/** One row for each student. A question that a person must mark gets an empty column. */
function resultsSheet(all: readonly Graded[], tests: readonly string[], manual: readonly string[]): Sheet {
  const rows = all.map(({ student, grade }) => {
    const points = grade.tests.map((test) => (test.failure ? 0 : test.points));
    const rules = new Set(grade.findings.map(({ rule }) => rule));
    return [
      asPlainText(student),
      ...[earned(grade), possible(grade), ...points].map(String),
      ...manual.map(() => ""),
      asPlainText([...rules].join(" ")),
      asPlainText(grade.notes.join(" ").replace(/\s+/g, " ")),
    ];
  });
  return { columns: [STUDENT, "score", "max_score", ...tests, ...manual, "findings", "notes"], rows };
}
