import type { Notebook } from "../notebook/notebook.js";
import { isLocked } from "./nbgrader.js";
import { hiddenLinesOf } from "./questions.js";

/** A shorter line, such as a closing brace, gives nothing away, and could be part of any message. */
const MIN_LENGTH = 8;

/** The message without the hidden tests' code, which the type checker and node:assert both quote. */
export function withoutHiddenCode(message: string, master: Notebook): string {
  const hidden = master.cells
    .filter(isLocked)
    .flatMap(hiddenLinesOf)
    .map((line) => line.replace(/;?\s*(\/\/.*)?$/, ""))
    .filter((line) => line.length >= MIN_LENGTH);
  const isUnderline = (line: string): boolean => /^[\s|]*[~^]+\s*$/.test(line);
  const isQuote = (line: string): boolean => isUnderline(line) || hidden.some((code) => line.includes(code));
  const kept = message
    .replace(/(The expression evaluated to a falsy value):.*/s, "$1.")
    .split("\n")
    .filter((line) => !isQuote(line));
  return kept.join("\n").trim() || "A hidden check failed.";
}
