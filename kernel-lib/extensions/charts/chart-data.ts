import type { DataFrame } from "../../api/data-frame.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { isIntegral, isNumeric, isScalar, isTemporal } from "../../core/plan/type-traits.js";
import type { Row, Value } from "../../core/values/row.js";
import { steady } from "../../core/values/steady.js";
import type { Column } from "../../frame/column/column.js";
import * as F from "../../frame/functions/index.js";
import { attributeOf, columnFor } from "../../frame/verbs/find-column.js";
import { safeKey, unreserved } from "./reserved-words.js";

/** What a column does in a chart. The chart's data holds it under this name, so no name needs escaping for Vega. */
export type Role = "x" | "y" | "color" | "size" | "facet" | "label";

export interface Field {
  readonly title: string;
  readonly kind: "number" | "time" | "category";
  readonly isWhole?: boolean;
}

export type Datum = Record<string, Value>;

/** A DataFrame whose columns are named after their roles. Numbers are finite doubles, and categories are text. */
export interface ChartData {
  readonly df: DataFrame;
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

const FOR_NULL = "NULL";

/** Picks a chart's columns. A mistake in their names or types fails here, on the line that asked for the chart. */
export function chartData(
  source: DataFrame,
  { columns, required, numbers, categories = [], series = "color" }: Request,
): ChartData {
  const absent = required.find((role) => [columns[role] ?? []].flat().length === 0);
  if (absent)
    throw invalidArgument(`This chart needs a column for \`${absent}\`. There are: ${source.columns.join(", ")}`);

  const read = (role: Role, name: string): [Column, Field] => {
    if (typeof name !== "string")
      throw invalidArgument(`\`${role}\` takes a column's name. To chart an expression, add it with withColumn first.`);
    const attribute = attributeOf(source, name);
    const { type } = attribute;
    const column = columnFor(source, attribute);
    const title = attribute.name.replaceAll("_", " ");
    if (!isScalar(type) || (numbers.includes(role) && !isNumeric(type))) {
      const needs = numbers.includes(role) ? "numbers" : "single values";
      throw invalidArgument(
        `The chart's \`${role}\` needs ${needs}, but column \`${name}\` is ${type.sql}. Cast it, or choose another.`,
      );
    }
    if (role === "facet" || role === "label" || categories.includes(role) || !(isNumeric(type) || isTemporal(type))) {
      return [F.coalesce(column.cast("string"), F.lit(FOR_NULL)), { title, kind: "category" }];
    }
    // Charts are drawn in UTC, so they are given the session's wall-clock time.
    if (isTemporal(type)) return [column.cast("timestamp_ntz"), { title, kind: "time", isWhole: type.kind === "date" }];
    const value = column.cast("double");
    return [
      F.when(F.abs(value).lt(Number.POSITIVE_INFINITY), value),
      { title, kind: "number", isWhole: isIntegral(type) },
    ];
  };

  const fields: ChartData["fields"] = {};
  const selected = (Object.keys(columns) as Role[]).flatMap((role) => {
    const parts = [columns[role] ?? []].flat().map((name) => read(role, name));
    if (parts.length <= 1) {
      if (parts.length === 1) fields[role] = parts[0][1];
      return parts.map(([column]) => column.alias(role));
    }
    if (role !== "y" || columns[series])
      throw invalidArgument(`Only \`y\` takes several columns, and then \`${series}\` must be left out.`);
    fields.y = { title: "", kind: "number" };
    fields[series] = { title: "", kind: "category" };
    return [F.explode(F.create_map(parts.flatMap(([column, { title }]) => [F.lit(title), column]))).alias(series, "y")];
  });
  return { df: source.select(selected), fields, notes: [] };
}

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
  const plain = (value: unknown, role: string): unknown => {
    if (value instanceof Date) return value.getTime();
    if (typeof value === "string") return safeLabel(value, role);
    return typeof value === "number" && !Number.isInteger(value) && Math.abs(value) < 10 ** DIGITS
      ? Number(steady(value).toPrecision(DIGITS))
      : value;
  };
  return rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, plain(value, name)])));
}

export function valuesIn(rows: readonly Datum[], role: string): Value[] {
  return [...new Set(rows.map((row) => row[role]))].filter((value) => value !== null && value !== undefined);
}

export const counted = (count: number): string => count.toLocaleString("en-US");
