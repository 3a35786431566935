import { unsupported } from "../../core/errors/kindlab-error.js";
import {
  ArrayType,
  DAY_TO_SECOND,
  type DataType,
  DecimalType,
  IntervalType,
  MapType,
  STRING,
  StructField,
  StructType,
  VOID,
  YEAR_TO_MONTH,
} from "../../core/plan/data-type.js";
import { typeFromJson } from "../../core/plan/type-json.js";
import type { Answer, Message } from "./message.js";

/** The types that Connect names as we do. */
const SAME_NAMES: readonly string[] = [
  "boolean",
  "byte",
  "short",
  "integer",
  "long",
  "float",
  "double",
  "string",
  "binary",
  "date",
  "timestamp",
] satisfies DataType["kind"][];

/** A type to cast to. Its parts are all nullable, since Spark refuses a cast that it cannot prove keeps nulls out. */
export function typeMessage(type: DataType): Message {
  switch (type.kind) {
    case "void":
      return { null: {} };
    case "decimal":
      return { decimal: { precision: type.precision, scale: type.scale } };
    case "interval": {
      const [startField, endField] = type.fieldCodes;
      const fields = { startField, endField };
      return type.inMonths ? { yearMonthInterval: fields } : { dayTimeInterval: fields };
    }
    case "array":
      return { array: { elementType: typeMessage(type.elementType), containsNull: true } };
    case "map":
      return {
        map: { keyType: typeMessage(type.keyType), valueType: typeMessage(type.valueType), valueContainsNull: true },
      };
    case "struct":
      return {
        struct: {
          fields: type.fields.map(({ name, dataType }) => ({ name, dataType: typeMessage(dataType), nullable: true })),
        },
      };
    case "vector":
      return { udt: { type: "udt", jvmClass: "org.apache.spark.ml.linalg.VectorUDT" } };
    case "matrix":
      return { udt: { type: "udt", jvmClass: "org.apache.spark.ml.linalg.MatrixUDT" } };
    case "boolean":
    case "byte":
    case "short":
    case "integer":
    case "long":
    case "float":
    case "double":
    case "string":
    case "binary":
    case "date":
    case "timestamp":
    case "timestamp_ntz":
      return { [type.kind]: {} };
  }
}

/** A type that the cluster described. `column` is for the error, if it is one that kindlab lacks. */
export function typeFromMessage(message: Answer, column = ""): DataType {
  const [kind, body] = Object.entries<Answer>(message)[0];
  const inner = (type: Answer): DataType => typeFromMessage(type, column);
  if (SAME_NAMES.includes(kind)) return typeFromJson(kind);
  switch (kind) {
    case "null":
      return VOID;
    case "char":
    case "varChar":
      return STRING;
    case "timestampNtz":
      return typeFromJson("timestamp_ntz");
    case "decimal":
      return new DecimalType(body.precision, body.scale);
    case "yearMonthInterval":
    case "dayTimeInterval": {
      const { fields } = kind === "dayTimeInterval" ? DAY_TO_SECOND : YEAR_TO_MONTH;
      return new IntervalType(fields[body.startField ?? 0], fields[body.endField ?? fields.length - 1]);
    }
    case "array":
      return new ArrayType(inner(body.elementType), Boolean(body.containsNull));
    case "map":
      return new MapType(inner(body.keyType), inner(body.valueType), Boolean(body.valueContainsNull));
    case "struct":
      return new StructType(
        (body.fields ?? []).map(
          ({ name = "", dataType, nullable = false, metadata }: Answer) =>
            new StructField(name, typeFromMessage(dataType, column || name), nullable, JSON.parse(metadata || "{}")),
        ),
      );
    case "udt":
      if (/linalg\.(Vector|Matrix)UDT$/.test(body.jvmClass)) {
        return typeFromJson({ type: "udt", class: body.jvmClass, sqlType: "" });
      }
      return inner(body.sqlType);
    default:
      throw unsupported(
        `The type of column \`${column}\`, ${kind},`,
        "Make a view on the cluster that casts it to a string.",
      );
  }
}
