import { joinOn, joinTypeOf, joinUsing } from "../analysis/join.js";
import { sample } from "../analysis/sampling.js";
import { call, type Syntax } from "../analysis/syntax.js";
import { checkOptions } from "../errors/check-options.js";
import { invalidArgument, KindlabError } from "../errors/kindlab-error.js";
import { node } from "../plan/nodes.js";
import type { Plan } from "../plan/plan.js";
import { parseExpression } from "../sql/parse-expression.js";
import { describeValue, isRecord } from "../values/conform-value.js";
import { Column, type ColumnList, type ColumnOrName, columnSyntax, syntaxList } from "./column.js";
import type { DataFrame } from "./data-frame.js";

// PySpark's methods take their arguments in several forms. These functions bring each to one.

export type JoinKeys = string | readonly string[] | Column | readonly Column[];

export interface JoinOptions {
  on?: JoinKeys | null;
  how?: string;
}

export interface SortOptions {
  /** One direction for all keys, or one for each. */
  ascending: boolean | readonly boolean[];
}

export const isOptions = (value: unknown): value is object => isRecord(value) && !(value instanceof Column);

/** Arguments by name, whether they were given by position or in an options object. */
export function namedArguments<Options>(args: readonly unknown[], names: readonly (keyof Options & string)[]): Options {
  const entries = args.flatMap((arg, i): [string, unknown][] => {
    if (isOptions(arg)) return Object.entries(checkOptions(arg, names));
    return arg === undefined ? [] : [[names[i], arg]];
  });
  return Object.fromEntries(entries) as Options;
}

/** The plan of a DataFrame given as an argument. */
export function planOf(other: DataFrame): Plan {
  if (other?.plan?.output) return other.plan;
  const advice = other instanceof Promise ? " Put `await` before the call that made it." : "";
  throw new KindlabError("NOT_DATAFRAME", `A DataFrame is needed here, not ${describeValue(other)}.${advice}`);
}

export function conditionSyntax(condition: Column | string): Syntax {
  return typeof condition === "string" ? parseExpression(condition) : columnSyntax(condition);
}

export function rowCount(count: number, method: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new KindlabError(
    `INVALID_LIMIT_LIKE_EXPRESSION.${count < 0 ? "IS_NEGATIVE" : "DATA_TYPE"}`,
    `${method} needs a whole number of rows, 0 or more, not ${describeValue(count)}.`,
  );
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
  const [type, { settings }] = [joinTypeOf(how ?? "inner"), left.scope];
  const keys: ColumnOrName[] = on === undefined || on === null ? [] : [on].flat();
  if (keys.length > 0 && keys.every((key) => typeof key === "string"))
    return joinUsing(left.plan, planOf(right), type, keys, settings);
  if (keys.some((key) => typeof key === "string"))
    throw invalidArgument("A join takes names or conditions, not both at once.");
  const condition = keys.length ? keys.map(columnSyntax).reduce((a, b) => call("and", a, b)) : undefined;
  return joinOn(left.plan, planOf(right), type, condition, settings);
}

export function sortKeys(args: readonly (ColumnList[number] | SortOptions)[]): Syntax[] {
  const last = args.at(-1);
  const options = isOptions(last) ? checkOptions(last as SortOptions, ["ascending"]) : undefined;
  const keys = syntaxList((options ? args.slice(0, -1) : args) as ColumnList);
  if (keys.length === 0) throw new KindlabError("CANNOT_BE_EMPTY", "A sort needs at least one column.");
  const { ascending = true } = options ?? {};
  const directions = Array.isArray(ascending) ? ascending : keys.map(() => ascending);
  if (directions.length !== keys.length) {
    throw invalidArgument(`There are ${keys.length} sort keys, but \`ascending\` has ${directions.length} values.`);
  }
  return keys.map((key, i) => (directions[i] ? key : new Column(key).desc().syntax));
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

export function repartitionPlan(df: DataFrame, args: readonly (number | ColumnList[number])[], shuffles = true): Plan {
  const count = typeof args[0] === "number" ? args[0] : 1;
  if (!Number.isInteger(count) || count < 1)
    throw invalidArgument(`The number of partitions must be 1 or more, not ${count}.`);
  // The keys decide nothing here, but a misspelt one must still fail.
  df.select(...(args.filter((arg) => typeof arg !== "number") as ColumnList));
  return typeof args[0] === "number" ? node({ kind: "repartition", child: df.plan, count, shuffles }) : df.plan;
}

/** Refuses a string, which could be meant as a name or as a value. */
export function newColumns(columns: Record<string, Column>): [string, Syntax][] {
  return Object.entries(columns).map(([name, column]) => {
    if (column instanceof Column) return [name, column.syntax];
    throw new KindlabError(
      "NOT_COLUMN",
      `Column \`${name}\` needs a Column, not ${describeValue(column)}. Use F.col() or F.lit().`,
    );
  });
}
