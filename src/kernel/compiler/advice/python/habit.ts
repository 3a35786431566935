import type { Edit, Problem } from "../../problems/problem.js";
import type { PythonText } from "./text.js";

/** One place where a habit's pattern is found. `groups` has the source of each of the pattern's groups. */
export interface Found {
  readonly text: PythonText;
  readonly start: number;
  readonly end: number;
  readonly groups: string[];
}

/** A piece of Python's syntax that its users write out of habit. */
export interface Habit {
  /** It is matched against code without strings and comments, and needs the flags `d` and `g`. */
  readonly pattern: RegExp;
  readonly message: string;
  /** What to write in place of the match, or the edits to make. `undefined` says that the match is sound. */
  readonly fix?: (found: Found) => string | Edit[] | undefined;
}

export function findHabit(text: PythonText, { pattern, message, fix }: Habit): Problem[] {
  return [...text.code.matchAll(pattern)].flatMap((match) => {
    const start = match.index;
    const end = start + match[0].length;
    const groups = (match.indices ?? []).slice(1).map((span) => (span ? text.source.slice(...span) : ""));
    const replacement = fix ? fix({ text, start, end, groups }) : [];
    if (replacement === undefined) return [];
    return [
      {
        start,
        end,
        message,
        edits: typeof replacement === "string" ? [{ start, end, text: replacement }] : replacement,
      },
    ];
  });
}
