import { host } from "../../host/index.js";
import { isoText } from "../datetime/iso-text.js";
import { offsetAt, offsetText } from "../datetime/zones.js";
import { type DataType, DOUBLE, type StructType } from "../plan/data-type.js";
import { javaDecimalText } from "../values/format-decimal.js";
import { formatDouble } from "../values/format-double.js";
import { orderedEntries } from "../values/key-order.js";
import { SparseVector, type Vector } from "../values/vector.js";

export interface JsonStyle {
  readonly skipsNulls: boolean;
  readonly timeZone: string;
}

function timeText(time: Date, zone: string | undefined): string {
  if (zone === undefined) return isoText(time).replace("Z", "");
  const offset = offsetAt(time, zone);
  return isoText(new Date(time.getTime() + 1000 * offset)).replace("Z", offsetText(offset));
}

function writeObject(values: Iterable<unknown>, { fields }: StructType, style: JsonStyle): string {
  const members: string[] = [];
  for (const [i, value] of [...values].entries()) {
    if (value === null && style.skipsNulls) continue;
    members.push(member(fields[i].name, toJson(value, fields[i].dataType, style)));
  }
  return `{${members.join(",")}}`;
}

const member = (key: string, json: string): string => `${JSON.stringify(key)}:${json}`;

/** NaN and the infinities go in quotes. */
const numberJson = (text: string): string => (/\d/.test(text) ? text : `"${text}"`);

/** `value` is in the form of `withTextLeaves(type, true)`. */
export function toJson(value: unknown, type: DataType, style: JsonStyle): string {
  if (value === null) return "null";
  if (value instanceof Date) return `"${timeText(value, type.kind === "timestamp" ? style.timeZone : undefined)}"`;
  switch (type.kind) {
    case "decimal":
      return javaDecimalText(String(value));
    case "double":
      return numberJson(formatDouble(value as number));
    case "byte":
    case "short":
    case "integer":
    case "long":
    case "float":
      return numberJson(String(value));
    case "binary":
      return `"${host.bytes.toText(value as Uint8Array, "base64")}"`;
    case "array":
      return `[${(value as unknown[]).map((item) => toJson(item, type.elementType, style))}]`;
    case "map": {
      const entries = orderedEntries(value as Record<string, unknown>);
      const members = entries.map(([key, item]) => member(key, toJson(item, type.valueType, style)));
      return `{${members.join(",")}}`;
    }
    case "struct":
      return writeObject(value as Iterable<unknown>, type, style);
    case "vector": {
      const head =
        value instanceof SparseVector ? `"type":0,"size":${value.size},"indices":[${value.indices}]` : '"type":1';
      return `{${head},"values":[${(value as Vector).values.map((item) => toJson(item, DOUBLE, style))}]}`;
    }
    case "void":
    case "boolean":
    case "string":
    case "date":
    case "timestamp":
    case "timestamp_ntz":
    case "interval":
    case "matrix":
      return JSON.stringify(value);
  }
}
