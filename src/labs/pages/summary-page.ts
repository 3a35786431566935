import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { withCode } from "../../../kernel-lib/runtime/display/notice.js";
import {
  commonFindings,
  counted,
  countWaiting,
  lostPoints,
  markingProblems,
  meanOf,
  type QuestionSummary,
  questionSummaries,
  type Tally,
  verdictOf,
} from "../class-summary.js";
import { type Question, worthOf } from "../questions.js";
import type { Results } from "../records.js";
import { labWorth, type Score, type Scorecard } from "../scores.js";
import { labPage, notice, tableHtml } from "./lab-page.js";

export interface SummaryOptions {
  /** The name of each student's feedback page. */
  readonly files: ReadonlyMap<string, string>;
  readonly remarks?: readonly string[];
  /** Whether the marking pages are there to link to. */
  readonly isServed?: boolean;
}

const MOST_FAILURES = 3;

export const markingPath = ({ id }: Question): string => `/questions/${encodeURIComponent(id)}`;

/** The teacher's page: which questions the class failed, which findings were common, and everyone's points. */
export function summaryPage({ lab, questions }: Results, cards: readonly Scorecard[], options: SummaryOptions): string {
  const summaries = questionSummaries(questions, cards);
  const mean = `a mean of ${meanOf(cards.map(({ total }) => total))} of ${counted(labWorth(questions), "point")}`;
  const soFar = countWaiting(cards) > 0 ? " so far" : "";
  return labPage(`${lab}: the class`, [
    `<header><h1>${escapeHtml(lab)}: the class</h1><p>${counted(cards.length, "student")}, with ${mean}${soFar}</p></header>`,
    ...summaries.map((summary) => waitingHtml(summary, options)),
    ...[...(options.remarks ?? []), ...markingProblems(cards)].map(notice),
    "<h2>Questions</h2>",
    tableHtml(
      ["Question", "", "Full points", "Some", "None", "To mark", "Mean"],
      summaries.map((summary) => questionRow(summary, options)),
      [2, 3, 4, 5, 6],
    ),
    failuresHtml(summaries, cards.length),
    findingsHtml(cards),
    "<h2>Students</h2>",
    studentsHtml(questions, cards, options),
  ]);
}

function waitingHtml({ question, students }: QuestionSummary, { isServed }: SummaryOptions): string {
  if (students.waiting.length === 0) return "";
  const way = isServed
    ? `<a href="${markingPath(question)}">Mark them</a>`
    : "Run <code>kindlab mark --serve</code> on this folder, or fill in <code>marks.csv</code>.";
  return `<p class="notice">${counted(students.waiting.length, "answer")} to mark in <b>${escapeHtml(question.id)}</b>. ${way}</p>`;
}

function questionRow({ question, students, mean }: QuestionSummary, { isServed }: SummaryOptions): string[] {
  const title = escapeHtml(question.title);
  const groups = Object.entries(students);
  const shares = groups
    .filter(([, names]) => names.length > 0)
    .map(([verdict, names]) => `<span class="${verdict}" style="flex: ${names.length}"></span>`);
  return [
    isServed ? `<a href="${markingPath(question)}">${title}</a>` : title,
    `<span class="bar" aria-hidden="true">${shares.join("")}</span>`,
    ...groups.map(([, names]) => String(names.length || "–")),
    mean === undefined ? "–" : `${mean.toFixed(1)} of ${worthOf(question)}`,
  ];
}

function whoHtml({ students }: Tally): string {
  return `<details><summary>${counted(students.length, "student")}</summary>${escapeHtml(students.join(", "))}</details>`;
}

function failuresHtml(summaries: readonly QuestionSummary[], classSize: number): string {
  const failed = summaries.filter(({ failures }) => failures.length > 0).sort((a, b) => lostPoints(b) - lostPoints(a));
  if (failed.length === 0) return "";
  const rows = failed.flatMap((summary) =>
    summary.failures.slice(0, MOST_FAILURES).map((failure, i) => {
      const lost = `<span class="muted">${lostPoints(summary)} of ${classSize} lost points</span>`;
      const heading = i === 0 ? `${escapeHtml(summary.question.title)}<br>${lost}` : "";
      return [heading, withCode(failure.name), whoHtml(failure)];
    }),
  );
  return `<h2>What went wrong most</h2>\n<div class="tallies">${tableHtml(["Question", "Failure", "Who"], rows, [])}</div>`;
}

function findingsHtml(cards: readonly Scorecard[]): string {
  const all = cards.flatMap(({ grade }) => grade.findings);
  const rows = commonFindings(cards).map((finding) => {
    const example = all.find(({ rule }) => rule === finding.name)?.message.split("\n")[0] ?? "";
    return [escapeHtml(String(finding.name)), withCode(example), whoHtml(finding)];
  });
  if (rows.length === 0) return '<h2>Common findings</h2>\n<p class="muted">The method checks found nothing.</p>';
  return `<h2>Common findings</h2>\n<div class="tallies">${tableHtml(["Rule", "For example", "Who"], rows, [])}</div>`;
}

function studentsHtml(questions: readonly Question[], cards: readonly Scorecard[], { files }: SummaryOptions): string {
  const badge = (score: Score): string =>
    `<span class="badge ${verdictOf(score)}">${score.isWaiting ? "To mark" : score.points}</span>`;
  const rows = inOrderOfName(cards).map(({ student, scores, total }) => [
    `<a href="feedback/${encodeURIComponent(files.get(student) ?? "")}">${escapeHtml(student)}</a>`,
    ...scores.map(badge),
    `<b>${total}</b> of ${labWorth(questions)}`,
  ]);
  const headings = ["Student", ...questions.map(({ id }) => escapeHtml(id)), "Total"];
  return tableHtml(headings, rows, [...headings.keys()].slice(1));
}

export function inOrderOfName(cards: readonly Scorecard[]): Scorecard[] {
  return cards.toSorted((a, b) => a.student.localeCompare(b.student, "en", { numeric: true }));
}
