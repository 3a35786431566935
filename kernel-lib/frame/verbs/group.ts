import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { reference } from "../../core/plan/expression.js";
import { isNumeric } from "../../core/plan/type-traits.js";
import { expandStars } from "../../query/analysis/expand-stars.js";
import * as groupingSetsOf from "../../query/analysis/grouping-sets.js";
import { type Pivot, pivotAggregates } from "../../query/analysis/reshape.js";
import { resolveExpression } from "../../query/analysis/resolve-expression.js";
import * as projection from "../../query/analysis/select.js";
import { call, resolved, type Syntax } from "../../query/analysis/syntax.js";
import { type Column, type ColumnList, type ColumnOrName, columnSyntax, syntaxList } from "../column/column.js";
import { isOptions } from "../column/is-options.js";
import { entriesOf } from "../column/keyword-arguments.js";
import { type Frame, scopeOf, withPlan } from "../frame.js";
import { count } from "../functions/aggregates.js";
import { columnAt } from "./find-column.js";

/** Columns, names, or positions counted from 1. */
export type KeyList = (ColumnOrName | number | readonly (ColumnOrName | number)[])[];

/** Aggregates as Columns, or as function names by column: `{ Sales: "sum" }`. */
export type AggregateList = (Column | readonly Column[] | Record<string, string> | ReadonlyMap<string, string>)[];

/** A frame's rows in groups, waiting for an aggregate. */
export interface Grouping {
  readonly frame: Frame;
  readonly keys: readonly Syntax[];
  /** As PySpark prints it. */
  readonly kind: "GroupBy" | "Rollup" | "Cube" | "GroupingSets" | "Pivot";
  readonly sets?: readonly (readonly Syntax[])[];
  readonly pivot?: Pivot;
  /** Whether the result starts with the keys. Unless given, the session's setting decides. */
  readonly keepsKeys?: boolean;
}

/** The names that `agg({ column: name })` takes beside those of SQL's functions. */
const OTHER_SPELLINGS: Record<string, string> = { mean: "avg", average: "avg", std: "stddev", size: "count" };

export function groupBy(frame: Frame, ...columns: KeyList): Grouping {
  return groupingOf("GroupBy", frame, keySyntax(frame, columns));
}

/** `groupBy` for the library's own queries, which need their keys whatever the user has set. */
export function groupRows(frame: Frame, ...columns: ColumnList): Grouping {
  return { ...groupBy(frame, ...columns), keepsKeys: true };
}

export function rollup(frame: Frame, ...columns: KeyList): Grouping {
  const keys = keySyntax(frame, columns);
  return groupingOf("Rollup", frame, keys, groupingSetsOf.rollup(keys));
}

export function cube(frame: Frame, ...columns: KeyList): Grouping {
  const keys = keySyntax(frame, columns);
  return groupingOf("Cube", frame, keys, groupingSetsOf.cube(keys));
}

export function groupingSets(
  frame: Frame,
  sets: readonly (readonly ColumnOrName[])[],
  ...columns: ColumnList
): Grouping {
  const keys = syntaxList(columns);
  const keysOfSets = sets.map((set) => syntaxList([set]));
  return groupingOf("GroupingSets", frame, keys, keysOfSets);
}

function keySyntax(frame: Frame, keys: KeyList): Syntax[] {
  return keys.flat().map((key) => columnSyntax(typeof key === "number" ? columnAt(frame, key) : key));
}

function groupingOf(kind: Grouping["kind"], frame: Frame, given: readonly Syntax[], sets?: Grouping["sets"]): Grouping {
  const scope = scopeOf(frame);
  const keys = expandStars(given, scope);
  // A misspelt key fails here, on its own line.
  for (const key of keys) resolveExpression(key, scope);
  return { kind, frame, keys, sets };
}

export function agg(grouping: Grouping, ...aggregates: AggregateList): Frame {
  const calls = aggregates.flat().flatMap(aggregateSyntax);
  if (calls.length === 0) throw invalidArgument('agg needs an aggregate, such as F.sum("Sales").');
  return aggregate(grouping, calls);
}

/** Aggregates all the rows into one. */
export function aggAll(frame: Frame, ...aggregates: AggregateList): Frame {
  return agg(groupBy(frame), ...aggregates);
}

/** Each group's size, in a column named `count`. */
export function countGroups(grouping: Grouping): Frame {
  return agg(grouping, count("*").alias("count"));
}

/** One aggregate function over each of these columns or, if there are none, over each numeric column. */
export function aggNumeric(grouping: Grouping, functionName: string, columns: readonly string[]): Frame {
  const scope = scopeOf(grouping.frame);
  const values = columns.length
    ? columns.map((column) => resolveExpression(columnSyntax(column), scope))
    : scope.plan.output.filter(({ type }) => isNumeric(type)).map(reference);
  const wrong = values.findIndex(({ type }) => !isNumeric(type));
  if (wrong >= 0) {
    throw invalidArgument(
      `\`${columns[wrong]}\` is ${values[wrong].type.sql}, not a number. Use agg(F.${functionName}(…)), or cast it.`,
    );
  }
  const calls = values.map((value) => call(functionName, resolved(value)));
  return aggregate(grouping, calls);
}

function aggregateSyntax(item: Column | Record<string, string> | ReadonlyMap<string, string>): Syntax[] {
  if (!(item instanceof Map) && !isOptions(item)) return [columnSyntax(item as Column)];
  return entriesOf(item as Record<string, string>).map(([column, name]) => {
    if (typeof name !== "string") {
      throw invalidArgument(`In agg({ ${column}: … }) give a function's name. To name a result, use alias.`);
    }
    return call(OTHER_SPELLINGS[name.toLowerCase()] ?? name, columnSyntax(column));
  });
}

function aggregate({ frame, keys, sets, pivot, keepsKeys }: Grouping, calls: readonly Syntax[]): Frame {
  const scope = scopeOf(frame);
  const columns = pivot ? pivotAggregates(calls, pivot, scope) : calls;
  const startsWithKeys = keepsKeys ?? frame.sparkSession.conf.flag("spark.sql.retainGroupColumns");
  const items = startsWithKeys ? [...keys, ...columns] : columns;
  return withPlan(frame, projection.aggregate(frame.plan, keys, items, scope.settings, sets));
}
