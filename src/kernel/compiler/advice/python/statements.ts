import type { Edit } from "../../problems/problem.js";
import type { Found, Habit } from "./habit.js";

const BLOCK = "A block goes in braces, and its condition in parentheses. Close it with `}`.";
const BLOCK_WORDS: Record<string, string> = { elif: "} else if", else: "} else", finally: "} finally" };

export const STATEMENT_HABITS: Habit[] = [
  {
    pattern: /(?<=^[ \t]*)(?:async )?def (\w+)\s*\((.*)\)(?:\s*->.*?)?:/dgm,
    message: "A function is written with `function`, and its body in braces. Close it with `}`.",
    fix: ({ groups: [name, parameters] }) => `function ${name}(${parameters.replace(/:\s*\w+/g, "")}) {`,
  },
  {
    pattern: /(?<=^[ \t]*)for (?!await\b)\(?([\w, ]+?)\)? in (.+?):(?=\s*$| +\w)/dgm,
    message: "A loop goes in parentheses, with `of`, and its body in braces. Close it with `}`.",
    fix: ({ groups: [names, items] }) => `for (${loopHead(names, items)}) {`,
  },
  {
    pattern: /(?<=^[ \t]*)(if|elif|while)\b *(?=[^:\s])([^{}?;\n]+?):(?=\s*$| +\w)/dgm,
    message: BLOCK,
    fix: conditionHead,
  },
  { pattern: /\belif\b(?=\s*\(.*\)\s*\{)/dg, message: "`elif` is written as `else if`.", fix: () => "else if" },
  {
    pattern: /(?<=^[ \t]*)(else|try|finally) *:(?=\s*$)/dgm,
    message: BLOCK,
    fix: ({ groups: [word] }) => `${BLOCK_WORDS[word] ?? word} {`,
  },
  {
    pattern: /(?<=^[ \t]*)except\b[\w., ()]*?(?: as (\w+))?:(?=\s*$)/dgm,
    message: "`except` is written as `catch`.",
    fix: ({ groups: [name] }) => `} catch (${name || "error"}) {`,
  },
  {
    pattern: /(?<=^[ \t]*)class (\w+)(?:\((\w*)\))?:/dgm,
    message: "A class's body goes in braces, and `__init__` is its `constructor`.",
    fix: ({ groups: [name, base] }) => `class ${name}${base ? ` extends ${base}` : ""} {`,
  },
  {
    pattern: /(?<=^[ \t]*)with .+ as \w+:/dgm,
    message: 'There is no `with`. Read a file with `spark.read`, or with `readFileSync` from "node:fs".',
  },
  {
    pattern: /(?<=^[ \t]*)raise \w+(?=\()/dgm,
    message: "`raise` is written as `throw`.",
    fix: () => "throw new Error",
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
    fix: ({ groups: [rest] }) => `console.log(${rest})`,
  },
  {
    pattern: /(?<=^[ \t]*)@(?:F\.)?(?:pandas_)?udf\b/dgm,
    message: 'A function takes no decorator. Write `const twice = F.udf((x) => x * 2, "double")`.',
  },
];

function conditionHead({ text, start, end, groups: [word] }: Found): Edit[] | undefined {
  // A colon inside the parentheses is that of a type or an object.
  if (text.startOfGroup(end - 1) > start) return undefined;
  const conditionStart = start + word.length + text.code.slice(start + word.length).search(/\S/);
  return [
    { start, end: conditionStart, text: `${BLOCK_WORDS[word] ?? word} (` },
    { start: end - 1, end, text: ") {" },
  ];
}

function loopHead(names: string, items: string): string {
  const range = /^range\(([^,]+?)(?:, *([^,]+?))?(?:, *([^,]+?))?\)$/.exec(items.trim());
  if (!range) {
    const pattern = names.includes(",") ? `[${names}]` : names;
    return `const ${pattern} of ${items.trim()}`;
  }
  const [, first, second, step] = range;
  const start = second ? first : 0;
  const stop = second ?? first;
  const comparison = step?.startsWith("-") ? ">" : "<";
  const update = step ? `${names} += ${step}` : `${names}++`;
  return `let ${names} = ${start}; ${names} ${comparison} ${stop}; ${update}`;
}
