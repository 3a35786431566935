import { escapeHtml } from "../../kernel-lib/display/escape-html.js";
import { findingsHtml } from "../export/html/closing.js";
import { page, runDate } from "../export/html/page.js";
import type { Notebook } from "../notebook/notebook.js";
import type { Grade } from "./grade-submission.js";
import { earned } from "./grade-submission.js";
import { gradingOf, isTest } from "./nbgrader.js";
export interface Graded {
  readonly student: string;
  readonly grade: Grade;
}

/** A spreadsheet would run text that starts with one of these signs, and does not after an apostrophe. */
function field(value: string | number): string {
  if (typeof value === "number") return String(value);
  const text = /^[\s\p{Cf}]*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r]/u.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const possible = ({ tests }: Grade): number => tests.reduce((sum, { points }) => sum + points, 0);

/** One row for each student. A question that a person must mark gets an empty column. */
export function gradebookCsv(all: readonly Graded[], master: Notebook): string {
  const [tests, manual] = [true, false].map((wanted) =>
    master.cells
      .filter((cell) => (gradingOf(cell).grade || gradingOf(cell).task) && isTest(cell) === wanted)
      .map((cell) => String(gradingOf(cell).grade_id)),
  );
  const rows = all.map(({ student, grade }) => [
    ...[student, earned(grade), possible(grade)],
    ...grade.tests.map(({ points, failure }) => (failure ? 0 : points)),
    ...manual.map(() => ""),
    [...new Set(grade.findings.map(({ rule }) => rule))].join(" "),
    grade.notes.join(" ").replace(/\s+/g, " "),
  ]);
  return [["student", "score", "max_score", ...tests, ...manual, "findings", "notes"], ...rows]
    .map((row) => `${row.map(field).join(",")}\n`)
    .join("");
}

export function feedbackPage({ student, grade }: Graded, lab: string): string {
  const rows = grade.tests.map(({ id, points, failure }) => {
    const outcome = failure
      ? `<pre class="error">${escapeHtml(failure)}</pre>`
      : '<span class="badge done">Passed</span>';
    return `<tr><td>${escapeHtml(id)}</td><td>${failure ? 0 : points}&nbsp;/&nbsp;${points}</td><td>${outcome}</td></tr>`;
  });
  const body = [
    `<header><h1>${escapeHtml(student)}: ${earned(grade)} of ${possible(grade)} points</h1><p class="byline">${escapeHtml(lab)}, graded on ${runDate()}</p></header>`,
    ...grade.notes.map((note) => `<p class="banner">${escapeHtml(note)}</p>`),
    `<h2>Tests</h2><table><thead><tr><th>Test</th><th>Points</th><th>Outcome</th></tr></thead><tbody>${rows.join("\n")}</tbody></table>`,
    findingsHtml(grade.findings),
  ];
  return page(`${lab}: ${student}`, body.join("\n"));
}
