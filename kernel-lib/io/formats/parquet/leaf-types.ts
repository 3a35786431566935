import * as types from "../../../core/plan/data-type.js";
import type { ThriftStruct } from "./thrift.js";

/** The numbers of the fields of a `SchemaElement`. */
export const ELEMENT = {
  physical: 1,
  repetition: 3,
  name: 4,
  childCount: 5,
  converted: 6,
  scale: 7,
  precision: 8,
  logical: 10,
};

const PHYSICAL = ["BOOLEAN", "INT32", "INT64", "INT96", "FLOAT", "DOUBLE", "BYTE_ARRAY", "FIXED_LEN_BYTE_ARRAY"];
const PHYSICAL_TYPES = [
  types.BOOLEAN,
  types.INTEGER,
  types.LONG,
  types.TIMESTAMP,
  types.FLOAT,
  types.DOUBLE,
  types.BINARY,
  types.BINARY,
];

/** The older annotations, by their numbers. */
export const CONVERTED = `STRING MAP MAP_KEY_VALUE LIST ENUM DECIMAL DATE TIME_MILLIS TIME TIMESTAMP TIMESTAMP
  UINT_8 UINT_16 UINT_32 UINT_64 INT_8 INT_16 INT_32 INT_64 JSON BSON INTERVAL`.split(/\s+/);
/** The newer ones, which count from 1. */
const LOGICAL = `STRING MAP LIST ENUM DECIMAL DATE TIME TIMESTAMP INTERVAL INT UNKNOWN JSON BSON UUID FLOAT16
  VARIANT GEOMETRY GEOGRAPHY`.split(/\s+/);
/** The numbers of the fields of the newer annotations. TIME has those of TIMESTAMP. */
const INT = { bitWidth: 1, isSigned: 2 };
const DECIMAL = { scale: 1, precision: 2 };
const TIMESTAMP = { isAdjustedToUtc: 1, unit: 2 };
const UNIT = { milliseconds: 1, nanoseconds: 3 };

const ANNOTATED_TYPES: Record<string, types.DataType> = {
  STRING: types.STRING,
  ENUM: types.STRING,
  JSON: types.STRING,
  UUID: types.STRING,
  FLOAT16: types.FLOAT,
  DATE: types.DATE,
  TIMESTAMP: types.TIMESTAMP,
  TIMESTAMP_NANOS: types.TIMESTAMP,
  INT_8: types.BYTE,
  INT_16: types.SHORT,
  UINT_8: types.SHORT,
  UINT_16: types.INTEGER,
  UINT_32: types.LONG,
  UINT_64: new types.DecimalType(20, 0),
};
const WITHOUT_TYPE = ["TIME", "TIME_MILLIS", "INTERVAL"];

/** A column of single values. */
export interface StoredLeaf {
  readonly kind: "leaf";
  /** Its type in Spark, if Spark has one. A decimal may have too many digits. */
  readonly type: types.DataType | undefined;
  /** Such as `INT96`. */
  readonly physical: string;
  /** Such as `UINT_8` or `TIMESTAMP_NANOS`. */
  readonly annotation: string | undefined;
}

function logicalOf(element: ThriftStruct): [name: string, parameters: ThriftStruct] | undefined {
  const logical = element.struct(ELEMENT.logical);
  const [id] = logical?.fields.keys() ?? [];
  return logical && LOGICAL[id - 1] ? [LOGICAL[id - 1], logical.struct(id) as ThriftStruct] : undefined;
}

export function annotationOf(element: ThriftStruct): string | undefined {
  const logical = logicalOf(element);
  if (!logical) return CONVERTED[element.number(ELEMENT.converted) ?? -1];
  const [name, parameters] = logical;
  if (name === "INT") {
    const prefix = parameters.flag(INT.isSigned) ? "INT" : "UINT";
    return `${prefix}_${parameters.number(INT.bitWidth)}`;
  }
  if (name === "TIMESTAMP" && parameters.struct(TIMESTAMP.unit)?.fields.has(UNIT.nanoseconds)) return "TIMESTAMP_NANOS";
  if (name === "TIME" && parameters.struct(TIMESTAMP.unit)?.fields.has(UNIT.milliseconds)) return "TIME_MILLIS";
  return name;
}

export function leafOf(element: ThriftStruct): StoredLeaf {
  const physical = element.number(ELEMENT.physical) ?? -1;
  if (!PHYSICAL[physical]) throw new RangeError("A column has no type.");
  const annotation = annotationOf(element);
  const type = typeOf(element, annotation ?? "", PHYSICAL_TYPES[physical]);
  return { kind: "leaf", type, physical: PHYSICAL[physical], annotation };
}

function typeOf(element: ThriftStruct, annotation: string, plain: types.DataType): types.DataType | undefined {
  if (WITHOUT_TYPE.includes(annotation)) return undefined;
  const parameters = logicalOf(element)?.[1];
  if (annotation === "DECIMAL") {
    const precision = parameters?.number(DECIMAL.precision) ?? element.number(ELEMENT.precision);
    const scale = parameters?.number(DECIMAL.scale) ?? element.number(ELEMENT.scale);
    return new types.DecimalType(precision, scale);
  }
  const isWallClock = annotation.startsWith("TIMESTAMP") && parameters?.flag(TIMESTAMP.isAdjustedToUtc) === false;
  return isWallClock ? types.TIMESTAMP_NTZ : (ANNOTATED_TYPES[annotation] ?? plain);
}
