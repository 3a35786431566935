import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { isFloating, isIntegral } from "../../core/plan/type-traits.js";
import type { ColumnKind, TableColumn } from "./columns.js";
import { anyOf, fn, literal, method, type Term } from "./term.js";

export interface Filter {
  readonly column: number;
  /** A key of `TESTS`. */
  readonly test: string;
  readonly value: string;
}

interface Test {
  readonly label: string;
  readonly kinds: readonly ColumnKind[];
  readonly takesValue: boolean;
  condition(column: TableColumn, value: string): Term;
}

const ORDERED = ["number", "time"] as const;
const SCALAR = [...ORDERED, "text", "boolean"] as const;
const ALL = [...SCALAR, "other"] as const;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED_NUMBER = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const TIME = /^(\d{4}-\d\d-\d\d)([ T]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,6})?)?)?$/;
/** A double holds this many digits exactly. */
const DOUBLE_DIGITS = 15;
const DECIMAL_DIGITS = 38;

function comparison(
  label: string,
  name: "equalTo" | "notEqual" | "gt" | "geq" | "lt" | "leq",
  kinds: readonly ColumnKind[],
): Test {
  return {
    label,
    kinds,
    takesValue: true,
    condition: (column, value) => method(column.term, name, operand(column, value)),
  };
}

function textTest(label: string, name: "contains" | "startswith", kinds: readonly ColumnKind[]): Test {
  const condition: Test["condition"] = (column, value) =>
    method(fn("lower", asText(column)), name, literal(value.toLowerCase()));
  return { label, kinds, takesValue: true, condition };
}

function nullTest(label: string, name: "isNull" | "isNotNull"): Test {
  return { label, kinds: ALL, takesValue: false, condition: ({ term }) => method(term, name) };
}

/** A column's form offers them in this order. */
export const TESTS: ReadonlyMap<string, Test> = new Map([
  ["contains", textTest("contains", "contains", ["text", "other"])],
  ["equalTo", comparison("=", "equalTo", SCALAR)],
  ["notEqual", comparison("≠", "notEqual", SCALAR)],
  ["gt", comparison(">", "gt", ORDERED)],
  ["geq", comparison("≥", "geq", ORDERED)],
  ["lt", comparison("<", "lt", ORDERED)],
  ["leq", comparison("≤", "leq", ORDERED)],
  ["startswith", textTest("starts with", "startswith", ["text"])],
  ["isNull", nullTest("is null", "isNull")],
  ["isNotNull", nullTest("is not null", "isNotNull")],
]);

/** Fails if the column has no such test, or the value is not of its kind. */
export function conditionOf(column: TableColumn, { test, value }: Filter): Term {
  const known = TESTS.get(test);
  if (!known?.kinds.includes(column.kind)) throw invalidArgument(`${column.label} has no such filter.`);
  return known.condition(column, value);
}

/** True for a row in which any value holds the text, in either case. */
export function searchCondition(columns: readonly TableColumn[], text: string): Term {
  const wanted = text.toLowerCase();
  const digits = ungrouped(text);
  const searched = columns.filter((column) => mayHold(column, wanted));
  const tests: Term[] = [];
  if (searched.length > 0) {
    // A search has no line break, so it cannot match across two values.
    const row = searched.length === 1 ? asText(searched[0]) : fn("concat_ws", literal("\n"), ...searched.map(asText));
    tests.push(method(fn("lower", row), "contains", literal(wanted)));
  }
  if (!/^-?\d{1,15}(\.\d{1,15})?$/.test(digits)) return anyOf(tests);
  // A number is shown rounded and with separators, and must also be found as it is shown.
  const places = digits.split(".")[1]?.length ?? 0;
  const numbers = columns.filter(({ kind }) => kind === "number");
  for (const { term, type } of numbers) {
    const isRounded = places > 0 && !isIntegral(type);
    if (!isRounded && digits === text) continue;
    const shown = isRounded ? fn("round", method(term, "cast", literal("double")), literal(places)) : term;
    tests.push(method(shown, "equalTo", literal(Number(digits))));
  }
  return anyOf(tests);
}

/** Turning numbers into text is slow, so they are searched only for what they could hold. */
function mayHold({ kind, type }: TableColumn, text: string): boolean {
  if (kind === "number") return /^(-?[\d.]+|nan|-?infinity)$/.test(text);
  if (kind === "time") return /^[-\d:. ]+$/.test(text);
  if (kind === "boolean") return text === "true" || text === "false";
  return type.kind !== "binary";
}

function asText({ kind, term }: TableColumn): Term {
  return kind === "text" ? term : method(term, "cast", literal("string"));
}

const ungrouped = (text: string): string => (GROUPED_NUMBER.test(text) ? text.replaceAll(",", "") : text);

function operand(column: TableColumn, value: string): Term<unknown> {
  if (column.kind === "number") return numberOperand(column, ungrouped(value.trim()));
  if (column.kind === "time") return timeOperand(column, value.trim());
  if (column.kind === "text") return literal(value);
  if (value !== "true" && value !== "false") throw invalidArgument(`${column.label} is true or false, not "${value}".`);
  return literal(value === "true");
}

function numberOperand({ label, type }: TableColumn, text: string): Term<unknown> {
  const isSpecial = isFloating(type) && /^(NaN|-?Infinity)$/.test(text);
  if (!isSpecial && !NUMBER.test(text))
    throw invalidArgument(`${label} needs a number, such as 1234.5, not "${text}".`);
  const number = literal(Number(text));
  // As a double, the float 0.1 is 0.10000000149.
  if (type.kind === "float") return method(fn("lit", number), "cast", literal("float"));
  const digits = text.replace(/\D/g, "").length;
  const isLong = digits > DOUBLE_DIGITS && digits <= DECIMAL_DIGITS && !/e/i.test(text);
  return isLong && !isFloating(type) ? fn("expr", literal(`${text}BD`)) : number;
}

function timeOperand({ label, type }: TableColumn, text: string): Term {
  const [, day, clock] = TIME.exec(text) ?? [];
  const isDate = type.kind === "date";
  if (!day || !new Date(day).toJSON()?.startsWith(day) || (isDate && clock)) {
    const example = isDate ? "a date, such as 2024-01-31" : "a time, such as 2024-01-31 or 2024-01-31 14:30";
    throw invalidArgument(`${label} needs ${example}, not "${text}".`);
  }
  return method(fn("lit", literal(text)), "cast", literal(type.simpleString()));
}
