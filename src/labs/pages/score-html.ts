import MarkdownIt from "markdown-it";
import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { highlight } from "../../../kernel-lib/runtime/display/highlight.js";
import { withMaths } from "../../export/html/maths.js";
import type { Answer, Part } from "../answers.js";
import { verdictOf } from "../class-summary.js";
import { worthOf } from "../questions.js";
import type { Score } from "../scores.js";

const markdown = new MarkdownIt({ highlight }).disable("image");
withMaths(markdown);

/** For the master's text alone. A student's is shown as it was typed. */
export const markdownHtml = (source: string): string => markdown.render(source);

export const codeHtml = (code: string): string => `<pre><code>${highlight(code, "typescript")}</code></pre>`;

// A browser drops one line break after <pre>.
export const errorHtml = (text: string): string => `<pre class="error">\n${escapeHtml(text)}</pre>`;

const PART_HTML: Record<Part["kind"], (content: string) => string> = {
  code: codeHtml,
  prose: (text) => `<p class="prose">${escapeHtml(text)}</p>`,
  output: (text) => `<pre class="output">\n${escapeHtml(text)}</pre>`,
  error: errorHtml,
  image: (url) => `<img src="${escapeHtml(url)}" alt="A picture in the answer">`,
};

export function answerHtml({ parts }: Answer): string {
  if (parts.length === 0) return '<p class="muted">No answer.</p>';
  return parts.map(({ kind, content }) => PART_HTML[kind](content)).join("\n");
}

export function pointsText({ points, question, isWaiting }: Score): string {
  const worth = worthOf(question);
  if (isWaiting && question.tests.length === 0) return `To be marked, out of ${worth}`;
  return isWaiting ? `${points} of ${worth} so far` : `${points} of ${worth}`;
}

export function pointsBadge(score: Score): string {
  if (worthOf(score.question) === 0) return "";
  return `<span class="badge ${verdictOf(score)}">${pointsText(score)}</span>`;
}
