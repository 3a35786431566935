import { host } from "../../host/index.js";
import { KindlabError } from "../errors/kindlab-error.js";
import { type DataType, INTEGER, type StructType } from "../plan/data-type.js";
import { integralBits } from "../plan/type-traits.js";
import { isDate } from "./is-date.js";
import { DenseMatrix } from "./matrix.js";
import { isRow } from "./row.js";
import { unscaledDecimal } from "./unscaled-decimal.js";
import { DenseVector, isVector } from "./vector.js";

export function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && Symbol.iterator in value);
}

/** An object that only holds named values, as opposed to a Date, a Map, a promise and the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value === "function") return isRow(value);
  return (
    Object.prototype.toString.call(value) === "[object Object]" && !isVector(value) && !(value instanceof DenseMatrix)
  );
}

export const isValidDate = (value: unknown): value is Date => isDate(value) && !Number.isNaN(value.getTime());

export function describeValue(value: unknown): string {
  if (value instanceof Promise) return "a promise that lacks its `await`";
  return host.inspect(value, {
    depth: 1,
    maxArrayLength: 5,
    maxStringLength: 60,
    breakLength: Number.POSITIVE_INFINITY,
  });
}

/**
 * Checks a JavaScript value against a type, and returns a copy in the form that engines take: null for undefined, and
 * a struct as an array. `place` names where the value came from, for the error.
 */
export function conformValue(value: unknown, type: DataType, nullable: boolean, place: () => string): unknown {
  if (value === null || value === undefined) {
    if (nullable) return null;
    throw new KindlabError("FIELD_NOT_NULLABLE", `${place()} is null, but the schema says that it never is.`);
  }
  const conformed = conform(value, type, place);
  if (conformed !== undefined) return conformed;
  const advice = value instanceof Promise ? "Await it first." : "Convert the value, or change the type.";
  throw new KindlabError(
    "FIELD_DATA_TYPE_UNACCEPTABLE",
    `${place()} is ${describeValue(value)}, which ${type.sql} cannot hold.\n${advice}`,
  );
}

/** `undefined` if the type cannot hold the value. */
function conform(value: NonNullable<unknown>, type: DataType, place: () => string): unknown {
  const isNumber = typeof value === "number" || typeof value === "bigint";
  switch (type.kind) {
    case "void":
      return undefined;
    case "float":
    case "double":
      return isNumber ? Number(value) : undefined;
    case "byte":
    case "short":
    case "integer":
      return fitsIntegral(value, type) ? Number(value) : undefined;
    case "long":
      return fitsIntegral(value, type) ? value : undefined;
    case "date":
    case "timestamp":
    case "timestamp_ntz":
      return isValidDate(value) ? new Date(value) : undefined;
    case "string":
      // PySpark too takes a number or a boolean as its text.
      return typeof value === "string" || isNumber || typeof value === "boolean" ? String(value) : undefined;
    case "interval": {
      if (typeof value !== "number") return undefined;
      const fits = type.inMonths ? fitsIntegral(value, INTEGER) : Math.abs(value) <= Number.MAX_SAFE_INTEGER;
      return fits ? value : undefined;
    }
    case "boolean":
      return typeof value === "boolean" ? value : undefined;
    case "binary":
      return value instanceof Uint8Array ? new Uint8Array(value) : undefined;
    case "decimal": {
      const digits = isNumber || typeof value === "string" ? unscaledDecimal(value, type.scale) : undefined;
      return digits !== undefined && String(digits).replace("-", "").length <= type.precision ? value : undefined;
    }
    case "vector":
      if (isVector(value)) return value;
      return isList(value) ? new DenseVector(value as Iterable<number>) : undefined;
    case "matrix":
      return value instanceof DenseMatrix ? value : undefined;
    case "array":
      if (!isList(value)) return undefined;
      return Array.from(value, (item) =>
        conformValue(item, type.elementType, type.containsNull, () => `${place()}, in its array,`),
      );
    case "map": {
      if (!(value instanceof Map) && !isRecord(value)) return undefined;
      const inside = (): string => `${place()}, in its map,`;
      const conformed = new Map<unknown, unknown>();
      for (const [key, item] of value instanceof Map ? value : Object.entries(value)) {
        const conformedKey = conformValue(key, type.keyType, false, inside);
        conformed.set(conformedKey, conformValue(item, type.valueType, type.valueContainsNull, inside));
      }
      return conformed;
    }
    case "struct":
      return fieldValues(value, type, place)?.map((item, i) => {
        const { name, dataType, nullable } = type.fields[i];
        return conformValue(item, dataType, nullable, () => `${place()}, in field \`${name}\`,`);
      });
  }
}

function fitsIntegral(value: unknown, type: DataType): boolean {
  if (typeof value !== "bigint" && !Number.isInteger(value)) return false;
  const whole = value as number | bigint;
  const end = 2 ** (integralBits(type) - 1);
  return whole >= -end && whole < end;
}

/** A row's values in the schema's order: an array by position, an object by name, and a Row by name if it can be. */
export function fieldValues(row: unknown, { fields }: StructType, place: () => string): unknown[] | undefined {
  const isPositional =
    isList(row) || (isRow(row) && (!fields.every(({ name }) => Object.hasOwn(row, name)) || hasRepeatedNames(row)));
  if (!isPositional) {
    if (!isRecord(row)) return undefined;
    return fields.map(({ name }) => (Object.hasOwn(row, name) ? row[name] : null));
  }
  const values = [...(row as Iterable<unknown>)];
  if (values.length === fields.length) return values;
  throw new KindlabError(
    "FIELD_STRUCT_LENGTH_MISMATCH",
    `${place()} has ${values.length} values, but the schema has ${fields.length}.`,
  );
}

const hasRepeatedNames = (row: Iterable<unknown>): boolean => Object.keys(row).length < [...row].length;
