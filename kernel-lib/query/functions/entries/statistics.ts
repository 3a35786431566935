import { ArrayType, BOOLEAN, DOUBLE, LONG, STRING } from "../../../core/plan/data-type.js";
import { literal } from "../../../core/plan/expression.js";
import { coerce } from "../coercion/cast-rules.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition, SqlWriter } from "../definition.js";
import { constant, foldable, sameAsFirst, takes } from "../parameters.js";
import { STOPS_AT_ANY_NULL, stopsAtNullFrom } from "../short-circuit.js";
import { groupKey, orderKey, sortedList } from "../sql-forms/order-key-sql.js";
import { SHAPES } from "./shapes.js";
import { joinStrings } from "./strings.js";

/** An aggregate that DuckDB has under the same name. */
function aggregate(name: string, rule: Partial<FunctionDefinition>): FunctionDefinition {
  return {
    name,
    role: "aggregate",
    parameters: [takes.double],
    returns: DOUBLE,
    duckdb: (args, sql) => sql.aggregate(name, args),
    ...rule,
  };
}

const allPresent = (args: readonly string[]): string => args.map((arg) => `${arg} IS NOT NULL`).join(" AND ");

/** DuckDB fails on NaN and infinity, where Spark gives NaN. `write` is given the filter for the other rows. */
function nanUnlessFinite(args: readonly string[], sql: SqlWriter, write: (where: string) => string): string {
  const where = args.map((arg) => `isfinite(${arg})`).join(" AND ");
  const present = allPresent(args);
  return `CASE WHEN NOT ${sql.aggregate("bool_and", [where], { where: present })} THEN CAST('NaN' AS DOUBLE) ELSE ${write(where)} END`;
}

/** A sample's statistic is null for a single pair, even one that is not finite. */
const nullForOnePair = (value: string, args: readonly string[], sql: SqlWriter): string =>
  `CASE WHEN ${sql.aggregate("regr_count", args)} > 1 THEN ${value} END`;

const covariance = (name: string, { isSample = false } = {}): FunctionDefinition =>
  aggregate(name, {
    parameters: [takes.double, takes.double],
    duckdb(args, sql) {
      // With the sides swapped, DuckDB's running sums round as Spark's do.
      const value = nanUnlessFinite(args, sql, (where) => sql.aggregate(name, args.toReversed(), { where }));
      const result = isSample ? nullForOnePair(value, args, sql) : value;
      // The count has the first side computed, as in Spark, even beside a constant null.
      return `CASE WHEN ${sql.aggregate("count", [args[0]])} > 0 THEN ${result} END`;
    },
  });

/** The sum of squares of one side of the pairs. A NaN on the other side does not reach it. */
const squares = (name: string, position: number): FunctionDefinition =>
  aggregate(name, {
    parameters: [takes.double, takes.double],
    duckdb(args, sql) {
      const value = `CASE WHEN ${args[1 - position]} IS NOT NULL THEN ${args[position]} END`;
      return nanUnlessFinite([value], sql, (where) => sql.aggregate("regr_sxx", [value, value], { where }));
    },
  });

/** Whether one side of the pairs never changes. */
function isConstant(side: string, args: readonly string[], sql: SqlWriter): string {
  const where = allPresent(args);
  return `${sql.aggregate("max", [side], { where })} - ${sql.aggregate("min", [side], { where })} = 0`;
}

interface FitOptions {
  /** The result when y is constant and x is not, if DuckDB's is not Spark's. */
  readonly forConstantY?: string;
  readonly isSample?: boolean;
}

/** A statistic of the linear fit of y to x. Spark gives null when x is constant, where DuckDB gives NaN. */
const linearFit = (name: string, { forConstantY, isSample }: FitOptions = {}): FunctionDefinition =>
  aggregate(name, {
    parameters: [takes.double, takes.double],
    duckdb(args, sql) {
      const [y, x] = args;
      const fit = nanUnlessFinite(args, sql, (where) => sql.aggregate(name, args, { where }));
      const value = isSample ? nullForOnePair(fit, args, sql) : fit;
      const whenYIsConstant = forConstantY ? `WHEN ${isConstant(y, args, sql)} THEN ${forConstantY}` : "";
      return `CASE WHEN ${isConstant(x, args, sql)} THEN NULL ${whenYIsConstant} ELSE ${value} END`;
    },
  });

function collecting(name: string, { distinct }: { distinct: boolean }): FunctionDefinition {
  return aggregate(name, {
    parameters: [distinct ? takes.orderable : takes.any],
    returns: ([{ type }]) => new ArrayType(type, false),
    nullable: false,
    ordered: true,
    ignoreNulls: "default",
    label: ([a], call) => `${name}(${call.distinct ? "DISTINCT " : ""}${a})`,
    duckdb([a], sql, call) {
      const isSet = distinct || call.distinct;
      const value = isSet ? groupKey(a, call.args[0].type) : a;
      const list = `coalesce(${sql.aggregate("list", [value], { where: `${a} IS NOT NULL`, distinct: isSet })}, [])`;
      // Spark leaves a set's order to its hash table. Sorted, it is the same on any number of threads.
      return isSet ? sortedList(list, call.args[0].type, sql) : list;
    },
  });
}

function byExtreme(name: "min" | "max"): FunctionDefinition {
  return aggregate(`${name}_by`, {
    overload: (args, make) => (args.length === 3 ? make(`${name}_by several`, ...args) : undefined),
    shortCircuit: stopsAtNullFrom(1),
    skipsRowsByArgument: 1,
    parameters: [takes.any, takes.orderable],
    returns: sameAsFirst,
    ordered: true,
    duckdb([value, given], sql, { args }) {
      const key = orderKey(given, args[1].type);
      // Of rows that tie, Spark keeps the last. DISTINCT changes nothing, and would part the two lists.
      const lastFirst = (item: string): string =>
        `list_reverse(${sql.aggregate("list", [item], { where: `${key} IS NOT NULL`, distinct: false })})`;
      return `list_extract(${lastFirst(value)}, list_position(${lastFirst(key)}, ${sql.aggregate(name, [key])}))`;
    },
  });
}

export const STATISTICS: readonly FunctionDefinition[] = [
  { ...covariance("covar_samp", { isSample: true }), shortCircuit: stopsAtNullFrom(0) },
  { ...covariance("covar_pop"), shortCircuit: stopsAtNullFrom(0) },
  { ...linearFit("corr", { forConstantY: "NULL", isSample: true }), shortCircuit: stopsAtNullFrom(0) },
  ...SHAPES,
  aggregate("count_if", {
    parameters: [takes.boolean],
    returns: LONG,
    nullable: false,
    duckdb: ([test], sql) => sql.aggregate("count", ["1"], { where: test }),
  }),
  aggregate("bool_and", { aliases: ["every"], parameters: [takes.boolean], returns: BOOLEAN }),
  aggregate("bool_or", { aliases: ["some", "any"], parameters: [takes.boolean], returns: BOOLEAN }),
  { ...collecting("collect_list", { distinct: false }), aliases: ["array_agg"] },
  collecting("collect_set", { distinct: true }),
  byExtreme("min"),
  byExtreme("max"),
  ...["bit_and", "bit_or", "bit_xor"].map((name) =>
    aggregate(name, { parameters: [takes.integral], returns: sameAsFirst }),
  ),
  aggregate("product", {}),
  covariance("regr_sxy"),
  squares("regr_syy", 0),
  squares("regr_sxx", 1),
  linearFit("regr_slope"),
  linearFit("regr_intercept"),
  linearFit("regr_r2", { forConstantY: "1" }),
  aggregate("regr_count", {
    shortCircuit: STOPS_AT_ANY_NULL,
    parameters: [takes.double, takes.double],
    returns: LONG,
    nullable: false,
  }),
  aggregate("mode", {
    parameters: [takes.any, constant(takes.boolean)],
    optional: 1,
    returns: sameAsFirst,
    label: ([a, isDeterministic]) =>
      isDeterministic === "true" ? `mode() WITHIN GROUP (ORDER BY ${a} DESC)` : `mode(${a})`,
    // Of values that tie, Spark gives any unless it is asked for the least.
    duckdb: ([a], sql) =>
      sql.once(
        [sql.aggregate("histogram", [a])],
        (counts) =>
          `list_min(list_transform(map_entries(${counts}), lambda item: (-CAST(item.value AS BIGINT), item.key)))[2]`,
      ),
  }),
  aggregate("listagg", {
    aliases: ["string_agg"],
    parameters: [takes.bytes, foldable(takes.bytes)],
    defaults: [literal(null, STRING)],
    unify([value, separator], settings, mismatch) {
      if (value.type.equals(separator.type) || constantOf(separator) === null) {
        return [value, coerce(separator, value.type, settings)];
      }
      throw mismatch("DATA_DIFF_TYPES", "its values and its separator must both be text, or both be binary.");
    },
    returns: sameAsFirst,
    ordered: true,
    duckdb(args, sql, { distinct, type }) {
      // Bytes are joined as their hex digits, which sort as they do.
      const [a, separator] = type.kind === "binary" ? args.map((arg) => `hex(${arg})`) : args;
      const list = sql.aggregate("list", [a], { where: `${a} IS NOT NULL` });
      const joined = joinStrings(distinct ? `list_sort(${list})` : list, `coalesce(${separator}, '')`, sql);
      return type.kind === "binary" ? `unhex(${joined})` : joined;
    },
  }),
];
