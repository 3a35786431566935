import { schemaOf } from "../../plan/attribute.js";
import { type DataType, DOUBLE, type StructType } from "../../plan/data-type.js";
import type { Plan } from "../../plan/plan.js";
import { isNumeric } from "../../plan/type-traits.js";
import { formatDouble } from "../../values/format-double.js";
import { SparseVector, type Vector } from "../../values/vector.js";
import { columnOf } from "../build-plan.js";
import type { Format } from "../format.js";
import type { Options } from "../options.js";
import { type TextLayout, textExtension, timeAsText, writeLines } from "../write-text.js";
import { readJson } from "./read-json.js";
import { withTextLeaves } from "./text-leaves.js";

export const format: Format = {
  read: readJson,
  extension: textExtension(".json"),
  holds: (type) => type.kind !== "matrix",

  write: (session, plan, path, options) => writeLines(session, plan, path, options, jsonLayout(plan, options)),
};

/** Each row as one JSON object. */
export function jsonLayout(plan: Plan, options: Options): TextLayout {
  const [schema, skipsNulls] = [schemaOf(plan.output), options.flag("ignoreNullFields", true)];
  return {
    values: plan.output.map(
      (it) =>
        timeAsText(it, options) ?? {
          kind: "cast",
          child: columnOf(it),
          type: withTextLeaves(it.type),
          lenient: false,
        },
    ),
    line: (values) => writeObject(values, schema, skipsNulls),
  };
}

function writeObject(values: Iterable<unknown>, { fields }: StructType, skipsNulls: boolean): string {
  const members = [...values].flatMap((value, i) =>
    value === null && skipsNulls
      ? []
      : [`${JSON.stringify(fields[i].name)}:${writeValue(value, fields[i].dataType, skipsNulls)}`],
  );
  return `{${members.join(",")}}`;
}

/** `value` is in the form of `withTextLeaves(type)`. */
function writeValue(value: unknown, type: DataType, skipsNulls: boolean): string {
  if (value === null) return "null";
  if (isNumeric(type)) {
    const digits = type.kind === "double" ? formatDouble(value as number) : String(value);
    return /\d/.test(digits) ? digits : `"${digits}"`;
  }
  switch (type.kind) {
    case "binary":
      return `"${Buffer.from(value as Uint8Array).toString("base64")}"`;
    case "array":
      return `[${(value as unknown[]).map((item) => writeValue(item, type.elementType, skipsNulls))}]`;
    case "map":
      return `{${Object.entries(value as object).map(([key, item]) => `${JSON.stringify(key)}:${writeValue(item, type.valueType, skipsNulls)}`)}}`;
    case "struct":
      return writeObject(value as Iterable<unknown>, type, skipsNulls);
    case "vector": {
      const head =
        value instanceof SparseVector ? `"type":0,"size":${value.size},"indices":[${value.indices}]` : '"type":1';
      return `{${head},"values":[${(value as Vector).values.map((item) => writeValue(item, DOUBLE, skipsNulls))}]}`;
    }
    default:
      return JSON.stringify(value);
  }
}
