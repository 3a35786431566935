import { type Edit, insert } from "../../problems/problem.js";
import type { Found, Habit } from "./habit.js";
import type { PythonText } from "./text.js";

const LOGIC =
  "`and`, `or` and `not` are written `&&`, `||` and `!`. On Columns, they are `a.and(b)`, `a.or(b)` and `F.not(a)`.";

export const EXPRESSION_HABITS: Habit[] = [
  {
    pattern: /\blambda\b *([\w, ]*):(?=.)/dg,
    message: "A `lambda` is written as an arrow function.",
    fix: ({ text, start, groups: [parameters] }) =>
      parameters || text.code[text.startOfGroup(start)] !== "{" ? `(${parameters.trim()}) =>` : undefined,
  },
  {
    pattern: /(?<=[\w)\]"]\s+)for [\w, ()]+? in\b/dg,
    message: "There are no comprehensions: an array has `filter` and `map`.",
    fix: comprehension,
  },
  {
    pattern: /(?<=[\w)\]"] +)(?<!\b(?:else|do) +)if (?![^\n]*[{;])[^\n]+? else\b/dg,
    message: "A choice between two values is written `test ? a : b`, and on Columns `F.when(test, a).otherwise(b)`.",
  },
  {
    pattern: /(?<=[\w)\]"] +)is (not )?(?:None|null)\b(?! *[{;|=])/dg,
    message: "A missing value is tested with `== null`, and in a Column with `isNull()` or `isNotNull()`.",
    fix: ({ groups: [not] }) => (not ? "!= null" : "== null"),
  },
  {
    pattern: /(?<=[\w)\]"] +)not in\b/dg,
    message: "`x not in list` is written `!list.includes(x)`, and for a Column `F.not(column.isin(list))`.",
  },
  {
    pattern:
      /(?<=[\w)\]"]\s+)(?<!\b(?:const|let|var|function|return|await|async|static|get|typeof|new) +)(and|or)(?=\s+[\w("!~[-])/dg,
    message: LOGIC,
    fix: logic,
  },
  {
    pattern: /(?<![.\w$])(?<!\bis +)not +(?!(?:in|of|as|instanceof)\b)(?=[\w"])/dg,
    message: LOGIC,
    fix: negation,
  },
  {
    pattern:
      /(?<=[\w)\]"])(?<!\b(?:const|let|var|return|readonly))\[([^[\]:?\n]*):([^[\]:?\n]*)(?::([^[\]:\n]*))?\](?!\s*:)/dg,
    message: "A slice is written with `slice`. A DataFrame has `limit`, and a Column `substr`.",
    fix: slice,
  },
  { pattern: /(?<=[(,[]\s*)\*(?=[\w[(])/dg, message: "A list is spread with `...`.", fix: () => "..." },
  {
    pattern: /(?<=[(,]\s*)\*\*(?=[\w{])/dg,
    message: "Options are passed as the object that they are.",
    fix: () => "",
  },
  { pattern: / *\\(?=[ \t]*\r?$)/dgm, message: "A statement goes on to the next line without a `\\`.", fix: () => "" },
  { pattern: /(?<=[\w)\]"] *)<>/dg, message: "`<>` is written `!==`, and on Columns `notEqual`." },
  {
    pattern: /,(?= *\)\s*[,\]])(?<=[[,]\s*\([^()\n]+,)/dg,
    message: "A tuple is written as an array, as in `[1]`.",
  },
  { pattern: /(?<=^[\w.]+)\?\??(?=\s*$(?![\s\S]*\S))/dgm, message: "For help on a name, press Shift-Tab on it." },
];

const LOOP_CLAUSE = /^for \(?([\w, ]+?)\)? in\s+(.+?)(?:\s+if (.+?))?\s*$/ds;

/** `[item for names in items if test]`, in any kind of bracket. One with several loops gets no rewrite. */
function comprehension({ text, start }: Found): Edit[] | undefined {
  const open = text.startOfGroup(start);
  if (open < 0) return undefined;
  const close = text.endOfGroup(start);
  const clause = LOOP_CLAUSE.exec(text.code.slice(start, close));
  if (!clause?.indices || / for /.test(clause[0])) return [];
  const source = (from: number, to: number): string => text.source.slice(from, to).trim();
  const groupText = (group: number): string | undefined => {
    const span = clause.indices?.[group];
    return span && source(start + span[0], start + span[1]);
  };
  const names = groupText(1) ?? "";
  const items = groupText(2);
  const test = groupText(3);
  const parameter = names.includes(",") ? `([${names}])` : `(${names})`;
  const kept = test ? `${items}.filter(${parameter} => ${test})` : `${items}`;
  const mapped = (item: string): string => (item === names ? kept : `${kept}.map(${parameter} => ${item})`);

  const bracket = text.code[open];
  const colon = text.code.slice(0, start).indexOf(":", open);
  let code = mapped(source(open + 1, start));
  if (bracket === "(") code = `(${code})`;
  if (bracket === "{" && colon < 0) code = `new Set(${code})`;
  if (bracket === "{" && colon >= 0) {
    const entry = `[${source(open + 1, colon)}, ${source(colon + 1, start)}]`;
    code = `Object.fromEntries(${mapped(entry)})`;
  }
  return [{ start: open, end: close + 1, text: code }];
}

const COLUMN_CALLS = /\b(F\.\w+|col|filter|where|when)\(/;

function isAboutColumns({ text, start }: Found): boolean {
  const line = text.code.slice(text.code.lastIndexOf("\n", start) + 1, text.endOfGroup(start, true));
  return COLUMN_CALLS.test(line) && !/=>|\blambda\b|\bif\b/.test(line);
}

/** Where the operand that starts at `position` ends. */
function endOfOperand(text: PythonText, position: number): number {
  const end = text.endOfGroup(position, true);
  const next = [...text.code.slice(position, end).matchAll(/\s+(?:and|or)\s|:\s*$/g)].find(
    ({ index }) => text.startOfGroup(position + index) < position,
  );
  return position + text.code.slice(position, next ? position + next.index : end).trimEnd().length;
}

function logic(found: Found): string | Edit[] {
  const { text, start, end, groups } = found;
  const before = text.code.slice(0, start).trimEnd();
  const operandStart = end + text.code.slice(end).search(/\S/);
  const operandEnd = endOfOperand(text, operandStart);
  const statement = text.code.slice(
    Math.max(text.startOfGroup(start), before.lastIndexOf("\n")) + 1,
    text.endOfGroup(start, true),
  );
  // With other operators about, the checker rewrites the whole of it once it parses.
  const isPlain = !/[<>]|[=!]=/.test(statement) && !(/\band\b/.test(statement) && /\bor\b/.test(statement));
  if (!isAboutColumns(found) || !isPlain) return groups[0] === "and" ? "&&" : "||";
  return [{ start: before.length, end: operandStart, text: `.${groups[0]}(` }, insert(operandEnd, ")")];
}

function negation(found: Found): Edit[] {
  const { text, start, end } = found;
  const operandEnd = endOfOperand(text, end);
  if (isAboutColumns(found)) return [{ start, end, text: "F.not(" }, insert(operandEnd, ")")];
  const isSimple = !/\s/.test(text.code.slice(end, operandEnd));
  return isSimple ? [{ start, end, text: "!" }] : [{ start, end, text: "!(" }, insert(operandEnd, ")")];
}

function slice({ groups: [from, to, step] }: Found): string | Edit[] {
  if (step.trim()) {
    const isReversal = step.trim() === "-1" && !from && !to;
    return isReversal ? ".toReversed()" : [];
  }
  return to.trim() ? `.slice(${from.trim() || 0}, ${to.trim()})` : `.slice(${from.trim()})`;
}
