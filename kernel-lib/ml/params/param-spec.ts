import type { Entry } from "../../query/settings/fate.js";

/** One of some words, which completion offers. Any string compiles, since case does not matter. */
export type Choice<Word extends string> = Word | (string & Record<never, never>);

/** The roles of the columns that a model adds. An evaluator reads them instead. */
const OUTPUT_ROLES = ["output", "prediction", "rawPrediction", "probability"] as const;

/** What a stage does with the column that a parameter names. */
export type ColumnRole = "input" | "features" | "label" | "weight" | (typeof OUTPUT_ROLES)[number];

export const isOutputRole = (role: ColumnRole | undefined): boolean => OUTPUT_ROLES.some((it) => it === role);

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
  /** What it is for, as `explainParams` shows it. */
  readonly doc?: string;
  /** Its default. */
  readonly fallback?: Value;
  /** For a parameter that names columns: what the stage does with them. */
  readonly columnRole?: ColumnRole;
  /** @internal A default that depends on the stage's uid. */
  fallbackFor?(uid: string): Value;
  /** @internal Whether it seeds the stage's random numbers. */
  readonly isSeed?: boolean;
  /** @internal Whether it picks the device that tensors are on. */
  readonly isDevice?: boolean;
  /** @internal For a parameter that only a cluster honours: what becomes of it here. */
  readonly entry?: Entry;
  /** The value as it is kept, or `undefined` if it does not fit. */
  accept(value: unknown): Value | undefined;
  /** @internal Whether Spark lacks the parameter, or this value of it. It is then saved apart, and keeps the stage off a cluster. */
  isNotInSpark?(value: unknown): boolean;
}

/** A stage's parameters by name. Its interface of options documents them. */
export type ParamSpec<Values> = { readonly [Name in keyof Values]-?: Param<Values[Name]> };

/** Parameters by name. */
export type ParamSet = Readonly<Record<string, Param>>;

export const isParam = (value: unknown): value is Param =>
  typeof (value as Param)?.accept === "function" && typeof (value as Param).expects === "string";

function numeric(kind: "int" | "double", fallback: number | undefined, least: number, most: number): Param<number> {
  let expects = kind === "int" ? "a whole number" : "a number";
  if (Number.isFinite(least)) expects += ` from ${least}`;
  if (Number.isFinite(most)) expects += ` to ${most}`;
  const fits = (value: unknown): value is number =>
    typeof value === "number" && value >= least && value <= most && (kind === "double" || Number.isInteger(value));
  return { kind, fallback, expects, accept: (value) => (fits(value) ? value : undefined) };
}

function listOf<Item>(kind: Param["kind"], expects: string, fits: (item: unknown) => boolean): Param<readonly Item[]> {
  return {
    kind,
    expects,
    accept: (value) => (Array.isArray(value) && value.every(fits) ? structuredClone([...value]) : undefined),
  };
}

const isText = (value: unknown): value is string => typeof value === "string";
const isNumber = (value: unknown): value is number => typeof value === "number";

const LEAST = Number.NEGATIVE_INFINITY;
const MOST = Number.POSITIVE_INFINITY;

/**
 * Makes the parameters of a stage. One with no default must be given before it is read.
 *
 * @example
 * const params = { limit: param.double(100, 0), side: { ...param.choice("top", "bottom"), doc: "which end to clip" } };
 */
export const param = {
  /** A column's name. Its role tells the method checks and the charts what the column is. */
  column: (columnRole: ColumnRole, fallback?: string): Param<string> => ({
    ...param.text(fallback),
    expects: "a column's name",
    columnRole,
  }),
  /** Several columns' names. */
  columns: (columnRole: ColumnRole): Param<readonly string[]> => ({
    ...param.texts(),
    expects: "an array of column names",
    columnRole,
  }),
  text: (fallback?: string): Param<string> => ({
    kind: "text",
    fallback,
    expects: "text",
    accept: (value) => (isText(value) ? value : undefined),
  }),
  texts: (): Param<readonly string[]> => listOf("texts", "an array of strings", isText),
  numbers: (): Param<readonly number[]> => listOf("doubles", "an array of numbers", isNumber),
  wholeNumbers: (least: number): Param<readonly number[]> =>
    listOf(
      "ints",
      `an array of whole numbers from ${least}`,
      (it) => isNumber(it) && Number.isInteger(it) && it >= least,
    ),
  numberLists: (): Param<readonly (readonly number[])[]> =>
    listOf("doubleLists", "an array of arrays of numbers", (it) => Array.isArray(it) && it.every(isNumber)),
  /** True or false. */
  flag: (fallback?: boolean): Param<boolean> => ({
    kind: "flag",
    fallback,
    expects: "true or false",
    accept: (value) => (typeof value === "boolean" ? value : undefined),
  }),
  /** A whole number, from `least` to `most`. */
  int: (fallback?: number, least = LEAST, most = MOST): Param<number> => numeric("int", fallback, least, most),
  /** Any number, from `least` to `most`. */
  double: (fallback?: number, least = LEAST, most = MOST): Param<number> => numeric("double", fallback, least, most),
  /** Above 0, and at most 1. */
  share: (fallback?: number): Param<number> => ({
    ...numeric("double", fallback, Number.MIN_VALUE, 1),
    expects: "a number above 0, up to 1",
  }),
  /** The first choice is the default. As in Spark, case does not matter. */
  choice: <Word extends string>(...choices: Word[]): Param<Word> => ({
    kind: "text",
    fallback: choices[0],
    expects: `one of ${choices.map((it) => `"${it}"`).join(", ")}`,
    accept: (value) => choices.find((it) => isText(value) && it.toLowerCase() === value.toLowerCase()),
  }),
  /** Fixed unless given, so that a notebook's models are the same on every run. */
  seed: (): Param<number | bigint> => ({
    kind: "long",
    fallback: 0,
    isSeed: true,
    expects: "a whole number",
    accept: (value) =>
      typeof value === "bigint" || Number.isSafeInteger(value) ? (value as number | bigint) : undefined,
  }),
};

/** A parameter that Spark lacks, or with `values` one of which it lacks only those. */
export function notInSpark<Value>(base: Param<Value>, ...values: Value[]): Param<Value> {
  return { ...base, isNotInSpark: (value) => values.length === 0 || values.includes(value as Value) };
}

/** A parameter of Spark's that training here does not honour. It has no value unless it is given one. */
export function clusterOnly<Value>(base: Param<Value>, entry: Entry): Param<Value> {
  return { ...base, fallback: undefined, entry };
}
