import { BOOLEAN, type DataType, DOUBLE, LONG, StructField, StructType } from "../../../core/plan/data-type.js";
import type { Expression, Literal, Settings } from "../../../core/plan/expression.js";
import { literal } from "../../../core/plan/expression.js";
import { isFloating, isIntegral, isNumeric, isOrderable, isScalar } from "../../../core/plan/type-traits.js";
import { coerce } from "../coercion/cast-rules.js";
import { commonType, widensInside } from "../coercion/common-type.js";
import { decimalForOperand } from "../coercion/decimal-rules.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition, Mismatch, SqlWriter } from "../definition.js";
import { parameter, takes, toCommonType } from "../parameters.js";
import { orderKey } from "../sql-forms/order-key-sql.js";

/** Without ANSI mode a string is compared as the other side's type, and a boolean can equal a number. */
function comparedType(types: DataType[], settings: Settings, isEquality: boolean): DataType | undefined {
  const otherThan = (kind: string): DataType | undefined =>
    types.some((type) => type.kind === kind)
      ? types.find((type) => type.kind !== kind && type.kind !== "void")
      : undefined;
  if (!types.every(isScalar) && !widensInside(types[0], types[1])) return undefined;
  if (!settings.ansi) {
    const besideString = otherThan("string");
    const besideBoolean = otherThan("boolean");
    if (besideString?.kind === "interval") return undefined;
    if (besideString && isScalar(besideString)) return besideString.kind === "decimal" ? DOUBLE : besideString;
    if (isEquality && besideBoolean && isNumeric(besideBoolean)) return besideBoolean;
  }
  return commonType(types, settings);
}

/** Structs are compared by position, as in `(a, b) = (1, 2)`, so each takes the first one's field names. */
function withSameFieldNames(args: readonly Expression[], settings: Settings): readonly Expression[] {
  const [{ type: first }] = args;
  if (first.kind !== "struct") return args;
  return args.map((arg) => {
    if (arg.type.kind !== "struct" || arg.type.length !== first.length) return arg;
    const fields = arg.type.fields.map((it, i) => new StructField(first.fields[i].name, it.dataType, it.nullable));
    return coerce(arg, new StructType(fields), settings);
  });
}

/** Beside a decimal, a whole literal takes only the digits that it has, which leaves the rest for decimal places. */
function withOwnDigits(side: Expression, other: Expression, settings: Settings): Expression {
  return other.type.kind === "decimal" ? coerce(side, decimalForOperand(side) ?? side.type, settings) : side;
}

export function unifyCompared(
  given: readonly Expression[],
  settings: Settings,
  mismatch: Mismatch,
  isEquality: boolean,
): Expression[] {
  const args = withSameFieldNames(given, settings);
  const types = args.map((arg) => arg.type);
  const type = comparedType(types, settings, isEquality);
  if (!type) {
    throw mismatch("BINARY_OP_DIFF_TYPES", `${types[0].sql} and ${types[1].sql} cannot be compared. Cast one side.`);
  }
  if (!isOrderable(type)) throw mismatch("INVALID_ORDERING_TYPE", `${type.sql} values cannot be compared.`);
  return args.map((arg) => coerce(arg, type, settings));
}

/** Beside a whole number, Spark rounds a decimal literal to the bound that gives the same answer. It shows in the name. */
function withWholeBound(name: string, args: readonly Expression[]): readonly Expression[] {
  const at = args.findIndex(
    (it, i) => it.kind === "literal" && it.type.kind === "decimal" && it.value !== null && isIntegral(args[1 - i].type),
  );
  const value = Number(at >= 0 && constantOf(args[at]));
  if (at < 0 || !/^([<>]=?)$/.test(name) || Math.abs(value) > 1e9 || String((args[at] as Literal).value).length > 15)
    return args;
  const roundsUp = (name === "<" || name === ">=") === (at === 1);
  return args.with(at, literal((roundsUp ? Math.ceil(value) : Math.floor(value)) + 0, LONG));
}

function ordered(symbol: string, sides: readonly string[], type: DataType, sql: SqlWriter): string {
  if (isScalar(type)) return `(${sides.join(` ${symbol} `)})`;
  return sql.reuse(sides, (...names) => names.map((name) => orderKey(name, type)).join(` ${symbol} `));
}

function comparison(name: string, symbol = name): FunctionDefinition {
  return {
    name,
    parameters: [takes.any, takes.any],
    unify(args, settings, mismatch) {
      const sides = withWholeBound(name, args).map((side, i, both) => withOwnDigits(side, both[1 - i], settings));
      return unifyCompared(sides, settings, mismatch, name === "=" || name === "<=>");
    },
    returns: BOOLEAN,
    label: ([a, b]) => `(${a} ${name} ${b})`,
    duckdb: (values, sql, { args: [{ type }] }) =>
      /^[<>]=?$/.test(name) ? ordered(symbol, values, type, sql) : `(${values.join(` ${symbol} `)})`,
  };
}

function connective(name: string): FunctionDefinition {
  const write = ([a, b]: readonly string[]): string => `(${a} ${name.toUpperCase()} ${b})`;
  return { name, parameters: [takes.boolean, takes.boolean], returns: BOOLEAN, label: write, duckdb: write };
}

function nullTest(name: string, phrase: string): FunctionDefinition {
  const write = ([a]: readonly string[]): string => `(${a} ${phrase})`;
  return { name, parameters: [takes.any], returns: BOOLEAN, nullable: false, label: write, duckdb: write };
}

const writeNot = ([a]: readonly string[]): string => `(NOT ${a})`;
const writeIn = ([value, ...list]: readonly string[]): string => `(${value} IN (${list.join(", ")}))`;

export const PREDICATES: readonly FunctionDefinition[] = [
  ...["=", "<", "<=", ">", ">="].map((name) => comparison(name)),
  { ...comparison("<=>", "IS NOT DISTINCT FROM"), nullable: false },
  connective("and"),
  connective("or"),
  { name: "not", parameters: [takes.boolean], returns: BOOLEAN, label: writeNot, duckdb: writeNot },
  nullTest("isnull", "IS NULL"),
  nullTest("isnotnull", "IS NOT NULL"),
  {
    name: "isnan",
    parameters: [parameter("a number", isFloating, DOUBLE, (type) => isNumeric(type) || type.kind === "string")],
    returns: BOOLEAN,
    nullable: false,
    duckdb: ([a]) => `coalesce(isnan(${a}), false)`,
  },
  {
    name: "between",
    parameters: [takes.orderable, takes.orderable, takes.orderable],
    // Each bound is compared on its own, and so may need the value as another type: it is held twice.
    unify: ([value, ...bounds], settings, mismatch) =>
      bounds.flatMap((bound) =>
        unifyCompared([value, withOwnDigits(bound, value, settings)], settings, mismatch, false),
      ),
    returns: BOOLEAN,
    label: (args) => `between(${args.filter((_, i) => args.length < 4 || i !== 2).join(", ")})`,
    duckdb: (values, sql, { args }) =>
      `(${ordered(">=", values.slice(0, 2), args[0].type, sql)} AND ${ordered("<=", values.slice(2), args[2].type, sql)})`,
  },
  {
    name: "in",
    parameters: [takes.orderable],
    rest: takes.orderable,
    unify: (args, settings, mismatch) => toCommonType(withSameFieldNames(args, settings), settings, mismatch),
    returns: BOOLEAN,
    label: writeIn,
    duckdb: (args) => (args.length > 1 ? writeIn(args) : "false"),
  },
];
