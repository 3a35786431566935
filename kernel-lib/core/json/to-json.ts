import { isoText } from "../datetime/iso-text.js";
import { offsetAt, offsetText } from "../datetime/zones.js";
import { type DataType, DOUBLE, type StructType } from "../plan/data-type.js";
import { isNumeric } from "../plan/type-traits.js";
import { javaDecimalText } from "../values/format-decimal.js";
import { formatDouble } from "../values/format-double.js";
import { orderedEntries } from "../values/key-order.js";
import { SparseVector, type Vector } from "../values/vector.js";

export interface JsonStyle {
  readonly skipsNulls: boolean;
  readonly timeZone: string;
}

function timeText(time: Date, zone: string | undefined): string {
  const offset = zone === undefined ? 0 : offsetAt(time, zone);
  return isoText(new Date(time.getTime() + 1000 * offset)).replace("Z", zone === undefined ? "" : offsetText(offset));
}

function writeObject(values: Iterable<unknown>, { fields }: StructType, style: JsonStyle): string {
  const members = [...values].flatMap((value, i) =>
    value === null && style.skipsNulls
      ? []
      : [`${JSON.stringify(fields[i].name)}:${toJson(value, fields[i].dataType, style)}`],
  );
  return `{${members.join(",")}}`;
}

/** `value` is in the form of `withTextLeaves(type, true)`. */
export function toJson(value: unknown, type: DataType, style: JsonStyle): string {
  if (value === null) return "null";
  if (value instanceof Date) return `"${timeText(value, type.kind === "timestamp" ? style.timeZone : undefined)}"`;
  if (type.kind === "decimal") return javaDecimalText(String(value));
  if (isNumeric(type)) {
    const digits = type.kind === "double" ? formatDouble(value as number) : String(value);
    return /\d/.test(digits) ? digits : `"${digits}"`;
  }
  switch (type.kind) {
    case "binary":
      return `"${Buffer.from(value as Uint8Array).toString("base64")}"`;
    case "array":
      return `[${(value as unknown[]).map((item) => toJson(item, type.elementType, style))}]`;
    case "map":
      return `{${orderedEntries(value as Record<string, unknown>).map(([key, item]) => `${JSON.stringify(key)}:${toJson(item, type.valueType, style)}`)}}`;
    case "struct":
      return writeObject(value as Iterable<unknown>, type, style);
    case "vector": {
      const head =
        value instanceof SparseVector ? `"type":0,"size":${value.size},"indices":[${value.indices}]` : '"type":1';
      return `{${head},"values":[${(value as Vector).values.map((item) => toJson(item, DOUBLE, style))}]}`;
    }
    default:
      return JSON.stringify(value);
  }
}
