import { withoutTokens } from "../../kernel-lib/engine/connect/address.js";

const WIDTH = 160;

/** A line of source with its number, counted from 1, and with carets under `span` if that is given. */
export function quoteLine(source: string, line: number, span?: { column: number; length: number }): string[] {
  const whole = withoutTokens(source.split(/\r\n|[\n\r\u2028\u2029]/)[line - 1] ?? "");
  // A line of pasted data can be megabytes long.
  const from = span && span.column > WIDTH - 20 ? span.column - WIDTH / 2 : 0;
  const text = (from ? "…" : "") + whole.slice(from, from + WIDTH) + (whole.length > from + WIDTH ? "…" : "");
  const gutter = `  ${line}`;
  if (!span) return [`${gutter} | ${text}`];
  const column = span.column - from + (from ? 1 : 0);
  const indent = text.slice(0, column).replace(/[^\t]/gu, " ");
  const carets = "^".repeat(Math.max(1, Math.min(span.length, text.length - column)));
  return [`${gutter} | ${text}`, `${" ".repeat(gutter.length)} | ${indent}${carets}`];
}
