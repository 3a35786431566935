import type { Problem } from "../../problems/problem.js";
import type { LibraryExports } from "../library-exports.js";
import { EXPRESSION_HABITS } from "./expressions.js";
import { findHabit } from "./habit.js";
import { pythonImports } from "./imports.js";
import { STATEMENT_HABITS } from "./statements.js";
import { pythonStrings } from "./strings.js";
import { PythonText } from "./text.js";

/** The Python in a cell that does not parse, each piece with the TypeScript to write for it. */
export function pythonSyntax(source: string, library: LibraryExports): Problem[] {
  const text = new PythonText(source);
  const problems = [
    ...pythonImports(text, library),
    ...pythonStrings(text),
    ...[...STATEMENT_HABITS, ...EXPRESSION_HABITS].flatMap((habit) => findHabit(text, habit)),
  ];
  return problems.map((problem) => withNamesFixed(text, problem)).sort((a, b) => a.start - b.start);
}

const MAX_LINE_LENGTH = 500;
const NAMES: Record<string, string> = { True: "true", False: "false", None: "null", print: "console.log" };

/** These names parse, so they are not the error. But a line that is shown rewritten should not still have them. */
function withNamesFixed({ code }: PythonText, problem: Problem): Problem {
  if (!problem.edits?.length) return problem;
  const from = code.lastIndexOf("\n", problem.start) + 1;
  const [line] = code.slice(from, from + MAX_LINE_LENGTH).split("\n");
  const edits = [...line.matchAll(/(?<![.\w])(?:True|False|None|print(?=\())\b/g)].map(({ 0: name, index }) => ({
    start: from + index,
    end: from + index + name.length,
    text: NAMES[name],
  }));
  return { ...problem, edits: [...problem.edits, ...edits] };
}
