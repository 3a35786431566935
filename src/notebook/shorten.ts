import { stripVTControlCharacters } from "node:util";

/** The text on one line of at most `width` characters. */
export function shorten(text: string, width: number): string {
  const line = stripVTControlCharacters(text).replace(/\p{Cc}/gu, " ");
  return line.length > width ? `${line.slice(0, width - 1)}…` : line;
}
