import type { DataFrame } from "../../api/data-frame.js";
import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { node } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { describeValue, isRecord } from "../../core/values/conform-value.js";
import { joinOn, joinTypeOf, joinUsing } from "../../query/analysis/join.js";
import { sample } from "../../query/analysis/sampling.js";
import { call, type Syntax } from "../../query/analysis/syntax.js";
import { parseExpression } from "../../query/sql/parse-expression.js";
import { Column, type ColumnList, type ColumnOrName, columnSyntax } from "../column/column.js";
import { columnAdvice } from "../column/column-mistakes.js";
import { entriesOf, namedArguments } from "../column/keyword-arguments.js";
import { planOf } from "../frame.js";
import { columnFor } from "./find-column.js";

// PySpark's methods take their arguments in several forms. These functions bring each to one.

export type JoinKeys = string | readonly string[] | Column | readonly Column[];

export interface JoinOptions {
  on?: JoinKeys | null;
  how?: string;
}

export interface SortOptions {
  /** One direction for all keys, or one for each. */
  ascending: boolean | number | readonly (boolean | number)[];
}

export const isOptions = (value: unknown): value is object => isRecord(value) && !(value instanceof Column);

export function conditionSyntax(condition: Column | string): Syntax {
  return typeof condition === "string" ? parseExpression(condition) : columnSyntax(condition);
}

export function joinPlan(
  left: DataFrame,
  right: DataFrame,
  second?: JoinKeys | JoinOptions | null,
  third?: string | JoinOptions,
): Plan {
  const read = (given: unknown, name: string): JoinOptions =>
    isOptions(given) ? checkOptions(given, ["on", "how"]) : { [name]: given };
  const { on, how } = { ...read(second, "on"), ...(third === undefined ? {} : read(third, "how")) };
  const type = joinTypeOf(how ?? "inner");
  const { settings } = left.scope;
  const keys: ColumnOrName[] = on === undefined || on === null ? [] : [on].flat();
  if (keys.length > 0 && keys.every((key) => typeof key === "string"))
    return joinUsing(left.plan, planOf(right), type, keys, settings);
  if (keys.some((key) => typeof key === "string"))
    throw invalidArgument("A join takes names or conditions, not both at once.");
  const condition = keys.length ? keys.map(columnSyntax).reduce((a, b) => call("and", a, b)) : undefined;
  return joinOn(left.plan, planOf(right), type, condition, settings);
}

/** Columns, names, or positions counted from 1. */
export type KeyList = (ColumnOrName | number | readonly (ColumnOrName | number)[])[];

function columnAt(df: DataFrame, position: number): Column {
  const attribute = df.plan.output[position - 1];
  if (attribute) return columnFor(df, attribute);
  throw new KindlabError(
    position < 1 ? "INDEX_NOT_POSITIVE" : "INDEX_OUT_OF_RANGE",
    `A number here is a column's position, from 1 to ${df.columns.length}, and cannot be ${position}.`,
  );
}

export function groupKeys(df: DataFrame, keys: KeyList): Syntax[] {
  return keys.flat().map((key) => columnSyntax(typeof key === "number" ? columnAt(df, key) : key));
}

/** A negative position sorts from the largest. */
function sortKey(df: DataFrame, key: ColumnOrName | number): Syntax {
  if (typeof key !== "number") return columnSyntax(key);
  return key < 0 ? columnAt(df, -key).desc().syntax : columnAt(df, key).syntax;
}

export function sortKeys(df: DataFrame, args: readonly (KeyList[number] | SortOptions)[]): Syntax[] {
  const last = args.at(-1);
  const options = isOptions(last) ? checkOptions(last as SortOptions, ["ascending"]) : undefined;
  const given = (options ? args.slice(0, -1) : args) as KeyList;
  const keys = given.flat().map((key) => sortKey(df, key));
  if (keys.length === 0) throw new KindlabError("CANNOT_BE_EMPTY", "A sort needs at least one column.");
  const { ascending = true } = options ?? {};
  const directions = Array.isArray(ascending) ? ascending : keys.map(() => ascending);
  if (directions.length !== keys.length) {
    throw invalidArgument(`There are ${keys.length} sort keys, but \`ascending\` has ${directions.length} values.`);
  }
  if (!directions.every((it) => typeof it === "boolean" || typeof it === "number")) {
    throw invalidArgument(
      `\`ascending\` is true or false, or one of them for each key, not ${describeValue(ascending)}.`,
    );
  }
  return keys.map((key, i) => (directions[i] ? key : new Column(key).desc().syntax));
}

export interface SplitOptions {
  weights: readonly number[];
  seed?: number | bigint;
}

export interface SampleOptions {
  /** Whether a row can be picked more than once. */
  withReplacement?: boolean;
  fraction?: number;
  seed?: number | bigint;
}

/** PySpark's `withReplacement, fraction, seed`, of which the first may be left out. */
export type SampleArguments = (boolean | number | bigint | SampleOptions)[];

export function samplePlan(df: DataFrame, args: SampleArguments): Plan {
  const names = ["withReplacement", "fraction", "seed"] as const;
  const options = namedArguments<SampleOptions>(typeof args[0] === "number" ? [false, ...args] : args, names);
  return sample(df.plan, options.fraction, options.withReplacement ?? false, options.seed, df.scope.settings);
}

/** A number of partitions, keys, or both. */
export type PartitionArguments = (number | { numPartitions: number } | ColumnList[number])[];

/** The arguments with any `numPartitions` in its place, which is first. */
export function partitionArguments(args: PartitionArguments): (number | ColumnList[number])[] {
  const last = args.at(-1);
  if (!isOptions(last)) return args as ColumnList;
  const { numPartitions } = checkOptions(last as { numPartitions: number }, ["numPartitions"]);
  return [numPartitions, ...(args.slice(0, -1) as ColumnList)];
}

export function repartitionPlan(df: DataFrame, args: readonly (number | ColumnList[number])[], shuffles = true): Plan {
  const count = typeof args[0] === "number" ? args[0] : 1;
  if (!Number.isInteger(count) || count < 1)
    throw invalidArgument(`The number of partitions must be 1 or more, not ${count}.`);
  // The keys decide nothing here, but a misspelt one must still fail.
  df.select(...(args.slice(typeof args[0] === "number" ? 1 : 0) as ColumnList));
  return typeof args[0] === "number" ? node({ kind: "repartition", child: df.plan, count, shuffles }) : df.plan;
}

/** Refuses a string, which could be meant as a name or as a value. */
export function newColumns(columns: Record<string, Column> | ReadonlyMap<string, Column>): [string, Syntax][] {
  return entriesOf(columns).map(([name, column]) => {
    if (column instanceof Column) return [name, column.syntax];
    const isPlainValue = column !== undefined && typeof column !== "boolean";
    const advice = isPlainValue ? "" : `\n${columnAdvice(column)}`;
    throw new KindlabError(
      "NOT_COLUMN",
      `Column \`${name}\` needs a Column, not ${describeValue(column)}. Use F.col() or F.lit().${advice}`,
    );
  });
}
