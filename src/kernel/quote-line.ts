import { withoutTokens } from "../../kernel-lib/engines/connect/address.js";

const WIDTH = 160;

/** A line of source with its number, counted from 1, and with carets under `span` if that is given. */
export function quoteLine(source: string, line: number, span?: { column: number; length: number }): string[] {
  const whole = withoutTokens(source.split(/\r\n|[\n\r\u2028\u2029]/)[line - 1] ?? "");
  // A line of pasted data can be megabytes long.
  const from = span && span.column > WIDTH - 20 ? span.column - WIDTH / 2 : 0;
  const cutBefore = from > 0 ? "…" : "";
  const cutAfter = whole.length > from + WIDTH ? "…" : "";
  const text = cutBefore + whole.slice(from, from + WIDTH) + cutAfter;
  const gutter = `  ${line}`;
  if (!span) return [`${gutter} | ${text}`];
  const column = span.column - from + cutBefore.length;
  const indent = text.slice(0, column).replace(/[^\t]/gu, " ");
  const carets = "^".repeat(Math.max(1, Math.min(span.length, text.length - column)));
  return [`${gutter} | ${text}`, `${" ".repeat(gutter.length)} | ${indent}${carets}`];
}

const MAX_REWRITTEN_LINES = 12;
const REWRITTEN_WIDTH = 500;

/** Code for the user to copy, indented to stand out from the message before it. */
export function quoteRewritten(code: string): string[] {
  const lines = withoutTokens(code).trimEnd().split(/\r?\n/);
  const margin = lines[0].length - lines[0].trimStart().length;
  const quoted = lines.slice(0, MAX_REWRITTEN_LINES).map((line) => {
    const text = line.slice(0, margin).trimStart() + line.slice(margin);
    return text.length > REWRITTEN_WIDTH ? `    ${text.slice(0, REWRITTEN_WIDTH)}…` : `    ${text}`;
  });
  return lines.length > MAX_REWRITTEN_LINES ? [...quoted, "    …"] : quoted;
}
