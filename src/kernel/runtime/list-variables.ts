import { inspect, types } from "node:util";
import { isRow } from "../../../kernel-lib/core/values/row.js";
import type * as Library from "../../../kernel-lib/index.js";

const INFO_CHARACTERS = 80;
const HEADINGS = { name: "Variable", type: "Type" };
const GAP = 3;

interface Variable {
  readonly name: string;
  readonly type: string;
  readonly value: unknown;
}

/** What `%who` prints: the names of the variables, or of those of these types. */
export function who(values: Record<string, unknown>, wanted: readonly string[]): string {
  const variables = variablesOf(values, wanted);
  return variables.length > 0 ? variables.map(({ name }) => name).join("\t") : nothingFound(wanted);
}

/** What `%whos` prints: each variable with its type and a glimpse of its value. It runs no query. */
export function whos(values: Record<string, unknown>, wanted: readonly string[], library?: typeof Library): string {
  const variables = variablesOf(values, wanted);
  if (variables.length === 0) return nothingFound(wanted);
  const nameWidth = Math.max(...[HEADINGS, ...variables].map(({ name }) => name.length)) + GAP;
  const typeWidth = Math.max(...[HEADINGS, ...variables].map(({ type }) => type.length)) + GAP;
  const line = (name: string, type: string, info: string): string =>
    (name.padEnd(nameWidth) + type.padEnd(typeWidth) + info).trimEnd();

  const heading = line(HEADINGS.name, HEADINGS.type, "Data/Info");
  const lines = [heading, "-".repeat(heading.length)];
  for (const { name, type, value } of variables) {
    const isFrame = library && !types.isProxy(value) && value instanceof library.DataFrame;
    const [first, ...rest] = isFrame ? columnLines(value.dtypes) : [shortened(glimpseOf(value))];
    lines.push(line(name, type, first), ...rest.map((info) => line("", "", info)));
  }
  return lines.join("\n");
}

function variablesOf(values: Record<string, unknown>, wanted: readonly string[]): Variable[] {
  const wantedTypes = new Set(wanted.map((type) => type.toLowerCase()));
  return Object.entries(values)
    .map(([name, value]) => ({ name, type: typeOf(value), value }))
    .filter(({ type }) => wantedTypes.size === 0 || wantedTypes.has(type.toLowerCase()))
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
}

function nothingFound(wanted: readonly string[]): string {
  return wanted.length > 0 ? `No variable is of the type ${wanted.join(" or ")}.` : "There are no variables yet.";
}

function typeOf(value: unknown): string {
  if (value === null) return "null";
  // Any look into a proxy would run its traps, which are the user's code.
  if (types.isProxy(value)) return "Proxy";
  if (isRow(value)) return "Row";
  if (typeof value !== "object") return typeof value;
  return Object.getPrototypeOf(value)?.constructor?.name || "Object";
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function columnLines(columns: readonly (readonly [string, string])[]): string[] {
  const lines = [`${counted(columns.length, "column")}${columns.length > 0 ? ":" : ""}`];
  for (const [i, [name, type]] of columns.entries()) {
    const column = `${name} ${type}${i < columns.length - 1 ? "," : ""}`;
    const longer = `${lines.at(-1)} ${column}`;
    if (longer.length <= INFO_CHARACTERS) lines[lines.length - 1] = longer;
    else lines.push(column);
  }
  return lines;
}

function glimpseOf(value: unknown): string {
  if (types.isProxy(value)) return "";
  try {
    const text = inspect(value, {
      depth: 1,
      breakLength: Infinity,
      compact: true,
      maxArrayLength: 10,
      maxStringLength: 99,
    });
    if (Array.isArray(value)) return `${counted(value.length, "item")}: ${text.replace(/\s*\n\s*/g, " ")}`;
    // A model's details, and an error's stack, follow its first line.
    return text.split("\n")[0].replace(/ \{$/, "");
  } catch {
    // One value that cannot print itself must not hide the others.
    return "";
  }
}

function shortened(text: string): string {
  return text.length > INFO_CHARACTERS ? `${text.slice(0, INFO_CHARACTERS - 1)}…` : text;
}
