import type { DataType, StructType } from "../../core/plan/data-type.js";

/** A schema as `printSchema` prints it, down to `depth` levels. */
export function treeString(schema: StructType, depth: number): string {
  const lines = (type: DataType, prefix: string, levels: number): string[] =>
    levels <= 0
      ? []
      : partsOf(type).flatMap(([name, part, note]) => [
          `${prefix}-- ${name}: ${part.typeName()}${note && ` (${note})`}\n`,
          ...lines(part, `${prefix}    |`, levels - 1),
        ]);
  return `root\n${lines(schema, " |", depth).join("")}`;
}

function partsOf(type: DataType): [name: string, type: DataType, note: string][] {
  if (type.kind === "struct") return type.fields.map((it) => [it.name, it.dataType, `nullable = ${it.nullable}`]);
  if (type.kind === "array") return [["element", type.elementType, `containsNull = ${type.containsNull}`]];
  if (type.kind !== "map") return [];
  return [
    ["key", type.keyType, ""],
    ["value", type.valueType, `valueContainsNull = ${type.valueContainsNull}`],
  ];
}
