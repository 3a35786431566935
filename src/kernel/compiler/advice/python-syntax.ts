import { type Edit, insert, type Problem } from "../problem.js";
import type { LibraryExports } from "./library-exports.js";
import { pythonImports } from "./python-imports.js";
import { pythonStrings } from "./python-strings.js";
import { PythonText } from "./python-text.js";

/** One place where a habit's pattern is found. `groups` has the source of each of the pattern's groups. */
interface Found {
  readonly text: PythonText;
  readonly start: number;
  readonly end: number;
  readonly groups: string[];
}

interface Habit {
  /** It is matched against code without strings and comments, and matches no sound TypeScript. */
  readonly pattern: RegExp;
  readonly message: string;
  /** What to write in place of the match, or the edits to make. */
  readonly mend?: (found: Found) => string | Edit[] | undefined;
}

const BLOCK = "A block goes in braces, and its condition in parentheses. Close it with `}`.";
const ON_COLUMNS = "On Columns, they are `a.and(b)`, `a.or(b)` and `F.not(a)`.";
const BLOCK_WORDS: Record<string, string> = { elif: "} else if", else: "} else", finally: "} finally" };

const HABITS: Habit[] = [
  {
    pattern: /(?<=^[ \t]*)(?:async )?def (\w+)\s*\((.*)\)(?:\s*->.*?)?:/dgm,
    message: "A function is written with `function`, and its body in braces. Close it with `}`.",
    mend: ({ groups: [name, parameters] }) => `function ${name}(${parameters.replace(/:\s*\w+/g, "")}) {`,
  },
  {
    pattern: /\blambda\b *([\w, ]*):(?=.)/dg,
    message: "A `lambda` is written as an arrow function.",
    mend: ({ text, start, groups: [parameters] }) =>
      parameters || text.code[text.startOfGroup(start)] !== "{" ? `(${parameters.trim()}) =>` : undefined,
  },
  {
    pattern: /(?<=^[ \t]*)for (?!await\b)\(?([\w, ]+?)\)? in (.+?):(?=\s*$| +\w)/dgm,
    message: "A loop goes in parentheses, with `of`, and its body in braces. Close it with `}`.",
    mend: ({ groups: [names, items] }) => `for (${loopHead(names, items)}) {`,
  },
  {
    pattern: /(?<=^[ \t]*)(if|elif|while)\b *(?=[^:\s])([^{}?;\n]+?):(?=\s*$| +\w)/dgm,
    message: BLOCK,
    mend: ({ text, start, end, groups: [word] }) => [
      {
        start,
        end: start + (/^\w+ */.exec(text.code.slice(start))?.[0].length ?? 0),
        text: `${BLOCK_WORDS[word] ?? word} (`,
      },
      { start: end - 1, end, text: ") {" },
    ],
  },
  { pattern: /\belif\b(?=\s*\(.*\)\s*\{)/dg, message: "`elif` is written as `else if`.", mend: () => "else if" },
  {
    pattern: /(?<=^[ \t]*)(else|try|finally) *:(?=\s*$)/dgm,
    message: BLOCK,
    mend: ({ groups: [word] }) => `${BLOCK_WORDS[word] ?? word} {`,
  },
  {
    pattern: /(?<=^[ \t]*)except\b[\w., ()]*?(?: as (\w+))?:(?=\s*$)/dgm,
    message: "`except` is written as `catch`.",
    mend: ({ groups: [name] }) => `} catch (${name || "error"}) {`,
  },
  {
    pattern: /(?<=^[ \t]*)class (\w+)(?:\((\w*)\))?:/dgm,
    message: "A class's body goes in braces, and `__init__` is its `constructor`.",
    mend: ({ groups: [name, base] }) => `class ${name}${base ? ` extends ${base}` : ""} {`,
  },
  {
    pattern: /(?<=^[ \t]*)with .+ as \w+:/dgm,
    message: 'There is no `with`. Read a file with `spark.read`, or with `readFileSync` from "node:fs".',
  },
  {
    pattern: /(?<=^[ \t]*)raise \w+(?=\()/dgm,
    message: "`raise` is written as `throw`.",
    mend: () => "throw new Error",
  },
  {
    pattern: /(?<=^[ \t]*)assert +(?=[\w"])/dgm,
    message:
      'There is no `assert` statement. Write `if (!test) throw new Error("…")`, or use `assertEqual` from "kindlab".',
  },
  {
    pattern: /(?<=^[ \t]*)del +(?=\w)/dgm,
    message: "There is no `del`. `delete object.key` removes a key, and a variable can be left as it is.",
  },
  {
    pattern: /(?<=^[ \t]*)print +(?=[\w"])(.*\S)/dgm,
    message: "Print with `console.log`.",
    mend: ({ groups: [rest] }) => `console.log(${rest})`,
  },
  {
    pattern: /(?<=^[ \t]*)@(?:F\.)?(?:pandas_)?udf\b/dgm,
    message: 'A function takes no decorator. Write `const twice = F.udf((x) => x * 2, "double")`.',
  },
  {
    pattern: /(?<=[\w)\]"]\s+)for [\w, ()]+? in\b/dg,
    message: "There are no comprehensions: an array has `filter` and `map`.",
    mend: comprehension,
  },
  {
    pattern: /(?<=[\w)\]"] +)(?<!\b(?:else|do) +)if (?![^\n]*[{;])[^\n]+? else\b/dg,
    message: "A choice between two values is written `test ? a : b`, and on Columns `F.when(test, a).otherwise(b)`.",
  },
  {
    pattern: /(?<=[\w)\]"] +)is (not )?(?:None|null)\b(?! *[{;|=])/dg,
    message: "A missing value is tested with `== null`, and in a Column with `isNull()` or `isNotNull()`.",
    mend: ({ groups: [not] }) => (not ? "!= null" : "== null"),
  },
  {
    pattern: /(?<=[\w)\]"] +)not in\b/dg,
    message: "`x not in list` is written `!list.includes(x)`, and for a Column `F.not(column.isin(list))`.",
  },
  {
    pattern:
      /(?<=[\w)\]"]\s+)(?<!\b(?:const|let|var|function|return|await|async|static|get|typeof|new) +)(and|or)(?=\s+[\w("!~[-])/dg,
    message: `\`and\`, \`or\` and \`not\` are written \`&&\`, \`||\` and \`!\`. ${ON_COLUMNS}`,
    mend: logic,
  },
  {
    pattern: /(?<![.\w$])(?<!\bis +)not +(?!(?:in|of|as|instanceof)\b)(?=[\w"])/dg,
    message: `\`and\`, \`or\` and \`not\` are written \`&&\`, \`||\` and \`!\`. ${ON_COLUMNS}`,
    mend: negation,
  },
  {
    pattern:
      /(?<=[\w)\]"])(?<!\b(?:const|let|var|return|readonly))\[([^[\]:?\n]*):([^[\]:?\n]*)(?::([^[\]:\n]*))?\](?!\s*:)/dg,
    message: "A slice is written with `slice`. A DataFrame has `limit`, and a Column `substr`.",
    mend: slice,
  },
  { pattern: /(?<=[(,[]\s*)\*(?=[\w[(])/dg, message: "A list is spread with `...`.", mend: () => "..." },
  {
    pattern: /(?<=[(,]\s*)\*\*(?=[\w{])/dg,
    message: "Options are passed as the object that they are.",
    mend: () => "",
  },
  { pattern: / *\\(?=[ \t]*\r?$)/dgm, message: "A statement goes on to the next line without a `\\`.", mend: () => "" },
  { pattern: /(?<=[\w)\]"] *)<>/dg, message: "`<>` is written `!==`, and on Columns `notEqual`." },
  {
    pattern: /(?<=\([^()\n]+),(?= *\)\s*[,\]])(?<![\w)\]] *\([^()\n]+,)/dg,
    message: "A tuple is written as an array, as in `[1]`.",
  },
  { pattern: /(?<=^[\w.]+)\?\??(?=\s*$(?![\s\S]*\S))/dgm, message: "For help on a name, press Shift-Tab on it." },
];

function loopHead(names: string, items: string): string {
  const range = /^range\(([^,]+?)(?:, *([^,]+?))?(?:, *([^,]+?))?\)$/.exec(items.trim());
  if (!range) return `const ${names.includes(",") ? `[${names}]` : names} of ${items.trim()}`;
  const [, first, second, step] = range;
  const test = `${names} ${step?.startsWith("-") ? ">" : "<"} ${second ?? first}`;
  return `let ${names} = ${second ? first : 0}; ${test}; ${step ? `${names} += ${step}` : `${names}++`}`;
}

function comprehension({ text, start }: Found): Edit[] | undefined {
  const open = text.startOfGroup(start);
  if (open < 0) return undefined;
  const close = text.endOfGroup(start);
  const parts = /^for \(?([\w, ]+?)\)? in\s+(.+?)(?:\s+if (.+?))?\s*$/ds.exec(text.code.slice(start, close));
  if (!parts?.indices || / for /.test(parts[0])) return [];
  const [names, items, test] = parts.indices
    .slice(1)
    .map((span) => span && text.source.slice(start + span[0], start + span[1]));
  const parameter = names?.includes(",") ? `([${names}])` : `(${names})`;
  const item = text.source.slice(open + 1, start).trim();
  const isDictionary = text.code[open] === "{" && text.code.slice(open, start).includes(":");
  const colon = text.code.indexOf(":", open);
  const value = isDictionary
    ? `[${text.source.slice(open + 1, colon).trim()}, ${text.source.slice(colon + 1, start).trim()}]`
    : item;
  const kept = test ? `${items}.filter(${parameter} => ${test})` : items;
  const list = value === names ? kept : `${kept}.map(${parameter} => ${value})`;
  const wrappers: Record<string, string> = {
    "[": `${list}`,
    "(": `(${list})`,
    "{": isDictionary ? `Object.fromEntries(${list})` : `new Set(${list})`,
  };
  return [{ start: open, end: close + 1, text: wrappers[text.code[open]] }];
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
  if (step.trim()) return step.trim() === "-1" && !from && !to ? ".toReversed()" : [];
  return to.trim() ? `.slice(${from.trim() || 0}, ${to.trim()})` : `.slice(${from.trim()})`;
}

function findHabit(text: PythonText, { pattern, message, mend }: Habit): Problem[] {
  return [...text.code.matchAll(pattern)].flatMap((match) => {
    const start = match.index;
    const end = start + match[0].length;
    const groups = (match.indices ?? []).slice(1).map((span) => (span ? text.source.slice(...span) : ""));
    const mended = mend ? mend({ text, start, end, groups }) : [];
    if (mended === undefined) return [];
    return [{ start, end, message, edits: typeof mended === "string" ? [{ start, end, text: mended }] : mended }];
  });
}

/** The Python in a cell that does not parse, each piece with the TypeScript to write for it. */
export function pythonSyntax(source: string, library: LibraryExports): Problem[] {
  const text = new PythonText(source);
  const problems = [
    ...pythonImports(text, library),
    ...pythonStrings(text),
    ...HABITS.flatMap((habit) => findHabit(text, habit)),
  ];
  return problems.sort((a, b) => a.start - b.start);
}
