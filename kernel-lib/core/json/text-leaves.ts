import { ArrayType, type DataType, MapType, STRING, StructField, StructType } from "../plan/data-type.js";

/** The type with text wherever a JavaScript value would lose digits, so that the engine does that conversion. */
export function withTextLeaves(type: DataType, keepsTimes = false): DataType {
  switch (type.kind) {
    case "array":
      return new ArrayType(withTextLeaves(type.elementType, keepsTimes));
    case "map":
      return new MapType(STRING, withTextLeaves(type.valueType, keepsTimes));
    case "struct":
      return new StructType(type.fields.map((it) => new StructField(it.name, withTextLeaves(it.dataType, keepsTimes))));
    case "timestamp":
    case "timestamp_ntz":
      return keepsTimes ? type : STRING;
    case "date":
    case "decimal":
    case "float":
    case "interval":
      return STRING;
    case "void":
    case "boolean":
    case "byte":
    case "short":
    case "integer":
    case "long":
    case "double":
    case "string":
    case "binary":
    case "vector":
    case "matrix":
      return type;
  }
}
