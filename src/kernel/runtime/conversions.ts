import { isRow, namesOfRow } from "../../../kernel-lib/core/values/row.js";
import type { ValueUse } from "../compiled-cell.js";

/** What went wrong, to follow the code that did it. Each is a constant, as a line may ask for each of a million rows. */
const NULL_AS_ZERO =
  "met a null, which JavaScript takes as 0, where Python raises TypeError. Test for it first, as in " +
  "`x === null ? null : …`, give a default with `??`, or drop such rows with `dropna`.";
const NULL_AS_TEXT =
  'met a null, which JavaScript joins as the text "null". Test for it first, as in `x === null ? null : …`, or write `x ?? ""`.';
const TEXT_PLUS_NUMBER =
  'joins text to a number, so "25" + 1 is "251". To add, write `Number(x)`, or read the file with `{ inferSchema: true }`. ' +
  "To join, write `String(x)`.";
const TEXT_IN_ARITHMETIC = "computes with text that is not a number. Clean the text, and convert it with `Number(x)`.";
const TEXT_MINUS_TEXT = "subtracts text, which gives NaN. To sort by text, write `a.localeCompare(b)`.";
const TEXT_AGAINST_NUMBER =
  "compares a number with text that is not one. Clean the text, and convert it with `Number(x)`.";
const DATE_AGAINST_TEXT =
  'compares a Date with text, which JavaScript does not read as a date. Compare `date.getTime()` with `Date.parse("2020-01-15")`.';
const DATE_AGAINST_YEAR = "compares a Date as milliseconds since 1970. For its year, write `date.getUTCFullYear()`.";
const DATE_PLUS = "gives text, not a later Date. For the next day, write `new Date(date.getTime() + 86_400_000)`.";
const DATES_AS_OBJECTS = "tells Dates apart even when they hold the same time. Use `date.getTime()` in place of each.";
const NUMBERS_AS_TEXT = "orders numbers as text, with 10 before 2. Give it a comparison: `(a, b) => a - b`.";
const DATES_AS_TEXT = "orders Dates as text, by the name of the weekday. Give it a comparison: `(a, b) => a - b`.";
const PAIRS_AS_TEXT = "orders arrays as text, with 10 before 2. Give it a comparison: `(a, b) => a[0] - b[0]`.";
const PARSED_IN_PART =
  'stops at a separator, so "1,200" gives 1. Take it out first, as in `Number(text.replaceAll(",", ""))`.';
const NUMBERED_FIRST =
  "lists the columns whose names are whole numbers first, out of the row's order. Write `row.toArray()` for the values, " +
  "and `df.columns` for the names.";
const MAP_AS_OBJECT = "finds nothing in a Map or a Set. Write `[...map.keys()]`, `[...map.values()]` or `[...map]`.";
const TYPE_AGAINST_TEXT =
  'compares a data type with text, which it never equals. Write `dataType.simpleString() === "int"`.';

const isNumeric = (text: string): boolean => !Number.isNaN(Number(text)) && text.trim() !== "";
const isNonNumericText = (value: unknown): boolean => typeof value === "string" && !isNumeric(value);

/** The mistake, if it is one, in applying an operator to these values. */
export function mistakeInOperation(left: unknown, operator: string, right: unknown): string | undefined {
  switch (operator) {
    case "==":
    case "===":
    case "!=":
    case "!==":
      return mistakeInEquality(left, right) ?? mistakeInEquality(right, left);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return mistakeInOrdering(left, right) ?? mistakeInOrdering(right, left);
    case "+":
      return mistakeInSum(left, right) ?? mistakeInSum(right, left);
    default:
      if (left === null || right === null) return NULL_AS_ZERO;
      if (operator === "-" && isNonNumericText(left) && isNonNumericText(right)) return TEXT_MINUS_TEXT;
      return isNonNumericText(left) || isNonNumericText(right) ? TEXT_IN_ARITHMETIC : undefined;
  }
}

/** The mistake, if it is one, in joining a value to what is known to be text. */
export function mistakeInJoining(left: unknown, right: unknown): string | undefined {
  return left === null || right === null ? NULL_AS_TEXT : undefined;
}

function mistakeInEquality(one: unknown, other: unknown): string | undefined {
  if (typeof other === "string" && isDataType(one)) return String(one) === other ? undefined : TYPE_AGAINST_TEXT;
  if (!(one instanceof Date) || one === other) return undefined;
  if (typeof other === "string") return /^\d{4}-\d/.test(other) ? DATE_AGAINST_TEXT : undefined;
  return other instanceof Date && one.getTime() === other.getTime() ? DATES_AS_OBJECTS : undefined;
}

function mistakeInOrdering(one: unknown, other: unknown): string | undefined {
  if (one === null) return NULL_AS_ZERO;
  if (typeof one === "number") return isNonNumericText(other) ? TEXT_AGAINST_NUMBER : undefined;
  if (!(one instanceof Date)) return undefined;
  if (typeof other === "string") return DATE_AGAINST_TEXT;
  const looksLikeYear = typeof other === "number" && other >= 1000 && other <= 9999;
  return looksLikeYear ? DATE_AGAINST_YEAR : undefined;
}

function mistakeInSum(one: unknown, other: unknown): string | undefined {
  if (one === null) return typeof other === "string" ? NULL_AS_TEXT : NULL_AS_ZERO;
  if (typeof other !== "number") return undefined;
  if (one instanceof Date) return DATE_PLUS;
  return typeof one === "string" && isNumeric(one) ? TEXT_PLUS_NUMBER : undefined;
}

/** For each use of a value, the mistake that it may be. */
export const MISTAKE_IN_USE: Record<ValueUse, (value: unknown) => string | undefined> = {
  numeric: (value) => (value === null || (Array.isArray(value) && value.includes(null)) ? NULL_AS_ZERO : undefined),
  parsed: (value) =>
    typeof value === "string" && /^\s*[+-]?[\d.]+(,\d|[\s'_]\d{3}\b)/.test(value) ? PARSED_IN_PART : undefined,
  sorted: mistakeInSorting,
  distinct: (value) => (Array.isArray(value) && repeatsDate(value) ? DATES_AS_OBJECTS : undefined),
  sought: (value) => (value instanceof Date ? DATES_AS_OBJECTS : undefined),
  listed: mistakeInListing,
};

function mistakeInListing(value: unknown): string | undefined {
  if (value instanceof Map || value instanceof Set) return MAP_AS_OBJECT;
  return isListedOutOfOrder(value) ? NUMBERED_FIRST : undefined;
}

function isDataType(value: unknown): boolean {
  return typeof (value as { simpleString?: unknown } | null | undefined)?.simpleString === "function";
}

function isListedOutOfOrder(value: unknown): boolean {
  if (!isRow(value)) return false;
  const names = namesOfRow(value);
  if (!names.some((name) => /^\d+$/.test(name))) return false;
  const keys = Object.keys(value);
  return [...new Set(names)].some((name, i) => name !== keys[i]);
}

function mistakeInSorting(list: unknown): string | undefined {
  if (!Array.isArray(list) || list.length < 2) return undefined;
  const item = list.find((it) => it !== null && it !== undefined);
  if (typeof item === "number" || typeof item === "bigint") return NUMBERS_AS_TEXT;
  if (item instanceof Date) return DATES_AS_TEXT;
  return Array.isArray(item) && typeof item[0] === "number" ? PAIRS_AS_TEXT : undefined;
}

function repeatsDate(items: unknown[]): boolean {
  const dates = new Set(items.filter((item) => item instanceof Date));
  return new Set([...dates].map((date) => date.getTime())).size < dates.size;
}
