import { type ArrayType, INTEGER, StructField, StructType } from "../../plan/data-type.js";
import type { FunctionDefinition } from "../definition.js";
import { collection } from "./collections.js";
import { packStruct } from "./nested.js";

function exploding(name: string): FunctionDefinition {
  const [isNumbered, isOuter] = [name.startsWith("pos"), name.endsWith("_outer")];
  return {
    name,
    role: "generator",
    parameters: [collection],
    returns([{ type }]) {
      const field = (label: string, of = INTEGER as typeof type, nullable = false): StructField =>
        new StructField(label, of, nullable || isOuter);
      const own =
        type.kind === "map"
          ? [field("key", type.keyType), field("value", type.valueType, type.valueContainsNull)]
          : [field("col", (type as ArrayType).elementType, (type as ArrayType).containsNull)];
      return new StructType(isNumbered ? [field("pos"), ...own] : own);
    },
    nullable: isOuter,
    duckdb([value], sql, { args }) {
      const isMap = args[0].type.kind === "map";
      const own = isMap ? ["struct_extract(item, 'key')", "struct_extract(item, 'value')"] : ["item"];
      const struct = packStruct(isNumbered ? ["place - 1", ...own] : own);
      const list = `list_transform(${isMap ? `map_entries(${value})` : value}, lambda item, place: ${struct})`;
      return isOuter ? sql.once([list], (rows) => `CASE WHEN len(${rows}) > 0 THEN ${rows} ELSE [NULL] END`) : list;
    },
  };
}

export const GENERATORS: readonly FunctionDefinition[] = [
  "explode",
  "explode_outer",
  "posexplode",
  "posexplode_outer",
].map(exploding);
