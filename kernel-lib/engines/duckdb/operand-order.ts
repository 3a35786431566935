import { idsOf } from "../../core/plan/attribute.js";
import type { Call, Expression } from "../../core/plan/expression.js";
import { isNumeric, isScalar } from "../../core/plan/type-traits.js";
import { childrenOf, referencesOf } from "../../core/plan/walk-expression.js";
import { defaultCastMode } from "../../query/functions/coercion/cast-rules.js";
import type { SqlWriter } from "../../query/functions/definition.js";
import { LAMBDA, VARIABLE } from "../../query/functions/entries/lambdas.js";
import { definitionOf } from "../../query/functions/table.js";
import { isShort, repeat } from "./named-values.js";

// Spark computes a call's operands in turn, and stops at one that settles the result. DuckDB computes them all, unless a
// constant settles it, and then none. That only shows when an operand raises an error, so only such calls are changed.

/** An argument's SQL, and whether computing it can raise an error. */
export interface Operand {
  readonly sql: string;
  readonly canFail: boolean;
}

/** Where Spark stops among a call's operands. With null for each that it skips, the call must give the same result. */
interface Order {
  /** The positions of the first operands to be computed, if they do not go from left to right. */
  readonly first?: readonly number[];
  /** Whether any operand can settle the result, so that Spark's optimiser looks at the constants first. */
  readonly isSymmetric?: boolean;
  /** A test that holds if Spark goes on past the operand at `position`, or nothing if it always does. */
  goesOn(position: number, values: readonly string[], call: Call): string | undefined;
}

const pastValues: Order["goesOn"] = (i, values, { args }) =>
  args[i].nullable ? `${values[i]} IS NOT NULL` : undefined;
const pastFirst: Order["goesOn"] = (i, ...rest) => (i === 0 ? pastValues(i, ...rest) : undefined);

const DIVISION: Order = {
  first: [1],
  isSymmetric: true,
  goesOn: (i, values, call) =>
    i === 1 && (!call.settings.ansi || call.name.startsWith("try_")) && call.args[1].type.kind !== "interval"
      ? `${values[1]} <> 0`
      : pastValues(i, values, call),
};

const MEMBERSHIP: Order = {
  goesOn: (i, values, call) => (i === 0 ? pastValues(i, values, call) : `(${values[0]} = ${values[i]}) IS NOT TRUE`),
};

/** The operands are the value, its lower bound, the value again and its upper bound. Each pair has its own type. */
const BOUNDS: Order = {
  goesOn(i, values, call) {
    const [{ type }, , again] = call.args;
    if (i === 1) return isScalar(type) ? `(${values[0]} >= ${values[1]}) IS NOT FALSE` : undefined;
    return i > 0 || type.equals(again.type) ? pastValues(i, values, call) : undefined;
  },
};

/** These give null when any operand is null. */
export const STOP_AT_NULL: readonly string[] = [
  "+,-,*,&,|,^,=,<,<=,>,>=,[],try_add,try_subtract,try_multiply,shiftleft,shiftright,shiftrightunsigned,power,hypot",
  "atan2,log,width_bucket,conv,sha2,like,ilike,rlike,repeat,format_number,find_in_set,split,substring,substring_index,replace",
  "translate,overlay,lpad,rpad,instr,contains,startswith,endswith,levenshtein,split_part,regexp_replace",
  "regexp_extract,regexp_extract_all,regexp_instr,str_to_map,array_union,array_intersect,array_except,arrays_overlap",
  "array_remove,array_position,array_contains,element_at,try_element_at,get,slice,sequence,map_from_arrays",
  "from_utc_timestamp,to_utc_timestamp,convert_timezone,next_day,date_add,date_sub,datediff,add_months,months_between",
  "make_date,timestampadd,timestampdiff,time +,time -,interval +,interval -,interval *,interval /,time difference",
].flatMap((line) => line.split(","));

const each = (names: readonly string[], order: Order): [string, Order][] => names.map((name) => [name, order]);

const ORDERS: ReadonlyMap<string, Order> = new Map([
  ...each(STOP_AT_NULL, { goesOn: pastValues, isSymmetric: true }),
  ...each(["/", "%", "div", "mod", "pmod", "try_divide", "try_mod"], DIVISION),
  ...each(["nullif", "array_append", "array_prepend", "aggregate", "zip_with", "map_zip_with", "left", "right"], {
    goesOn: pastFirst,
  }),
  ["array_insert", { goesOn: (i, ...rest) => (i < 2 ? pastValues(i, ...rest) : undefined) }],
  ["array_repeat", { first: [1], goesOn: pastValues }],
  ...each(["min_by", "max_by"], { first: [1], goesOn: pastValues }),
  ...each(["covar_pop", "covar_samp", "corr"], { goesOn: pastValues }),
  ["regr_count", { goesOn: pastValues, isSymmetric: true }],
  ["locate", { first: [2], goesOn: pastValues }],
  ["and", { goesOn: (i, values) => `${values[i]} IS NOT FALSE`, isSymmetric: true }],
  ["or", { goesOn: (i, values) => `${values[i]} IS NOT TRUE`, isSymmetric: true }],
  ["in", MEMBERSHIP],
  ["between", BOUNDS],
]);

/** DuckDB skips the same operands of these as Spark does. */
const CONDITIONALS: ReadonlySet<string> = new Set(["case", "if", "coalesce", "nanvl", LAMBDA]);

/** DuckDB turns `x + 1 = 5` into `x = 4`, which cannot overflow. */
const COMPARISON = /^([<=>]+|between|in|nullif)$/;

/** Each operand may add a level of nesting, which a long list of values cannot afford. */
const MAX_OPERANDS = 8;

/** Where an operand cannot be named, a longer one is not tested, since each copy may be copied again. */
const MAX_COPIED_LENGTH = 2000;

interface Setting {
  /** Whether Spark computes the call without optimising it, and so drops no operand for a constant beside it. */
  readonly isAsWritten: boolean;
  /** Computes an operand once, for a body that holds the rest of the call. Absent where that cannot be afforded. */
  readonly name?: SqlWriter["once"];
}

/** The SQL that `write` makes of the operands, so that it fails on just the rows where Spark's does. */
export function inSparkOrder(
  call: Call,
  operands: readonly Operand[],
  { isAsWritten, name }: Setting,
  write: (args: readonly string[]) => string,
): string {
  const given = operands.map((it) => it.sql);
  const entry = definitionOf(call.name).name;
  const isRisky = (i: number): boolean => operands[i].canFail && !isLambda(call.args[i]);
  if (CONDITIONALS.has(entry) || given.length > MAX_OPERANDS || !given.some((_, i) => isRisky(i))) return write(given);

  const { first = [], goesOn, isSymmetric } = ORDERS.get(entry) ?? {};
  const isConnective = entry === "and" || entry === "or";
  const settlesEarly = (i: number): boolean => (isConnective ? isConstant : mayFoldToNull)(call.args[i]);
  const early = isSymmetric && !isAsWritten ? [...given.keys()].filter(settlesEarly) : [];
  const positions = [...new Set([...early, ...first, ...given.keys()])];
  const mayBeDropped = (i: number): boolean =>
    isConnective ||
    call.args.some((arg, at) => at !== i && (mayFoldToNull(arg) || (COMPARISON.test(entry) && isConstant(arg))));

  /** The call, once the operands before `step` are in place. `tests` hold on the rows that Spark has not yet settled. */
  const from = (step: number, values: readonly string[], tests: readonly string[]): string => {
    if (step === positions.length) return write(values);
    const i = positions[step];
    const value = isRisky(i) && tests.length > 0 ? `CASE WHEN ${tests.join(" AND ")} THEN ${values[i]} END` : values[i];
    const testOf = (sql: string): string[] =>
      positions.slice(step + 1).some(isRisky) ? [goesOn?.(i, values.with(i, sql), call) ?? []].flat() : [];
    const next = (sql: string): string => from(step + 1, values.with(i, sql), [...tests, ...testOf(sql)]);

    const isTested = testOf(value).length > 0;
    const mustBeComputed = isAsWritten && isRisky(i) && mayBeDropped(i);
    if (name && (mustBeComputed || (isTested && !isShort(value)))) return name([value], next);
    if (isTested && value.length <= MAX_COPIED_LENGTH) return repeat([value], next);
    return from(step + 1, values.with(i, value), tests);
  };
  return from(0, given, []);
}

/** The call's arguments once Spark has computed those that are constant. It does so outside any `try_` function. */
export function optimisedArguments(call: Call): readonly Expression[] {
  if (!call.name.startsWith("try_") || isConstant(call)) return call.args;
  const strict = (it: Expression): Expression =>
    it.kind === "cast" && it.implicit ? { ...it, mode: defaultCastMode(call.settings), child: strict(it.child) } : it;
  return call.args.map((arg) => (isConstant(arg) ? strict(arg) : arg));
}

/** An outermost test of a condition keeps its form. Spark first drops the rows in which a compared column is null. */
export function afterNullTests(call: Call, operands: readonly Operand[], test: string): string {
  if (!/^([<>]=?|=|between)$/.test(call.name) || !operands.some((it) => it.canFail)) return test;
  const isColumn = (it: Expression): boolean => it.kind === "column" || (it.kind === "cast" && isColumn(it.child));
  const present = operands.flatMap(({ sql, canFail }, i) =>
    !canFail && call.args[i].nullable && isColumn(call.args[i]) ? [`${sql} IS NOT NULL`] : [],
  );
  return [...present, test].join(" AND ");
}

/** The ids of the columns that the expressions read just once, in a part of a conditional that some rows skip. */
export function readInOneBranch(expressions: readonly Expression[]): Set<number> {
  const branches = (it: Expression): readonly Expression[] =>
    it.kind === "call" && CONDITIONALS.has(definitionOf(it.name).name)
      ? it.args.slice(1)
      : childrenOf(it).flatMap(branches);
  const seen = new Set<number>();
  const repeated = new Set<number>();
  for (const { id } of referencesOf(expressions)) (seen.has(id) ? repeated : seen).add(id);
  return idsOf(referencesOf(expressions.flatMap(branches)).filter(({ id }) => !repeated.has(id)));
}

const isLambda = (it: Expression): boolean => it.kind === "call" && it.name === LAMBDA;

export function isConstant(it: Expression): boolean {
  if (it.kind === "literal") return true;
  const isFoldable = it.kind === "cast" || (it.kind === "call" && it.name !== VARIABLE && it.name !== "raise_error");
  return isFoldable && childrenOf(it).every(isConstant);
}

/** Whether it holds a constant that may be null, which DuckDB would carry up through each call around it. */
function mayFoldToNull(it: Expression): boolean {
  // These casts may be marked nullable, but they make no null.
  if (it.kind === "cast" && (it.mode === "ansi" || (it.implicit && isNumeric(it.child.type))))
    return mayFoldToNull(it.child);
  return it.nullable && (isConstant(it) || childrenOf(it).some(mayFoldToNull));
}
