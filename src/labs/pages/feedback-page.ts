import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { withCode } from "../../../kernel-lib/runtime/display/notice.js";
import { counted } from "../class-summary.js";
import type { Results } from "../records.js";
import { labWorth, type Outcome, type Score, type Scorecard } from "../scores.js";
import { labPage, notice, tableHtml } from "./lab-page.js";
import { answerHtml, codeHtml, errorHtml, markdownHtml, pointsBadge } from "./score-html.js";

/** A student's own page. It holds nothing of the solutions, the hidden tests' code, or anybody else. */
export function feedbackPage(
  { student, grade, gradedAt, scores, total, waiting }: Scorecard,
  { lab, questions }: Results,
): string {
  const date = new Date(gradedAt).toLocaleDateString("en-GB", { dateStyle: "long" });
  const rows = scores.map((score, i) => [
    `<a href="#question-${i + 1}">${escapeHtml(score.question.title)}</a>`,
    score.mark.comment ? "Has a comment" : "",
    pointsBadge(score),
  ]);
  const findings = grade.findings.map(
    ({ rule, message }) => `<p class="notice"><b>${escapeHtml(String(rule))}:</b> ${withCode(message)}</p>`,
  );
  return labPage(`${lab}: ${student}`, [
    `<header><h1>${escapeHtml(student)}: ${total} of ${counted(labWorth(questions), "point")}</h1>`,
    `<p>${escapeHtml(lab)}, graded on ${date}</p></header>`,
    waiting > 0 ? notice(`This is not final: ${counted(waiting, "point")} still to be marked.`) : "",
    ...grade.notes.map(notice),
    tableHtml(["Question", "", "Points"], rows, [2]),
    ...scores.map(questionHtml),
    findings.length > 0 ? `<section><h2>Findings about your method</h2>\n${findings.join("\n")}</section>` : "",
  ]);
}

function questionHtml(score: Score, index: number): string {
  const { question, answer, tests } = score;
  return [
    `<section id="question-${index + 1}"><h2><span>${escapeHtml(question.title)}</span> ${pointsBadge(score)}</h2>`,
    markdownHtml(question.prompt),
    "<h3>Your answer</h3>",
    answerHtml(answer),
    ...tests.map(testHtml),
    markHtml(score),
    "</section>",
  ].join("\n");
}

function testHtml({ id, points, failure, visible, hasHidden }: Outcome): string {
  const outcome = failure ? `failed, 0 of ${points}` : `passed, ${points} of ${points}`;
  const parts = [`<h3>Test ${escapeHtml(id)}: ${outcome}</h3>`];
  if (failure) parts.push(errorHtml(failure));
  const given = visible ? codeHtml(visible) : "";
  const hidden = hasHidden ? '<p class="muted">Grading also ran checks that are hidden.</p>' : "";
  parts.push(`<details${failure ? " open" : ""}><summary>What was expected</summary>${given}${hidden}</details>`);
  return parts.join("\n");
}

function markHtml({ question, mark, markPoints, testPoints }: Score): string {
  const parts: string[] = [];
  if (markPoints !== undefined) {
    const scale =
      question.manualPoints === undefined ? `, in place of the tests' ${testPoints}` : ` of ${question.manualPoints}`;
    parts.push(`<p>Mark: <b>${markPoints}</b>${scale}.</p>`);
  }
  if (mark.comment) parts.push(`<p class="comment">${escapeHtml(mark.comment)}</p>`);
  if (parts.length === 0) return "";
  if (mark.isStale) parts.push(notice("This was given for an earlier version of your answer."));
  return `<h3>From your teacher</h3>\n${parts.join("\n")}`;
}
