import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { counted } from "../class-summary.js";
import { highestMarkOf, type Question } from "../questions.js";
import type { Results } from "../records.js";
import { problemsOf, type Scorecard } from "../scores.js";
import { labPage } from "./lab-page.js";
import { MARKING_SCRIPT } from "./marking-script.js";
import { answerHtml, codeHtml, errorHtml, markdownHtml, pointsBadge } from "./score-html.js";
import { inOrderOfName, markingPath } from "./summary-page.js";

/** What the page shows of an answer once an edit of it is saved. */
export interface SavedState {
  readonly badge: string;
  readonly problem: string;
  readonly isInvalid: boolean;
  readonly isStale: boolean;
  readonly progress: string;
}

/** Every student's answer to one question, each with its mark and comment. */
export function markingPage({ lab, questions }: Results, cards: readonly Scorecard[], index: number): string {
  const question = questions[index];
  const links = questions.map(
    (it) => `<a href="${markingPath(it)}"${it === question ? ' aria-current="page"' : ""}>${escapeHtml(it.id)}</a>`,
  );
  const body = [
    `<nav aria-label="Questions"><a href="/">The class</a>${links.join("")}</nav>`,
    `<header><h1>${escapeHtml(question.title)}</h1><p>${escapeHtml(lab)}. What you type is saved as you go. Enter moves to the next mark.</p></header>`,
    markdownHtml(question.prompt),
    solutionHtml(question),
    `<p id="progress" role="status">${progressOf(cards, index)}</p>`,
    `<main data-question="${escapeHtml(question.id)}">`,
    ...inOrderOfName(cards).map((card) => answerBlock(cards, card, index)),
    "</main>",
  ];
  return labPage(`${lab}: ${question.id}`, body, MARKING_SCRIPT);
}

export function savedState(cards: readonly Scorecard[], card: Scorecard, index: number): SavedState {
  const score = card.scores[index];
  return {
    badge: pointsBadge(score),
    problem: problemsOf(score).join(" "),
    isInvalid: score.fault !== undefined,
    isStale: score.mark.isStale,
    progress: progressOf(cards, index),
  };
}

function progressOf(cards: readonly Scorecard[], index: number): string {
  const waiting = cards.filter(({ scores }) => scores[index].isWaiting).length;
  return `${counted(cards.length, "student")}, ${waiting || "none"} left to mark`;
}

function solutionHtml({ solution, isCode, manualPoints }: Question): string {
  if (!solution) return "";
  const content = isCode ? codeHtml(solution) : `<div class="solution">${markdownHtml(solution)}</div>`;
  return `<details${manualPoints === undefined ? "" : " open"}><summary>The master's answer</summary>${content}</details>`;
}

function answerBlock(cards: readonly Scorecard[], card: Scorecard, index: number): string {
  const { question, answer, tests, mark, testPoints } = card.scores[index];
  const { badge, problem, isInvalid, isStale } = savedState(cards, card, index);
  const student = escapeHtml(card.student);
  const failures = tests.flatMap(({ failure }) => (failure && answer.parts.length > 0 ? [errorHtml(failure)] : []));
  const isOverride = question.manualPoints === undefined;
  return `<article class="answer" aria-label="${student}" data-student="${student}" data-digest="${answer.digest}">
<div><h2>${student} <span class="points">${badge}</span></h2>
${answerHtml(answer)}${failures.join("")}</div>
<div>
<label>${isOverride ? "In place of the tests" : "Mark"} <input name="mark" inputmode="decimal" autocomplete="off" value="${escapeHtml(mark.mark)}" placeholder="${isOverride ? testPoints : ""}" aria-invalid="${isInvalid}"> of ${highestMarkOf(question)}</label>
<label>Comment <textarea name="comment" rows="2" autocomplete="off">\n${escapeHtml(mark.comment)}</textarea></label>
<p class="state${problem ? " problem" : ""}" role="status">${escapeHtml(problem)}</p>
<button type="button"${isStale ? "" : " hidden"}>Keep the mark</button>
</div></article>`;
}
