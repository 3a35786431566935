import { KindlabError } from "../errors/kindlab-error.js";
import {
  ArrayType,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  LONG,
  MATRIX,
  MapType,
  STRING,
  StructField,
  StructType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VECTOR,
  VOID,
} from "../plan/data-type.js";
import { isTemporal } from "../plan/type-traits.js";
import { describeValue, isList, isRecord } from "./conform-value.js";
import { isWrittenDay, temporalKindOf } from "./date-kinds.js";
import { isDate } from "./is-date.js";
import { DenseMatrix } from "./matrix.js";
import { isRow, namesOfRow } from "./row.js";
import { isVector } from "./vector.js";

const TEMPORAL_TYPES = { date: DATE, timestamp: TIMESTAMP, timestamp_ntz: TIMESTAMP_NTZ };

/** The type that holds all these values. JavaScript cannot tell 1 from 1.0, so one fraction makes a double. */
export function inferType(values: Iterable<unknown>, column: string, start: DataType = VOID): DataType {
  let type = start;
  let hasWrittenDays = false;
  for (const value of values) {
    if (typeof value === "object" && isDate(value) && isWrittenDay(value)) hasWrittenDays = true;
    else type = mergeTypes(type, typeOf(value, column), column);
  }
  // Among collected values, `new Date("2020-01-15")` is one more of their type.
  return hasWrittenDays && !isTemporal(type) ? mergeTypes(type, TIMESTAMP, column) : type;
}

function typeOf(value: unknown, column: string): DataType {
  if (value === null || value === undefined) return VOID;
  if (typeof value === "number") return Number.isSafeInteger(value) ? LONG : DOUBLE;
  if (typeof value === "string") return STRING;
  if (typeof value === "boolean") return BOOLEAN;
  if (typeof value === "bigint") return LONG;
  if (isDate(value)) return TEMPORAL_TYPES[temporalKindOf(value)];
  if (isVector(value)) return VECTOR;
  if (value instanceof DenseMatrix) return MATRIX;
  if (value instanceof Uint8Array) return BINARY;
  if (isList(value)) return new ArrayType(inferType(value, column));
  if (value instanceof Map) return new MapType(inferType(value.keys(), column), inferType(value.values(), column));
  if (isRecord(value)) {
    const names = isRow(value) ? namesOfRow(value) : Object.keys(value);
    const items = isRow(value) ? [...value] : Object.values(value);
    return new StructType(names.map((name, i) => new StructField(name, typeOf(items[i], column))));
  }
  const advice = value instanceof Promise ? "Await it first." : "Convert it to a number, text, Date, array or object.";
  throw new KindlabError(
    "CANNOT_INFER_TYPE_FOR_FIELD",
    `Column \`${column}\` holds ${describeValue(value)}, which has no Spark type.\n${advice}`,
  );
}

function mergeTypes(a: DataType, b: DataType, column: string): DataType {
  if (a === b || b === VOID) return a;
  if (a === VOID) return b;
  const either = (x: DataType, y: DataType): boolean => (a === x && b === y) || (a === y && b === x);
  if (either(LONG, DOUBLE)) return DOUBLE;
  if (either(DATE, TIMESTAMP_NTZ)) return TIMESTAMP_NTZ;
  if (isTemporal(a) && isTemporal(b)) return TIMESTAMP;
  if (a.kind === "array" && b.kind === "array") return new ArrayType(mergeTypes(a.elementType, b.elementType, column));
  if (a.kind === "map" && b.kind === "map") {
    return new MapType(mergeTypes(a.keyType, b.keyType, column), mergeTypes(a.valueType, b.valueType, column));
  }
  if (a.kind === "struct" && b.kind === "struct") {
    const types = new Map<string, DataType>();
    for (const { name, dataType } of [...a, ...b]) {
      types.set(name, mergeTypes(types.get(name) ?? VOID, dataType, column));
    }
    return new StructType([...types].map(([name, type]) => new StructField(name, type)));
  }
  throw new KindlabError(
    "CANNOT_MERGE_TYPE",
    `Column \`${column}\` holds both ${a.sql} and ${b.sql} values.\nConvert them to one type, or give a schema.`,
  );
}
