import type { DataType } from "../plan/data-type.js";
import { integralBits, isFloating, isIntegral, isTemporal } from "../plan/type-traits.js";
import { DenseVector, SparseVector } from "../values/vector.js";
import { isJsonObject, type Json, jsonText, NumberText } from "./parse-json.js";

/** A JSON value in the form of `withTextLeaves(type)`, or `undefined` if it is not of the type. */
export function fromJson(value: Json, type: DataType): unknown {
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
    const number = digits ?? (typeof value === "string" && /^(NaN|[+-]?Infinity)$/.test(value) ? value : undefined);
    return number && (type.kind === "float" ? number : Number(number));
  }
  if (isTemporal(type)) return typeof value === "string" ? value : undefined;
  switch (type.kind) {
    case "string":
      return typeof value === "string" ? value : jsonText(value);
    case "boolean":
      return typeof value === "boolean" ? value : undefined;
    case "decimal":
      return typeof value === "string" ? value : digits;
    case "binary":
      return typeof value === "string" ? Buffer.from(value, "base64") : undefined;
    case "array": {
      const items = Array.isArray(value) ? value.map((item) => fromJson(item, type.elementType)) : [undefined];
      return all(items, () => items);
    }
    case "map": {
      if (!isJsonObject(value)) return undefined;
      const items = Object.values(value).map((item) => fromJson(item, type.valueType));
      return all(items, () => new Map(Object.keys(value).map((key, i) => [key, items[i]])));
    }
    case "struct": {
      if (!isJsonObject(value)) return undefined;
      const items = type.fields.map(({ name, dataType }) =>
        fromJson(Object.hasOwn(value, name) ? value[name] : null, dataType),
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
