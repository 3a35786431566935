import { isoText } from "../datetime/iso-text.js";
import type { DataType } from "../plan/data-type.js";
import { integralBits, isFloating, isIntegral, isTemporal } from "../plan/type-traits.js";
import { orderedEntries } from "../values/key-order.js";
import { DenseVector, SparseVector } from "../values/vector.js";
import { isJsonObject, type Json, jsonText, NumberText } from "./parse-json.js";

const NON_FINITE = /^(NaN|[+-]?Infinity|[+-]INF)$/;
/** The most seconds from 1970 that a Date holds. */
const MAX_SECONDS = 8.64e12;

/**
 * A JSON value in the form of `withTextLeaves(type)`, or `undefined` if it is not of the type. `asText` writes one that
 * is wanted as a string and is not one.
 */
export function fromJson(value: Json, type: DataType, asText: (value: Json) => string = jsonText): unknown {
  if (value === null) return null;
  const digits = value instanceof NumberText ? value.text : typeof value === "number" ? String(value) : undefined;
  const all = <Made>(parts: unknown[], make: () => Made): Made | undefined =>
    parts.includes(undefined) ? undefined : make();

  if (isIntegral(type)) {
    if (!digits || !/^-?\d+$/.test(digits) || BigInt(digits) !== BigInt.asIntN(integralBits(type), BigInt(digits)))
      return undefined;
    return typeof value === "number" ? value : BigInt(digits);
  }
  if (isFloating(type)) {
    const number =
      digits ?? (typeof value === "string" && NON_FINITE.test(value) ? value.replace("INF", "Infinity") : undefined);
    return number && (type.kind === "float" ? number : Number(number));
  }
  // A whole number is seconds since 1970.
  if (type.kind === "timestamp" && typeof value === "number" && Math.abs(value) <= MAX_SECONDS)
    return isoText(new Date(1000 * value));
  if (isTemporal(type) || type.kind === "interval") return typeof value === "string" ? value : undefined;
  switch (type.kind) {
    case "string":
      return typeof value === "string" ? value : asText(value);
    case "boolean":
      return typeof value === "boolean" ? value : undefined;
    case "decimal":
      return typeof value === "string" ? value.replaceAll(",", "") : digits;
    case "binary":
      return typeof value === "string" && isBase64(value) ? Buffer.from(value, "base64") : undefined;
    case "array": {
      const items = Array.isArray(value) ? value.map((item) => fromJson(item, type.elementType, asText)) : [undefined];
      return all(items, () => items);
    }
    case "map": {
      if (!isJsonObject(value)) return undefined;
      const entries = orderedEntries(value);
      const items = entries.map(([, item]) => fromJson(item, type.valueType, asText));
      return all(items, () => new Map(entries.map(([key], i) => [key, items[i]])));
    }
    case "struct": {
      if (!isJsonObject(value)) return undefined;
      const items = type.fields.map(({ name, dataType }) =>
        fromJson(Object.hasOwn(value, name) ? value[name] : null, dataType, asText),
      );
      return all(items, () => items);
    }
    case "vector": {
      if (!isJsonObject(value) || !Array.isArray(value.values)) return undefined;
      const values = value.values.map((item) => Number(item instanceof NumberText ? item.text : item));
      return value.type === 0
        ? new SparseVector(value.size as number, value.indices as number[], values)
        : new DenseVector(values);
    }
    default:
      return undefined;
  }
}

/** As `fromJson`, but a struct keeps the fields that fit, and any other value that does not fit is null. */
export function partlyFromJson(value: Json, type: DataType, asText: (value: Json) => string = jsonText): unknown {
  if (type.kind === "struct" && isJsonObject(value)) {
    return type.fields.map(({ name, dataType }) =>
      Object.hasOwn(value, name) ? partlyFromJson(value[name], dataType, asText) : null,
    );
  }
  const isStructs = type.kind === "array" && type.elementType.kind === "struct";
  if (isStructs && Array.isArray(value) && value.every((item) => item === null || isJsonObject(item)))
    return value.map((item) => partlyFromJson(item, type.elementType, asText));
  return fromJson(value, type, asText) ?? null;
}

function isBase64(text: string): boolean {
  const digits = text.replace(/\s/g, "");
  return digits.length % 4 === 0 && /^[\da-z+/]*={0,2}$/i.test(digits);
}
