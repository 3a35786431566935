// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the advice shows a template.
import type { Problem } from "../../problems/problem.js";
import type { PythonText, Quoted } from "./text.js";

const F_STRING = "An f-string is written in backticks, with `${…}`.";
const RAW_STRING = "A raw string is written with `String.raw` and backticks.";
const LONG_STRING = "Text of several lines goes in backticks.";

/** Python's comments and strings, each with the TypeScript to write for it. */
export function pythonStrings(text: PythonText): Problem[] {
  return text.quoted.flatMap((quoted) => {
    if (quoted.text.startsWith("#")) return [hashComment(quoted.start)];
    const problem = quoted.text.startsWith("//") ? floorDivision(text, quoted) : pythonString(text, quoted);
    return problem ?? [];
  });
}

export function hashComment(start: number): Problem {
  const span = { start, end: start + 1 };
  return { ...span, message: "A comment starts with `//`.", edits: [{ ...span, text: "//" }] };
}

/** In `f(n // 2)`, the comment has swallowed a closing bracket. */
function floorDivision({ code }: PythonText, { start, text }: Quoted): Problem | undefined {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const followsOperand = /[\w)\]] *$/.test(code.slice(Math.max(0, start - 8), start));
  if (!followsOperand || count(/[)\]]/g) <= count(/[([]/g)) return undefined;
  const message = "`//` starts a comment. Divide with `Math.floor(a / b)`, and Columns with `F.floor(a.divide(b))`.";
  return { start, end: start + 2, message };
}

function pythonString({ source }: PythonText, { start, end, text }: Quoted): Problem | undefined {
  const prefix = /(?<![\w$])(?:f|r|rf|fr)$/.exec(source.slice(Math.max(0, start - 3), start))?.[0] ?? "";
  const quotes = /^("""|''')/.test(text) && text.length >= 6 ? 3 : 1;
  if (!/^["']/.test(text) || (!prefix && quotes === 1)) return undefined;

  let content = text.slice(quotes, -quotes).replaceAll("`", "\\`");
  let tag = "";
  let message = LONG_STRING;
  if (prefix.includes("r")) {
    tag = "String.raw";
    message = RAW_STRING;
  }
  if (prefix.includes("f")) {
    content = withValues(content);
    message = F_STRING;
  }
  const edit = { start: start - prefix.length, end, text: `${tag}\`${content}\`` };
  return { start: edit.start, end: start + quotes, message, edits: [edit] };
}

function withValues(content: string): string {
  return content.replace(/\{\{|\}\}|\{([^{}:]+)(?::([^{}]*))?\}/g, (whole, value?: string, format = "") => {
    if (value === undefined) return whole[0];
    const digits = /\.(\d+)f/.exec(format)?.[1];
    if (!digits) return `\${${value}}`;
    const receiver = /^[\w.()[\]]+$/.test(value) ? value : `(${value})`;
    return `\${${receiver}.toFixed(${digits})}`;
  });
}
