import type { Problem } from "../export/document/read-source.js";
import type { RunResult } from "../run/run-result.js";

const REPORT = /\.(html|pdf|docx|md)$/i;

export function problemText(path: string, { cell, message }: Problem): string {
  return `Warning: ${path}, cell ${cell}: ${message}`;
}

/** Says what the reports among `targets` could not do as the notebook asks, once for all of them. */
export async function printProblems(run: RunResult, path: string, targets: readonly string[]): Promise<void> {
  const reports = targets.filter((target) => REPORT.test(target));
  if (reports.length === 0) return;
  const { toDocument } = await import("../export/document/document.js");
  const { MARKDOWN_MARKUP } = await import("../export/markdown/markdown-markup.js");
  const problems = reports.flatMap((target) => toDocument(run, { path, target }, MARKDOWN_MARKUP).problems);
  for (const text of new Set(problems.map((problem) => problemText(path, problem)))) console.error(text);
}
