/** A number that JavaScript's own parser would change: it reads 1.0 as 1, and rounds a long. */
export class NumberText {
  constructor(readonly text: string) {}
}

/** Parsed JSON, in which a plain number is always a small whole one. */
export type Json = null | boolean | number | string | NumberText | Json[] | { [key: string]: Json };

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|-?(?:NaN|Infinity|(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)/g;
const NUMBER_KEY = "\0number";

const REQUOTED: Readonly<Record<string, string>> = { "\\'": "'", '"': '\\"' };

/** Parses JSON, with NaN, Infinity and single quotes as Spark allows them. It returns `undefined` for anything else. */
export function parseJson(text: string): Json | undefined {
  let hasMarks = false;
  const marked = text.replace(TOKEN, (token) => {
    if (token[0] === '"' ? !token.includes("\\'") : /^-?\d{1,15}$/.test(token)) return token;
    if (/^["']/.test(token)) return `"${token.slice(1, -1).replace(/\\.|"/g, (it) => REQUOTED[it] ?? it)}"`;
    hasMarks = true;
    return `{"\\u0000number":"${token}"}`;
  });
  try {
    const parsed = JSON.parse(marked);
    return hasMarks ? unmark(parsed) : parsed;
  } catch {
    return undefined;
  }
}

function unmark(value: Json): Json {
  if (value === null || typeof value !== "object") return value;
  const parts = value as Record<string, Json>;
  if (NUMBER_KEY in parts) return new NumberText(String(parts[NUMBER_KEY]));
  for (const key of Object.keys(parts)) if (typeof parts[key] === "object") parts[key] = unmark(parts[key]);
  return value;
}

export function isJsonObject(value: Json | undefined): value is { [key: string]: Json } {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof NumberText);
}

export function jsonText(value: Json, writeNumber: (digits: string) => string = String): string {
  if (value instanceof NumberText) return writeNumber(value.text);
  if (Array.isArray(value)) return `[${value.map((item) => jsonText(item, writeNumber)).join(",")}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${jsonText(item, writeNumber)}`)
    .join(",")}}`;
}
