import { join } from "node:path";
import { shorten } from "../notebook/shorten.js";
import {
  commonFindings,
  counted,
  countWaiting,
  lostPoints,
  markingProblems,
  questionSummaries,
} from "./class-summary.js";
import { GRADEBOOK } from "./gradebook.js";
import { type Standing, SUMMARY } from "./graded-folder.js";
import { MARKS } from "./marks-sheet.js";

const MOST_SHOWN = 3;
const MAX_LINE = 2000;

/** What the teacher is told once a folder is up to date. */
export function terminalSummary(folder: string, { results, cards, remarks }: Standing): string {
  const lines = [...remarks, ...markingProblems(cards)];
  if (cards.some(({ scores }) => scores.some(({ mark }) => mark.isStale))) {
    lines.push(`Such a mark still counts. Give a new one, or keep it by emptying its status in ${MARKS}.`);
  }
  const hardest = questionSummaries(results.questions, cards)
    .filter((summary) => lostPoints(summary) > 0)
    .sort((a, b) => lostPoints(b) - lostPoints(a))
    .map((summary) => `${summary.question.id} (${lostPoints(summary)} of ${cards.length})`);
  if (hardest.length > 0) lines.push(`Points lost most often: ${hardest.slice(0, MOST_SHOWN).join(", ")}.`);
  const findings = commonFindings(cards).map(({ name, students }) => `${name} (${students.length} of ${cards.length})`);
  if (findings.length > 0) lines.push(`Commonest findings: ${findings.slice(0, MOST_SHOWN).join(", ")}.`);

  lines.push(`Wrote ${join(folder, GRADEBOOK)}, ${MARKS}, ${SUMMARY}, and ${counted(cards.length, "feedback page")}.`);
  const waiting = countWaiting(cards);
  if (waiting > 0) {
    const command = `kindlab mark ${/\s/.test(folder) ? `"${folder}"` : folder}`;
    lines.push(
      `${counted(waiting, "answer")} to mark: run \`${command} --serve\`, or fill in ${MARKS} and run \`${command}\`.`,
    );
  }
  return lines.map((line) => shorten(line, MAX_LINE)).join("\n");
}
