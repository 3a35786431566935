import { type DataType, type DecimalType, DOUBLE, LONG, STRING } from "../../../core/plan/data-type.js";
import type { Cast } from "../../../core/plan/expression.js";
import { integralBits, isFloating, isIntegral, isScalar, isTemporal } from "../../../core/plan/type-traits.js";
import { alwaysFits } from "../coercion/cast-rules.js";
import { decimalForOperand } from "../coercion/decimal-rules.js";
import type { SqlWriter } from "../definition.js";
import { fieldName, packStruct } from "../entries/nested.js";
import { castError } from "./cast-error.js";
import { wrapAround } from "./exact-sql.js";
import { fromText, specialTimeText, withoutExponent } from "./from-text-sql.js";
import { convertInterval, intervalFromText } from "./interval-sql.js";
import { mapOfCastKeys } from "./map-sql.js";
import { toInstant, toWallClock } from "./time-zone-sql.js";
import { toText } from "./to-text-sql.js";

/** Spark's cast in DuckDB's SQL. `value` is the SQL of the cast's child. */
export function castSql(value: string, cast: Cast, sql: SqlWriter): string {
  const plain = (x: string, to: DataType): string => `CAST(${x} AS ${sql.typeName(to)})`;

  /** `attempt` gives null for a value that does not fit, which in ANSI mode is an error, and for an interval in both. */
  const checked = (x: string, from: DataType, to: DataType, attempt: (x: string) => string): string =>
    sql.reuse([x], (name) => {
      const hasInterval = from.kind === "interval" || to.kind === "interval";
      if (cast.mode === "try" || (cast.mode === "legacy" && !hasInterval)) return attempt(name);
      const failure = sql.fail((text) => castError(cast, sql.holder(cast.child), text, from, to), name);
      return `coalesce(${attempt(name)}, CASE WHEN ${name} IS NOT NULL THEN ${failure} END)`;
    });

  const convert = (x: string, from: DataType, to: DataType): string => {
    if (from.equals(to)) return x;
    if (x === value && fitsAsWritten(cast)) return plain(x, to);
    // A void is null, but computing it may raise an error. Through text, DuckDB cannot tell and so skip it.
    if (from.kind === "void") return plain(cast.child.kind === "literal" ? "NULL" : plain(x, STRING), to);
    if (to.kind === "binary" && isIntegral(from)) return bigEndianBytes(x, integralBits(from));
    if (to.kind === "string")
      return toText(x, from, { timeZone: cast.timeZone, pretty: false, hasExponents: cast.mode === "legacy" }, sql);
    if (!isScalar(from)) return convertNested(x, from, to);
    if (from.kind === "string" && to.kind === "interval")
      return checked(x, from, to, (text) => intervalFromText(text, to, sql));
    if (from.kind === "interval" || to.kind === "interval")
      return checked(x, from, to, (it) => convertInterval(it, from, to, sql));
    if (from.kind === "string") {
      const special = x === value && isTemporal(to) ? specialTimeText(cast, sql) : undefined;
      return checked(special ?? x, from, to, (text) => fromText(text, to, cast, sql));
    }
    if (isTemporal(from) || isTemporal(to)) return convertTemporal(x, from, to);
    if (to.kind === "boolean") return `(${x} <> 0)`;
    if (from.kind === "boolean") return convert(plain(x, LONG), LONG, to);
    if (isFloating(to) && from.kind === "decimal") return nearestFloating(x, from, to, sql);
    if (isFloating(to)) return to.kind === "float" && from.kind === "double" ? narrowToFloat(x, sql) : plain(x, to);
    // A check that cannot fail would still keep DuckDB from moving the condition that holds it.
    if (alwaysFits(from, to)) return plain(x, to);
    if (isIntegral(to) && cast.mode === "legacy")
      return plain(
        sql.reuse([x], (it) => javaIntegral(it, from, to)),
        to,
      );

    // Spark makes null of a NaN or an infinity that is cast to a decimal, even in ANSI mode.
    const finite =
      isFloating(from) && to.kind === "decimal"
        ? sql.reuse([x], (it) => `CASE WHEN isfinite(${it}) THEN ${it} END`)
        : x;
    return checked(finite, from, to, (number) => {
      // Spark truncates toward zero where DuckDB rounds, and makes a decimal of a double as it prints.
      const whole = `TRY_CAST(trunc(${number}) AS ${sql.typeName(to)})`;
      // As a double the greatest long is 2^63, which Spark therefore lets through.
      if (to.kind === "long" && isFloating(from))
        return `coalesce(${whole}, CASE WHEN ${number} = 9223372036854775808e0 THEN ${2n ** 63n - 1n} END)`;
      if (isIntegral(to)) return whole;
      return `TRY_CAST(${isFloating(from) ? plainDigits(number, sql) : number} AS ${sql.typeName(to)})`;
    });
  };

  const convertTemporal = (x: string, from: DataType, to: DataType): string => {
    if (from.kind === "boolean") return `make_timestamp(${plain(x, LONG)})`;
    if (!isTemporal(from)) {
      const micros = (seconds: string): string =>
        `TRY_CAST(trunc(${isFloating(from) ? seconds : `CAST(${seconds} AS DECIMAL(28,6))`} * 1000000) AS BIGINT)`;
      return checked(x, from, to, (seconds) => `make_timestamp(${micros(seconds)})`);
    }
    if (!isTemporal(to)) {
      if (from.kind === "date") return plain("NULL", to);
      const seconds = `(epoch_us(${x}) / 1e6)`;
      if (!isIntegral(to)) return convert(seconds, DOUBLE, to);
      return checked(`floor(${seconds})`, from, to, (whole) => `TRY_CAST(${whole} AS ${sql.typeName(to)})`);
    }
    if (to.kind === "timestamp") return toInstant(plain(x, to), cast.timeZone, sql);
    return plain(from.kind === "timestamp" ? toWallClock(x, cast.timeZone, sql) : x, to);
  };

  const convertNested = (x: string, from: DataType, to: DataType): string => {
    const each = (list: string, element: DataType, target: DataType): string => {
      const item = `item${list.length}`;
      return `list_transform(${list}, lambda ${item}: ${convert(item, element, target)})`;
    };
    if (from.kind === "array" && to.kind === "array") return plain(each(x, from.elementType, to.elementType), to);
    return sql.reuse([x], (name) => {
      if (from.kind === "map" && to.kind === "map") {
        const keys = each(`map_keys(${name})`, from.keyType, to.keyType);
        const values = each(`map_values(${name})`, from.valueType, to.valueType);
        return from.keyType.equals(to.keyType) ? `map(${keys}, ${values})` : mapOfCastKeys(keys, values, sql);
      }
      const [sources, targets] = [from, to].map((type) => (type.kind === "struct" ? type.fields : []));
      const fields = sources.map((field, i) =>
        convert(`struct_extract(${name}, '${fieldName(i)}')`, field.dataType, targets[i].dataType),
      );
      return `CASE WHEN ${name} IS NOT NULL THEN ${packStruct(fields)} END`;
    });
  };

  return convert(value, cast.child.type, cast.type);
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
