import { ArrayType, type DataType, MapType, STRING, StructField, StructType } from "../plan/data-type.js";
import { isTemporal } from "../plan/type-traits.js";

/** The type with text wherever a JavaScript value would lose digits, so that the engine does that conversion. */
export function withTextLeaves(type: DataType, keepsTimes = false): DataType {
  if (type.kind === "array") return new ArrayType(withTextLeaves(type.elementType, keepsTimes));
  if (type.kind === "map") return new MapType(STRING, withTextLeaves(type.valueType, keepsTimes));
  if (type.kind === "struct")
    return new StructType(type.fields.map((it) => new StructField(it.name, withTextLeaves(it.dataType, keepsTimes))));
  if (keepsTimes && type.kind.startsWith("timestamp")) return type;
  return isTemporal(type) || /^(decimal|float|interval)$/.test(type.kind) ? STRING : type;
}
