import {
  type DataType,
  type DecimalType,
  DOUBLE,
  LONG,
  STRING,
  type StructType,
} from "../../../core/plan/data-type.js";
import type { Cast } from "../../../core/plan/expression.js";
import { integralBits, isFloating, isIntegral, isScalar, isTemporal } from "../../../core/plan/type-traits.js";
import { alwaysFits } from "../coercion/cast-rules.js";
import { decimalForOperand } from "../coercion/decimal-rules.js";
import type { SqlWriter } from "../definition.js";
import { castError } from "./cast-error.js";
import { wrapAround } from "./exact-sql.js";
import { fromText, specialTimeText, withoutExponent } from "./from-text-sql.js";
import { convertInterval, intervalFromText } from "./interval-sql.js";
import { mapOfCastKeys } from "./map-sql.js";
import { fieldName, packStruct } from "./struct-sql.js";
import { toInstant, toWallClock } from "./time-zone-sql.js";
import { toText } from "./to-text-sql.js";

/** What each step of a cast needs, however deep in a nested value it is. */
interface CastContext {
  readonly cast: Cast;
  readonly sql: SqlWriter;
  /** The SQL of the cast's child, which tells the whole value from a part of it. */
  readonly whole: string;
}

/** Spark's cast in DuckDB's SQL. `value` is the SQL of the cast's child. */
export function castSql(value: string, cast: Cast, sql: SqlWriter): string {
  return convert(value, cast.child.type, cast.type, { cast, sql, whole: value });
}

/** DuckDB's own cast. */
function nativeCast(value: string, to: DataType, sql: SqlWriter): string {
  return `CAST(${value} AS ${sql.typeName(to)})`;
}

/** `attempt` gives null for a value that does not fit. That is an error in ANSI mode, and for an interval in legacy mode too. */
function checked(
  value: string,
  from: DataType,
  to: DataType,
  { cast, sql }: CastContext,
  attempt: (value: string) => string,
): string {
  return sql.reuse([value], (name) => {
    const hasInterval = from.kind === "interval" || to.kind === "interval";
    if (cast.mode === "try" || (cast.mode === "legacy" && !hasInterval)) return attempt(name);
    const failure = sql.fail((text) => castError(cast, sql.holder(cast.child), text, from, to), name);
    return `coalesce(${attempt(name)}, CASE WHEN ${name} IS NOT NULL THEN ${failure} END)`;
  });
}

function convert(value: string, from: DataType, to: DataType, context: CastContext): string {
  const { cast, sql, whole } = context;
  if (from.equals(to)) return value;
  if (value === whole && fitsAsWritten(cast)) return nativeCast(value, to, sql);
  if (from.kind === "void") {
    // A void is null, but computing it may raise an error. Through text, DuckDB cannot tell and so skip it.
    const computed = cast.child.kind === "literal" ? "NULL" : nativeCast(value, STRING, sql);
    return nativeCast(computed, to, sql);
  }
  if (to.kind === "binary" && isIntegral(from)) return bigEndianBytes(value, integralBits(from));
  if (to.kind === "string") {
    return toText(value, from, { timeZone: cast.timeZone, pretty: false, hasExponents: cast.mode === "legacy" }, sql);
  }
  if (!isScalar(from)) return convertNested(value, from, to, context);
  if (from.kind === "string") return convertText(value, to, context);
  if (from.kind === "interval" || to.kind === "interval") {
    return checked(value, from, to, context, (name) => convertInterval(name, from, to, sql));
  }
  if (isTemporal(from) || isTemporal(to)) return convertTemporal(value, from, to, context);
  if (to.kind === "boolean") return `(${value} <> 0)`;
  if (from.kind === "boolean") return convert(nativeCast(value, LONG, sql), LONG, to, context);
  return convertNumber(value, from, to, context);
}

function convertText(value: string, to: DataType, context: CastContext): string {
  const { cast, sql, whole } = context;
  if (to.kind === "interval") return checked(value, STRING, to, context, (text) => intervalFromText(text, to, sql));
  const special = value === whole && isTemporal(to) ? specialTimeText(cast, sql) : undefined;
  return checked(special ?? value, STRING, to, context, (text) => fromText(text, to, cast, sql));
}

function convertNumber(value: string, from: DataType, to: DataType, context: CastContext): string {
  const { cast, sql } = context;
  if (isFloating(to) && from.kind === "decimal") return nearestFloating(value, from, to, sql);
  if (to.kind === "float" && from.kind === "double") return narrowToFloat(value, sql);
  // A check that cannot fail would still keep DuckDB from pushing down the predicate that holds it.
  if (isFloating(to) || alwaysFits(from, to)) return nativeCast(value, to, sql);
  if (isIntegral(to) && cast.mode === "legacy") {
    const wrapped = sql.reuse([value], (name) => javaIntegral(name, from, to));
    return nativeCast(wrapped, to, sql);
  }
  if (isIntegral(to)) return checked(value, from, to, context, (number) => truncated(number, from, to, sql));

  const toDecimal = (digits: string): string => `TRY_CAST(${digits} AS ${sql.typeName(to)})`;
  if (!isFloating(from)) return checked(value, from, to, context, toDecimal);
  // Spark makes a decimal of a double as it prints, and null of a NaN or an infinity, even in ANSI mode.
  const finite = sql.reuse([value], (name) => `CASE WHEN isfinite(${name}) THEN ${name} END`);
  return checked(finite, from, to, context, (number) => toDecimal(plainDigits(number, sql)));
}

/** Spark truncates toward zero, where DuckDB's cast rounds. Null if the number does not fit. */
function truncated(number: string, from: DataType, to: DataType, sql: SqlWriter): string {
  const whole = `TRY_CAST(trunc(${number}) AS ${sql.typeName(to)})`;
  if (to.kind !== "long" || !isFloating(from)) return whole;
  // As a double the greatest long is 2^63, which Spark therefore lets through.
  return `coalesce(${whole}, CASE WHEN ${number} = ${2n ** 63n}e0 THEN ${2n ** 63n - 1n} END)`;
}

/** A cast to or from a date or a timestamp. As a number, a timestamp is its seconds since 1970. */
function convertTemporal(value: string, from: DataType, to: DataType, context: CastContext): string {
  const { cast, sql } = context;
  if (from.kind === "boolean") return `make_timestamp(${nativeCast(value, LONG, sql)})`;
  if (!isTemporal(from)) {
    return checked(value, from, to, context, (number) => {
      const seconds = isFloating(from) ? number : `CAST(${number} AS DECIMAL(28,6))`;
      return `make_timestamp(TRY_CAST(trunc(${seconds} * 1000000) AS BIGINT))`;
    });
  }
  if (!isTemporal(to)) {
    if (from.kind === "date") return nativeCast("NULL", to, sql);
    const seconds = `(epoch_us(${value}) / 1e6)`;
    if (!isIntegral(to)) return convert(seconds, DOUBLE, to, context);
    return checked(`floor(${seconds})`, from, to, context, (whole) => `TRY_CAST(${whole} AS ${sql.typeName(to)})`);
  }
  if (to.kind === "timestamp") return toInstant(nativeCast(value, to, sql), cast.timeZone, sql);
  const wallClock = from.kind === "timestamp" ? toWallClock(value, cast.timeZone, sql) : value;
  return nativeCast(wallClock, to, sql);
}

function convertNested(value: string, from: DataType, to: DataType, context: CastContext): string {
  const { sql } = context;
  const convertEach = (list: string, element: DataType, target: DataType): string => {
    const item = `item${list.length}`;
    return `list_transform(${list}, lambda ${item}: ${convert(item, element, target, context)})`;
  };
  if (from.kind === "array" && to.kind === "array") {
    return nativeCast(convertEach(value, from.elementType, to.elementType), to, sql);
  }
  return sql.reuse([value], (name) => {
    if (from.kind === "map" && to.kind === "map") {
      const keys = convertEach(`map_keys(${name})`, from.keyType, to.keyType);
      const values = convertEach(`map_values(${name})`, from.valueType, to.valueType);
      return from.keyType.equals(to.keyType) ? `map(${keys}, ${values})` : mapOfCastKeys(keys, values, sql);
    }
    const targets = (to as StructType).fields;
    const fields = (from as StructType).fields.map((field, i) =>
      convert(`struct_extract(${name}, '${fieldName(i)}')`, field.dataType, targets[i].dataType, context),
    );
    return `CASE WHEN ${name} IS NOT NULL THEN ${packStruct(fields)} END`;
  });
}

/** The digits that a double prints with. DuckDB gives only the smallest and the largest an exponent. */
function plainDigits(value: string, sql: SqlWriter): string {
  const text = `CAST(CAST(${value} AS DOUBLE) AS VARCHAR)`;
  return `CASE WHEN abs(${value}) BETWEEN 0.001 AND 1e14 OR ${value} = 0 THEN ${text} ELSE ${withoutExponent(text, sql)} END`;
}

function bigEndianBytes(value: string, bits: number): string {
  return `unhex(right(lpad(hex(CAST(${value} AS BIGINT)), 16, '0'), ${bits / 4}))`;
}

/** A whole literal has only the digits that it is written with. */
function fitsAsWritten({ child, type }: Cast): boolean {
  const digits = child.kind === "literal" && type.kind === "decimal" ? decimalForOperand(child) : undefined;
  return digits !== undefined && alwaysFits(digits, type);
}

/** DuckDB rounds twice when a decimal has more digits than the type holds, so those go through text. */
function nearestFloating(value: string, { precision, scale }: DecimalType, to: DataType, sql: SqlWriter): string {
  const digits = to.kind === "float" ? 7 : 15;
  const type = sql.typeName(to);
  const direct = (x: string): string => `CAST(${x} AS ${type})`;
  if (precision <= digits) return direct(value);
  return sql.reuse(
    [value],
    (x) =>
      `CASE WHEN abs(${direct(x)}) < 1e${digits - scale} AND ${scale <= digits} THEN ${direct(x)} ELSE ${direct(`CAST(${x} AS VARCHAR)`)} END`,
  );
}

/** Java gives an infinity for a double too large for a float, and DuckDB an error. */
function narrowToFloat(value: string, sql: SqlWriter): string {
  return sql.reuse([value], (x) => `coalesce(TRY_CAST(${x} AS FLOAT), CAST(${x} * CAST('inf' AS DOUBLE) AS FLOAT))`);
}

/** Java's cast: a double stops at the ends of int or long, NaN is 0, and what is still too wide wraps around. */
function javaIntegral(x: string, from: DataType, to: DataType): string {
  const bits = integralBits(to);
  if (!isFloating(from)) return wrapAround(`CAST(trunc(${x}) AS HUGEINT)`, bits);
  const end = 2n ** BigInt(Math.max(bits, 32) - 1);
  const bounded = `CASE WHEN isnan(${x}) THEN 0 WHEN ${x} >= ${end} THEN ${end - 1n} WHEN ${x} < -${end} THEN -${end} ELSE CAST(trunc(${x}) AS HUGEINT) END`;
  return wrapAround(bounded, bits);
}
