import type { ErrorContent } from "../../../protocol/content.js";
import { quoteLine, quoteRewritten } from "../../quote-line.js";
import { EditedText } from "../edited-text.js";
import { withoutLinks } from "../prepare/link-cell.js";
import ts from "../typescript.cjs";
import { applyEdits, type Edit, type Problem } from "./problem.js";

const MAX_SHOWN = 5;

/** The error for a cell that does not compile. `source` is where the problems lie: the cell, or a file. */
export function describeProblems(
  ename: string,
  problems: readonly Problem[],
  source: EditedText | ts.SourceFile,
): ErrorContent {
  const code = source instanceof EditedText ? source : new EditedText(source.text);
  const place = source instanceof EditedText ? "Line" : `${source.fileName}, line`;
  const lines = ts.createSourceMapSource("", code.original);
  const inOrder = problems.map((problem) => inOriginal(problem, code)).sort((a, b) => a.start - b.start);
  const merged = mergeRewrites(inOrder, code.original);

  const shown = merged.slice(0, MAX_SHOWN).map((problem) => {
    const { line, character } = lines.getLineAndCharacterOfPosition(problem.start);
    const quoted = quoteLine(code.original, line + 1, { column: character, length: problem.end - problem.start });
    return { message: withRewrite(problem, code.original), where: [`${place} ${line + 1}`, ...quoted] };
  });
  const blocks = shown.map(({ message, where }) => [`${ename}: ${message}`, ...where]);
  if (merged.length > MAX_SHOWN) blocks.push([`… and ${merged.length - MAX_SHOWN} more.`]);
  const traceback = blocks.flatMap((block) => ["", ...block]).slice(1);
  return { ename, evalue: shown[0].message, traceback };
}

function inOriginal(problem: Problem, code: EditedText): Required<Problem> {
  const span = ({ start, end }: Problem | Edit) => ({ start: code.toOriginal(start), end: code.toOriginal(end) });
  const edits = (problem.edits ?? []).map((edit) => ({ ...span(edit), text: withoutLinks(edit.text) }));
  return { ...span(problem), message: withoutLinks(problem.message), edits };
}

/** A line with several mistakes is rewritten once, with all of them fixed. */
function mergeRewrites(problems: readonly Required<Problem>[], text: string): Required<Problem>[] {
  const merged: Required<Problem>[] = [];
  for (const problem of problems) {
    const last = merged.at(-1);
    const sharesLine = last?.edits.length && problem.edits.length && problem.start <= linesOf(last.edits, text).to;
    if (!sharesLine) {
      merged.push(problem);
      continue;
    }
    const newSentences = problem.message.split(/(?<=\.) /).filter((sentence) => !last.message.includes(sentence));
    const message = `${last.message}\n${newSentences.join(" ")}`.trimEnd();
    merged[merged.length - 1] = { ...last, message, edits: [...last.edits, ...problem.edits] };
  }
  return merged;
}

/** The whole lines that some edits touch. */
function linesOf(edits: readonly Edit[], text: string): { from: number; to: number } {
  const start = edits.reduce((least, edit) => Math.min(least, edit.start), text.length);
  const end = edits.reduce((most, edit) => Math.max(most, edit.end), 0);
  const lineEnd = text.indexOf("\n", end);
  return { from: text.slice(0, start).lastIndexOf("\n") + 1, to: lineEnd < 0 ? text.length : lineEnd };
}

function withRewrite({ message, edits }: Required<Problem>, text: string): string {
  if (edits.length === 0) return message;
  const { from, to } = linesOf(edits, text);
  return [`${message} Write:`, ...quoteRewritten(applyEdits(text, edits, from, to))].join("\n");
}
