import { escapeHtml } from "../../kernel-lib/runtime/display/escape-html.js";
import { findingsHtml } from "../export/html/closing.js";
import { page, runDate } from "../export/html/page.js";
import { earned, type Graded, possible } from "./grade-submission.js";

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
