import { invalidArgument } from "../core/errors/kindlab-error.js";
import * as types from "../core/plan/data-type.js";
import { describeValue } from "../core/values/conform-value.js";
import { checkName, dataTypeOf } from "../frame/column/column.js";
import { type Keyword, keyword } from "../frame/functions/invoke.js";
import "../frame/column/schema-access.js";
import { withSignature } from "../frame/column/keyword-arguments.js";

// PySpark writes `IntegerType()` and JavaScript `new IntegerType()`. Both work, and so does `instanceof`.

/** Makes a type, with or without `new`. */
export interface TypeConstructor<Args extends unknown[], Made> {
  (...args: Args): Made;
  new (...args: Args): Made;
}

function typeConstructor<Args extends unknown[], Made>(
  name: string,
  signature: string,
  make: (...args: Args) => Made,
  isInstance: (value: unknown) => boolean,
): TypeConstructor<Args, Made> {
  const construct = withSignature(`${name}()`, make as (...args: unknown[]) => Made, signature);
  return Object.defineProperty(construct, Symbol.hasInstance, { value: isInstance }) as unknown as TypeConstructor<
    Args,
    Made
  >;
}

const atomic = (type: types.AtomicType): TypeConstructor<[], types.AtomicType> =>
  typeConstructor(
    String(type).replace("()", ""),
    "",
    () => type,
    (value) => value === type,
  );

export type DataType = types.DataType;

/**
 * The type of a column that holds only null.
 *
 * @example
 * F.col("a").cast(NullType());
 */
export const NullType = atomic(types.VOID);

/**
 * True or false.
 *
 * @example
 * F.col("a").cast(BooleanType());
 */
export const BooleanType = atomic(types.BOOLEAN);

/**
 * An 8-bit whole number.
 *
 * @example
 * F.col("a").cast(ByteType());
 */
export const ByteType = atomic(types.BYTE);

/**
 * A 16-bit whole number.
 *
 * @example
 * F.col("a").cast(ShortType());
 */
export const ShortType = atomic(types.SHORT);

/**
 * A 32-bit whole number.
 *
 * @example
 * F.col("a").cast(IntegerType());
 */
export const IntegerType = atomic(types.INTEGER);

/**
 * A 64-bit whole number. A row holds it as a number, or past 2^53 as a bigint.
 *
 * @example
 * F.col("a").cast(LongType());
 */
export const LongType = atomic(types.LONG);

/**
 * A 32-bit floating-point number.
 *
 * @example
 * F.col("a").cast(FloatType());
 */
export const FloatType = atomic(types.FLOAT);

/**
 * A 64-bit floating-point number.
 *
 * @example
 * F.col("a").cast(DoubleType());
 */
export const DoubleType = atomic(types.DOUBLE);

/**
 * Text.
 *
 * @example
 * F.col("a").cast(StringType());
 */
export const StringType = atomic(types.STRING);

/**
 * Bytes. A row holds them as a Uint8Array.
 *
 * @example
 * F.col("a").cast(BinaryType());
 */
export const BinaryType = atomic(types.BINARY);

/**
 * A day. A row holds it as a Date at UTC midnight.
 *
 * @example
 * F.col("a").cast(DateType());
 */
export const DateType = atomic(types.DATE);

/**
 * An instant, to the microsecond. A row holds it as a Date.
 *
 * @example
 * F.col("a").cast(TimestampType());
 */
export const TimestampType = atomic(types.TIMESTAMP);

/**
 * A wall-clock time with no time zone. A row holds it as a Date whose UTC fields show it.
 *
 * @example
 * F.col("a").cast(TimestampNTZType());
 */
export const TimestampNTZType = atomic(types.TIMESTAMP_NTZ);

/**
 * An ML vector.
 *
 * @example
 * StructField("features", VectorUDT());
 */
export const VectorUDT = atomic(types.VECTOR);

/**
 * An exact number of up to 38 digits, `scale` of them after the point. A row holds it as a number.
 *
 * @example
 * F.col("Price").cast(DecimalType(10, 2));
 */
export const DecimalType = typeConstructor(
  "DecimalType",
  "precision scale",
  (precision: number = 10, scale: number = 0) => {
    const isValid = [precision, scale].every(Number.isInteger) && precision >= Math.max(scale, 1) && scale >= 0;
    if (isValid && precision <= types.MAX_PRECISION) return new types.DecimalType(precision, scale);
    throw invalidArgument(`A decimal has 1 to 38 digits and a scale no larger, not (${precision}, ${scale}).`);
  },
  (value) => value instanceof types.DecimalType,
);
export type DecimalType = types.DecimalType;

const interval = (whole: types.IntervalType): TypeConstructor<[start?: number, end?: number], types.IntervalType> =>
  typeConstructor(
    whole.inMonths ? "YearMonthIntervalType" : "DayTimeIntervalType",
    "startField endField",
    (start?: number, end: number | undefined = start) => {
      const fields = whole.fields.slice(start, end === undefined ? undefined : end + 1);
      if (fields.length > 0) return new types.IntervalType(fields[0], fields[fields.length - 1]);
      throw invalidArgument(`This interval's fields are numbered from 0: ${whole.fields.join(", ")}.`);
    },
    (value) => value instanceof types.IntervalType && value.inMonths === whole.inMonths,
  );

/**
 * A length of time in days down to seconds. In JavaScript it is a number of milliseconds.
 *
 * @example
 * F.col("Days").cast(DayTimeIntervalType(0));
 */
export const DayTimeIntervalType = interval(types.DAY_TO_SECOND);

/**
 * A length of time in years and months. In JavaScript it is a number of months.
 *
 * @example
 * F.col("Months").cast(YearMonthIntervalType());
 */
export const YearMonthIntervalType = interval(types.YEAR_TO_MONTH);

/**
 * A list of values of one type.
 *
 * @example
 * ArrayType(StringType());
 */
export const ArrayType = typeConstructor(
  "ArrayType",
  "elementType containsNull",
  (elementType: DataType | string, containsNull?: Keyword<"containsNull", boolean>) =>
    new types.ArrayType(dataTypeOf(elementType), keyword(containsNull, "containsNull")),
  (value) => value instanceof types.ArrayType,
);
export type ArrayType = types.ArrayType;

/**
 * Values by key. A row holds it as a plain object when the keys are strings, and otherwise as a Map.
 *
 * @example
 * MapType(StringType(), DoubleType());
 */
export const MapType = typeConstructor(
  "MapType",
  "keyType valueType valueContainsNull",
  (
    keyType: DataType | string,
    valueType: DataType | string,
    valueContainsNull?: Keyword<"valueContainsNull", boolean>,
  ) => new types.MapType(dataTypeOf(keyType), dataTypeOf(valueType), keyword(valueContainsNull, "valueContainsNull")),
  (value) => value instanceof types.MapType,
);
export type MapType = types.MapType;

/**
 * One column of a schema.
 *
 * @example
 * StructField("Store", IntegerType(), false);
 */
export const StructField = typeConstructor(
  "StructField",
  "name dataType nullable {metadata}",
  (name: string, dataType: DataType | string, nullable?: Keyword<"nullable", boolean>, metadata?: types.Metadata) =>
    new types.StructField(checkName(name), dataTypeOf(dataType), keyword(nullable, "nullable"), metadata),
  (value) => value instanceof types.StructField,
);
export type StructField = types.StructField;

function checkField(field: StructField): StructField {
  if (field instanceof types.StructField) return field;
  throw invalidArgument(
    `A StructType is made of fields, such as StructField("age", "int"), not ${describeValue(field)}.`,
  );
}

/**
 * A schema. Wherever one is taken, DDL text such as `"Store INT, Type STRING"` serves too.
 *
 * @example
 * StructType([StructField("Store", IntegerType()), StructField("Type", StringType())]);
 */
export const StructType = typeConstructor(
  "StructType",
  "fields",
  (fields?: Iterable<StructField>) => new types.StructType(Array.from(fields ?? [], checkField), true),
  (value) => value instanceof types.StructType,
);
export type StructType = types.StructType;
