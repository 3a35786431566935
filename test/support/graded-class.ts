import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { answersIn } from "#dist/src/labs/answers.js";
import { addResults, updateFolder } from "#dist/src/labs/graded-folder.js";
import { questionsOf } from "#dist/src/labs/questions.js";
import { csvOf, readSheet } from "#dist/src/labs/sheet.js";
import { terminalSummary } from "#dist/src/labs/terminal-summary.js";
import { captureOutput } from "./capture-output.ts";
import { graded } from "./labs.ts";
import { folderWith, text } from "./notebooks.ts";

const written = (source, nbgrader) => ({ ...text(source), metadata: { nbgrader } });

export const MASTER = {
  metadata: {},
  cells: [
    text("## Add\nMake `sum`."),
    graded("const sum = 1 + 1; // secret", { grade_id: "add", solution: true }),
    graded("sum;\n// BEGIN HIDDEN TESTS\nassertEqual(sum, 2); // secret\n// END HIDDEN TESTS", {
      grade_id: "sum",
      grade: true,
      locked: true,
      points: 2,
    }),
    text("## Why?"),
    written("A secret reason.", { grade_id: "essay", grade: true, solution: true, points: 5 }),
  ],
};

/** A student's results, made without a kernel. */
export function studentWith(
  student,
  { essay = "Because.", code = "const sum = 2;", outputs = [], failure, findings = [] } = {},
) {
  const [prompt, answer, test, question, stub] = MASTER.cells;
  const cells = [prompt, { ...answer, source: code, outputs }, test, question, { ...stub, source: essay }];
  const grade = {
    tests: [{ id: "sum", points: 2, failure }],
    notes: [],
    findings,
    answers: answersIn({ cells }, MASTER),
  };
  return { student, grade, gradedAt: "2026-01-15T12:00:00Z" };
}

/** A folder that `grade` and `mark` work on in this process. Each gives what the teacher would be told. */
export function gradedClass(files = {}) {
  const folder = folderWith(files);
  const told = async (update) => {
    let standing: unknown;
    await captureOutput(async () => {
      standing = await update();
    });
    return terminalSummary(folder, standing);
  };
  const rows = async (name) => {
    const sheet = await readSheet(join(folder, name), ["student"]);
    return sheet.rows.map((row) => Object.fromEntries(sheet.columns.map((column, i) => [column, row[i]])));
  };
  return {
    folder,
    rows,
    read: (name) => readFileSync(join(folder, name), "utf8"),
    write: (name, content) => writeFileSync(join(folder, name), content),
    grade(...given) {
      const students = given.map((it) => (typeof it === "string" ? studentWith(it) : it));
      return told(() => addResults(folder, { lab: "lab", questions: questionsOf(MASTER), students }));
    },
    mark: () => told(() => updateFolder(folder)),
    /** Types into the row of marks.csv for an answer, or without a question into the student's row of the gradebook. */
    async type(student, question, cells) {
      const name = question ? "marks.csv" : "gradebook.csv";
      const all = await rows(name);
      Object.assign(
        all.find((row) => row.student === student && row.question === question),
        cells,
      );
      const columns = [...new Set(all.flatMap(Object.keys))];
      writeFileSync(join(folder, name), csvOf([columns, ...all.map((row) => columns.map((it) => row[it] ?? ""))]));
    },
  };
}
