import { formatDouble } from "../values/format-double.js";
import { isJsonObject, type Json, jsonText, parseLooseJson } from "./parse-json.js";

const STEP = /\.([^.[]+)|\['([^']+)'\]|\[(\d+|\*)\]/gy;

/** Spark reads a fraction as a double before it writes it again. */
export const rewritten = (value: Json): string =>
  jsonText(value, (digits) => (/[.e]/i.test(digits) ? formatDouble(Number(digits)) : digits));

/** A JSON value as text: a string without its quotes, and null as null. */
export function unquoted(value: Json | undefined): string | null {
  if (value === undefined || value === null) return null;
  return typeof value === "string" ? value : rewritten(value);
}

/** What a path such as `$.items[0].name` or `$.items[*].name` finds in JSON text. */
export function readJsonPath(text: string, path: string): string | null {
  const steps = [...path.slice(1).matchAll(STEP)];
  const root = parseLooseJson(text);
  if (root === undefined || `$${steps.map(([whole]) => whole).join("")}` !== path) return null;
  let found: Json[] = [root];
  for (const [, dottedName, quotedName, index] of steps) {
    const name = dottedName ?? quotedName;
    found = found.flatMap((value) => (name === undefined ? itemsAt(value, index) : memberNamed(value, name)));
  }
  if (found.length === 0) return null;
  const hasWildcard = steps.some(([step]) => step === "[*]");
  if (hasWildcard) return rewritten(found.length > 1 ? found : found[0]);
  return unquoted(found[0]) ?? "null";
}

function memberNamed(value: Json, name: string): Json[] {
  return isJsonObject(value) && Object.hasOwn(value, name) && value[name] !== null ? [value[name]] : [];
}

/** `index` is a number, or `*` for all. */
function itemsAt(value: Json, index: string): Json[] {
  if (!Array.isArray(value)) return [];
  return index === "*" ? value : value.slice(Number(index), Number(index) + 1);
}
