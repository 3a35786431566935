import type { Entry } from "../../query/settings/fate.js";

/** One of some words, which completion offers. Any string compiles, since case does not matter. */
export type Choice<Word extends string> = Word | (string & Record<never, never>);

/** What one parameter takes. */
export interface Param<Value = unknown> {
  /** How Spark stores it: its JSON tells a double from an int. */
  readonly kind:
    | "text"
    | "texts"
    | "flag"
    | "int"
    | "ints"
    | "long"
    | "double"
    | "doubles"
    | "doubleLists"
    | "vector"
    | "stages";
  /** For errors and `explainParams`, such as "a whole number from 1". */
  readonly expects: string;
  readonly fallback?: Value;
  /** For a parameter that only a cluster honours: what becomes of it here. */
  readonly entry?: Entry;
  /** The value as it is kept, or `undefined` if it does not fit. */
  accept(value: unknown): Value | undefined;
  /** Whether Spark lacks the parameter, or this value of it. It is then saved apart, and the stage stays off a cluster. */
  isOwn?(value: unknown): boolean;
}

/** A stage's parameters by name. Its interface of options documents them. */
export type ParamSpec<Values> = { readonly [Name in keyof Values]-?: Param<Values[Name]> };

function numeric(kind: "int" | "double", fallback: number | undefined, least: number, most: number): Param<number> {
  const range = `${Number.isFinite(least) ? ` from ${least}` : ""}${Number.isFinite(most) ? ` to ${most}` : ""}`;
  const fits = (value: unknown): value is number =>
    typeof value === "number" && value >= least && value <= most && (kind === "double" || Number.isInteger(value));
  return {
    kind,
    fallback,
    expects: `a ${kind === "int" ? "whole " : ""}number${range}`,
    accept: (value) => (fits(value) ? value : undefined),
  };
}

function listOf<Item>(kind: Param["kind"], expects: string, itemType: string): Param<readonly Item[]> {
  const fits = (value: unknown): value is Item[] =>
    Array.isArray(value) && value.every((item) => typeof item === itemType);
  return { kind, expects, accept: (value) => (fits(value) ? [...value] : undefined) };
}

const LEAST = Number.NEGATIVE_INFINITY;
const MOST = Number.POSITIVE_INFINITY;

/** Makers of parameters. The first argument is the default. */
export const param = {
  column: (fallback?: string): Param<string> => ({
    kind: "text",
    fallback,
    expects: "a column's name",
    accept: (value) => (typeof value === "string" ? value : undefined),
  }),
  columns: (): Param<readonly string[]> => listOf("texts", "an array of column names", "string"),
  numbers: (): Param<readonly number[]> => listOf("doubles", "an array of numbers", "number"),
  wholeNumbers: (least: number): Param<readonly number[]> => ({
    kind: "ints",
    expects: `an array of whole numbers from ${least}`,
    accept: (value) =>
      Array.isArray(value) && value.every((it) => Number.isInteger(it) && it >= least) ? [...value] : undefined,
  }),
  numberLists: (): Param<readonly (readonly number[])[]> => ({
    kind: "doubleLists",
    expects: "an array of arrays of numbers",
    accept: (value) =>
      Array.isArray(value) && value.every((it) => param.numbers().accept(it)) ? structuredClone(value) : undefined,
  }),
  /** A parameter that Spark lacks, or with `values` one of which it lacks only those. */
  own: <Value>(base: Param<Value>, ...values: Value[]): Param<Value> => ({
    ...base,
    isOwn: (value) => values.length === 0 || values.includes(value as Value),
  }),
  /** A parameter of Spark's that training here does not honour. It has no value unless it is given one. */
  absent: <Value>(base: Param<Value>, entry: Entry): Param<Value> => ({ ...base, fallback: undefined, entry }),
  text: (): Param<string> => ({ ...param.column(), expects: "text" }),
  flag: (fallback: boolean): Param<boolean> => ({
    kind: "flag",
    fallback,
    expects: "true or false",
    accept: (value) => (typeof value === "boolean" ? value : undefined),
  }),
  int: (fallback: number, least = LEAST, most = MOST): Param<number> => numeric("int", fallback, least, most),
  double: (fallback: number, least = LEAST, most = MOST): Param<number> => numeric("double", fallback, least, most),
  /** Above 0, and at most 1. */
  share: (fallback: number): Param<number> => ({
    ...numeric("double", fallback, Number.MIN_VALUE, 1),
    expects: "a number above 0, up to 1",
  }),
  /** The first choice is the default. As in Spark, case does not matter. */
  choice: (...choices: string[]): Param<string> => ({
    kind: "text",
    fallback: choices[0],
    expects: `one of ${choices.map((it) => `"${it}"`).join(", ")}`,
    accept: (value) => choices.find((it) => typeof value === "string" && it.toLowerCase() === value.toLowerCase()),
  }),
  /** Fixed unless given, so that a notebook's models are the same on every run. */
  seed: (): Param<number | bigint> => ({
    kind: "long",
    fallback: 0,
    expects: "a whole number",
    accept: (value) =>
      typeof value === "bigint" || Number.isSafeInteger(value) ? (value as number | bigint) : undefined,
  }),
};
