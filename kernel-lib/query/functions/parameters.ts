import {
  ArrayType,
  BOOLEAN,
  DATE,
  type DataType,
  DecimalType,
  DOUBLE,
  INTEGER,
  LONG,
  MapType,
  STRING,
  TIMESTAMP,
  VOID,
} from "../../core/plan/data-type.js";
import { type Expression, literal, type Settings } from "../../core/plan/expression.js";
import { isIntegral, isNumeric, isOrderable, isScalar, isTemporal } from "../../core/plan/type-traits.js";
import { childrenOf } from "../../core/plan/walk-expression.js";
import { coerce } from "./coercion/cast-rules.js";
import { commonType } from "./coercion/common-type.js";
import { constantOf } from "./constant-value.js";
import type { Mismatch, Parameter } from "./definition.js";

/** Takes a type that passes `fits` as it is, and makes `target` of null and of a type that passes `converts`. */
export function parameter(
  expects: string,
  fits: (type: DataType) => boolean,
  target?: DataType,
  converts: (type: DataType) => boolean = () => false,
): Parameter {
  return {
    expects,
    accept(arg, settings) {
      if (fits(arg.type)) return arg;
      return target && (arg.type.kind === "void" || converts(arg.type)) ? coerce(arg, target, settings) : undefined;
    },
  };
}

const exactly = (expects: string, target: DataType, converts?: (type: DataType) => boolean): Parameter =>
  parameter(expects, (type) => type.equals(target), target, converts);
const isString = (type: DataType): boolean => type.kind === "string";
const readsAsNumber = (type: DataType): boolean => isNumeric(type) || isString(type);
const readsAsTime = (type: DataType): boolean => isTemporal(type) || isString(type);

/** The usual parameters, with Spark's implicit casts. */
export const takes = {
  any: parameter("a value", () => true),
  orderable: parameter("a value that can be sorted", isOrderable),
  boolean: parameter("a condition", (type) => type.kind === "boolean", BOOLEAN, isString),
  string: exactly("a string", STRING, isScalar),
  integer: exactly("an int", INTEGER, readsAsNumber),
  long: exactly("a bigint", LONG, readsAsNumber),
  double: exactly("a number", DOUBLE, readsAsNumber),
  /** Any numeric type, kept as it is. A string becomes a double. */
  numeric: parameter("a number", isNumeric, DOUBLE, isString),
  integral: parameter("a whole number", isIntegral, INTEGER),
  date: exactly("a date", DATE, readsAsTime),
  /** A timestamp with or without a time zone. */
  timestamp: parameter("a timestamp", (type) => isTemporal(type) && type.kind !== "date", TIMESTAMP, readsAsTime),
  instant: exactly("a timestamp", TIMESTAMP, readsAsTime),
  seconds: exactly("a number of seconds", new DecimalType(18, 6), readsAsNumber),
  /** A number or an interval. */
  quantity: parameter("a number", (type) => isNumeric(type) || type.kind === "interval", DOUBLE, isString),
  bytes: parameter("a string", (type) => isString(type) || type.kind === "binary", STRING, isScalar),
  array: parameter("an array", (type) => type.kind === "array", new ArrayType(VOID)),
  map: parameter("a map", (type) => type.kind === "map", new MapType(VOID, VOID)),
  collection: parameter("an array or a map", (type) => type.kind === "array" || type.kind === "map"),
} satisfies Record<string, Parameter>;

/** The same parameter, for a value that is the same for every row. The engine computes it. */
export function foldable(base: Parameter): Parameter {
  return {
    expects: `${base.expects} that is the same for every row`,
    accept: (arg, settings) => (isFoldable(arg) ? base.accept(arg, settings) : undefined),
  };
}

/** The same parameter, for a value that must be known before any row is read. */
export function constant(base: Parameter): Parameter {
  return {
    expects: foldable(base).expects,
    accept(arg, settings) {
      const accepted = base.accept(arg, settings);
      const value = accepted && constantOf(accepted);
      if (value === undefined) return undefined;
      // Text that is no number, or a number that does not fit, would otherwise reach the plan as NaN.
      return accepted && isIntegral(accepted.type) && Number.isNaN(value) ? undefined : accepted;
    },
    isLacking: (arg, settings) => isFoldable(arg) && constantOf(base.accept(arg, settings) ?? NULL) === undefined,
  };
}

/** As `constant`, where Spark would also take a column. */
export function constantHere(base: Parameter): Parameter {
  return {
    ...constant(base),
    isLacking: (arg, settings) => constantOf(base.accept(arg, settings) ?? NULL) === undefined,
  };
}

const NULL = literal(null, VOID);

function isFoldable(expression: Expression): boolean {
  if (expression.kind === "literal") return true;
  const isComputed = expression.kind === "cast" || (expression.kind === "call" && expression.role === "scalar");
  return isComputed && childrenOf(expression).every(isFoldable);
}

/** A `unify` rule: every argument becomes their common type. */
export function toCommonType(args: readonly Expression[], settings: Settings, mismatch: Mismatch): Expression[] {
  if (args.length === 0) return [];
  const types = args.map((arg) => arg.type);
  const type = commonType(types, settings);
  if (!type) {
    const names = [...new Set(types.map((it) => it.sql))].join(" and ");
    throw mismatch("DATA_DIFF_TYPES", `its values must share a type, but are ${names}. Cast one of them.`);
  }
  return args.map((arg) => coerce(arg, type, settings));
}

/** A `returns` rule: the type of the first argument. */
export function sameAsFirst(args: readonly Expression[]): DataType {
  return args[0].type;
}

/** A `returns` rule for arguments brought to a common type, which may still differ in what can be null inside. */
export function sameAsAll(args: readonly Expression[], settings: Settings): DataType {
  const types = args.map((arg) => arg.type);
  return commonType(types, settings) ?? types[0] ?? VOID;
}
