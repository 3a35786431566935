import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { isIntegral, isNumeric, isScalar, isTemporal } from "../../core/plan/type-traits.js";
import type { Row, Value } from "../../core/values/row.js";
import { steady } from "../../core/values/steady.js";
import type { Column } from "../../frame/column/column.js";
import type { Frame } from "../../frame/frame.js";
import { columnNames } from "../../frame/frame.js";
import * as F from "../../frame/functions/index.js";
import * as verbs from "../../frame/verbs/index.js";
import { safeKey, unreserved } from "./reserved-words.js";

/** What a column does in a chart. The chart's data holds it under this name, so no name needs escaping for Vega. */
export type Role = "x" | "y" | "color" | "size" | "facet" | "label";

export interface Field {
  readonly title: string;
  readonly kind: "number" | "time" | "category";
  readonly isWhole?: boolean;
}

export type Datum = Record<string, Value>;

/** A frame whose columns are named after their roles. Numbers are finite doubles, and categories are text. */
export interface ChartData {
  readonly frame: Frame;
  readonly fields: Partial<Record<Role, Field>>;
  /** What the reader must be told, such as that the rows are a sample. */
  readonly notes: string[];
}

interface Request {
  /** Several for `y` are stacked into one column, and told apart by the role `series`. */
  columns: Partial<Record<Role, string | readonly string[] | undefined>>;
  required: readonly Role[];
  numbers: readonly Role[];
  categories?: readonly Role[];
  series?: Role;
}

/** What a chart shows when it is given no column to add up. */
export const ROW_COUNT: Field = { title: "Rows", kind: "number", isWhole: true };

const NULL_LABEL = "NULL";

/** A column as the chart takes it. */
interface Input {
  readonly column: Column;
  readonly field: Field;
}

/** Picks a chart's columns. A mistake in their names or types fails here, on the line that asked for the chart. */
export function chartData(source: Frame, request: Request): ChartData {
  const { columns, required, series = "color" } = request;
  const namesFor = (role: Role): string[] => [columns[role] ?? []].flat();
  const absent = required.find((role) => namesFor(role).length === 0);
  if (absent) {
    throw invalidArgument(`This chart needs a column for \`${absent}\`. There are: ${columnNames(source).join(", ")}`);
  }

  const fields: ChartData["fields"] = {};
  const selected: Column[] = [];
  for (const role of Object.keys(columns) as Role[]) {
    const inputs = namesFor(role).map((name) => inputFor(source, role, name, request));
    if (inputs.length === 0) continue;
    if (inputs.length === 1) {
      fields[role] = inputs[0].field;
      selected.push(inputs[0].column.alias(role));
      continue;
    }
    if (role !== "y" || columns[series]) {
      throw invalidArgument(`Only \`y\` takes several columns, and then \`${series}\` must be left out.`);
    }
    fields.y = { title: "", kind: "number" };
    fields[series] = { title: "", kind: "category" };
    const byTitle = F.create_map(inputs.flatMap(({ column, field }) => [F.lit(field.title), column]));
    selected.push(F.explode(byTitle).alias(series, "y"));
  }
  return { frame: verbs.select(source, selected), fields, notes: [] };
}

function inputFor(source: Frame, role: Role, name: string, { numbers, categories = [] }: Request): Input {
  if (typeof name !== "string") {
    throw invalidArgument(`\`${role}\` takes a column's name. To chart an expression, add it with withColumn first.`);
  }
  const attribute = verbs.attributeOf(source, name);
  const { type } = attribute;
  const needsNumbers = numbers.includes(role);
  if (!isScalar(type) || (needsNumbers && !isNumeric(type))) {
    const needs = needsNumbers ? "numbers" : "single values";
    throw invalidArgument(
      `The chart's \`${role}\` needs ${needs}, but column \`${name}\` is ${type.sql}. Cast it, or choose another.`,
    );
  }

  const column = verbs.columnFor(source, attribute);
  const title = attribute.name.replaceAll("_", " ");
  const needsCategories = role === "facet" || role === "label" || categories.includes(role);
  if (needsCategories || !(isNumeric(type) || isTemporal(type))) {
    return { column: F.coalesce(column.cast("string"), F.lit(NULL_LABEL)), field: { title, kind: "category" } };
  }
  if (isTemporal(type)) {
    // Charts are drawn in UTC, so they are given the session's wall-clock time.
    return { column: column.cast("timestamp_ntz"), field: { title, kind: "time", isWhole: type.kind === "date" } };
  }
  const value = column.cast("double");
  const finite = F.when(F.abs(value).lt(Number.POSITIVE_INFINITY), value);
  return { column: finite, field: { title, kind: "number", isWhole: isIntegral(type) } };
}

/** A copy for one drawing, which adds fields and notes of its own. */
export function forDrawing({ frame, fields }: ChartData): ChartData {
  return { frame, fields: { ...fields }, notes: [] };
}

/** Those of the roles that the chart has a column for. */
export function rolesOf({ fields }: ChartData, ...roles: Role[]): Role[] {
  return roles.filter((role) => fields[role]);
}

const DIGITS = 9;

/** Vega-Lite pastes the labels of panels and series into expressions, which a line separator would end. */
function safeLabel(label: string, role: string): string {
  const oneLine = label.replace(/[\u2028\u2029]/g, " ");
  return role === "facet" ? unreserved(oneLine) : safeKey(oneLine);
}

/** Rows as Vega takes them. Numbers lose the last digits, which no chart shows and which may differ between runs. */
export function toData(rows: readonly Row[]): Datum[] {
  return rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([role, value]) => [role, forVega(value, role)])),
  );
}

function forVega(value: unknown, role: string): unknown {
  if (value instanceof Date) return value.getTime();
  if (typeof value === "string") return safeLabel(value, role);
  const isFraction = typeof value === "number" && !Number.isInteger(value) && Math.abs(value) < 10 ** DIGITS;
  return isFraction ? Number(steady(value).toPrecision(DIGITS)) : value;
}

/** The different values of a role, without null. */
export function valuesIn(rows: readonly Datum[], role: string): Value[] {
  return [...new Set(rows.map((row) => row[role]))].filter((value) => value !== null && value !== undefined);
}

export const counted = (count: number): string => count.toLocaleString("en-US");
