import { host } from "../../host/index.js";
import { INSPECT } from "../../host/inspect.js";

/** A column's metadata, as Spark keeps it: JSON, with ML attributes under `ml_attr`. */
export type Metadata = Readonly<Record<string, unknown>>;

const ATOMIC_NAMES = {
  void: { ddl: "void", className: "NullType" },
  boolean: { ddl: "boolean", className: "BooleanType" },
  byte: { ddl: "tinyint", className: "ByteType" },
  short: { ddl: "smallint", className: "ShortType" },
  integer: { ddl: "int", className: "IntegerType" },
  long: { ddl: "bigint", className: "LongType" },
  float: { ddl: "float", className: "FloatType" },
  double: { ddl: "double", className: "DoubleType" },
  string: { ddl: "string", className: "StringType" },
  binary: { ddl: "binary", className: "BinaryType" },
  date: { ddl: "date", className: "DateType" },
  timestamp: { ddl: "timestamp", className: "TimestampType" },
  timestamp_ntz: { ddl: "timestamp_ntz", className: "TimestampNTZType" },
  vector: { ddl: "vector", className: "VectorUDT" },
  matrix: { ddl: "matrix", className: "MatrixUDT" },
} as const;

export type AtomicKind = keyof typeof ATOMIC_NAMES;

/** One of Spark's types. */
export type DataType = AtomicType | DecimalType | IntervalType | ArrayType | MapType | StructType;

abstract class BaseType {
  abstract readonly kind: string;

  /** The type as `dtypes` and DDL spell it, such as `array<int>`. */
  abstract simpleString(): string;

  /** The type as `printSchema` spells it, such as `integer`. */
  typeName(): string {
    return this.kind;
  }

  /** The type as error messages spell it, such as `ARRAY<INT>`. */
  get sql(): string {
    return this.simpleString().toUpperCase();
  }

  /** Whether both types hold the same values. Nullability does not count. */
  equals(other: DataType): boolean {
    return this.simpleString().toLowerCase() === other.simpleString().toLowerCase();
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/** A type with no parameters. */
export class AtomicType extends BaseType {
  constructor(readonly kind: AtomicKind) {
    super();
    Object.freeze(this);
  }

  simpleString(): string {
    return ATOMIC_NAMES[this.kind].ddl;
  }

  override toString(): string {
    return `${ATOMIC_NAMES[this.kind].className}()`;
  }
}

export const MAX_PRECISION = 38;

/** An exact number of `precision` digits, `scale` of them after the point. */
export class DecimalType extends BaseType {
  readonly kind = "decimal";

  constructor(
    readonly precision: number = 10,
    readonly scale: number = 0,
  ) {
    super();
    Object.freeze(this);
  }

  simpleString(): string {
    return `decimal(${this.precision},${this.scale})`;
  }

  override typeName(): string {
    return this.simpleString();
  }

  override toString(): string {
    return `DecimalType(${this.precision},${this.scale})`;
  }
}

export const INTERVAL_FIELDS = ["year", "month", "day", "hour", "minute", "second"] as const;
export type IntervalField = (typeof INTERVAL_FIELDS)[number];

/** A length of time: in years and months, or in days down to seconds. */
export class IntervalType extends BaseType {
  readonly kind = "interval";

  constructor(
    readonly start: IntervalField,
    readonly end: IntervalField = start,
  ) {
    super();
    Object.freeze(this);
  }

  get inMonths(): boolean {
    return this.start === "year" || this.start === "month";
  }

  get fields(): IntervalField[] {
    return INTERVAL_FIELDS.slice(INTERVAL_FIELDS.indexOf(this.start), INTERVAL_FIELDS.indexOf(this.end) + 1);
  }

  /** Such as `day to second`. */
  get fieldNames(): string {
    return this.start === this.end ? this.start : `${this.start} to ${this.end}`;
  }

  /** Spark's numbers for the first and last field. */
  get fieldCodes(): number[] {
    const zero = INTERVAL_FIELDS.indexOf(this.inMonths ? "year" : "day");
    return [this.start, this.end].map((field) => INTERVAL_FIELDS.indexOf(field) - zero);
  }

  simpleString(): string {
    return `interval ${this.fieldNames}`;
  }

  override typeName(): string {
    return this.simpleString();
  }

  override toString(): string {
    return `${this.inMonths ? "YearMonth" : "DayTime"}IntervalType(${this.fieldCodes.join(", ")})`;
  }
}

/** A list of values of one type. */
export class ArrayType extends BaseType {
  readonly kind = "array";

  constructor(
    readonly elementType: DataType,
    readonly containsNull: boolean = true,
  ) {
    super();
    Object.freeze(this);
  }

  simpleString(): string {
    return `array<${this.elementType.simpleString()}>`;
  }

  override toString(): string {
    return `ArrayType(${this.elementType}, ${this.containsNull})`;
  }

  /** @internal */
  override [INSPECT](): string {
    return `ArrayType(${host.inspect(this.elementType)}, ${this.containsNull})`;
  }
}

/** Values of one type, by keys of another. */
export class MapType extends BaseType {
  readonly kind = "map";

  constructor(
    readonly keyType: DataType,
    readonly valueType: DataType,
    readonly valueContainsNull: boolean = true,
  ) {
    super();
    Object.freeze(this);
  }

  simpleString(): string {
    return `map<${this.keyType.simpleString()},${this.valueType.simpleString()}>`;
  }

  override toString(): string {
    return `MapType(${this.keyType}, ${this.valueType}, ${this.valueContainsNull})`;
  }

  /** @internal */
  override [INSPECT](): string {
    return `MapType(${host.inspect(this.keyType)}, ${host.inspect(this.valueType)}, ${this.valueContainsNull})`;
  }
}

/** One column of a schema, or one field of a struct. */
export class StructField {
  constructor(
    readonly name: string,
    readonly dataType: DataType,
    readonly nullable: boolean = true,
    readonly metadata: Metadata = {},
  ) {
    Object.freeze(this);
  }

  simpleString(): string {
    return `${this.name}:${this.dataType.simpleString()}`;
  }

  toString(): string {
    return `StructField(${JSON.stringify(this.name)}, ${this.dataType}, ${this.nullable})`;
  }

  /** @internal */
  [INSPECT](): string {
    return `StructField(${host.inspect(this.name)}, ${host.inspect(this.dataType)}, ${this.nullable})`;
  }
}

/** Named fields in order: a DataFrame's schema, or the type of a struct column. */
export class StructType extends BaseType {
  /** A field by its position. A negative one counts from the end. */
  readonly [position: number]: StructField;
  /** A field by its name. */
  // biome-ignore lint/suspicious/noExplicitAny: the class's own members must fit this signature too.
  readonly [name: string]: any;

  readonly kind = "struct";
  readonly fields: readonly StructField[];

  /**
   * Adds a field to this schema, and returns the schema.
   *
   * @example
   * StructType().add("name", "string").add("age", IntegerType(), false);
   */
  declare readonly add: (
    field: StructField | string,
    dataType?: DataType | string,
    nullable?: boolean | { nullable?: boolean; metadata?: Metadata },
    metadata?: Metadata,
  ) => StructType;

  /** Only a schema that a user holds `canGrow`. A plan's are frozen. */
  constructor(fields: Iterable<StructField> = [], canGrow = false) {
    super();
    this.fields = Object.freeze([...fields]);
    if (!canGrow) Object.freeze(this);
  }

  /** @internal This schema with one more field, or if it is frozen a copy. */
  withField(field: StructField): StructType {
    const fields = Object.freeze([...this.fields, field]);
    return Object.isFrozen(this) ? new StructType(fields, true) : Object.assign(this, { fields });
  }

  /** The fields' names, in order. */
  get names(): string[] {
    return this.fields.map((field) => field.name);
  }

  get length(): number {
    return this.fields.length;
  }

  /** The fields' names, in order. */
  fieldNames(): string[] {
    return this.names;
  }

  [Symbol.iterator](): Iterator<StructField> {
    return this.fields[Symbol.iterator]();
  }

  simpleString(): string {
    return `struct<${this.fields.map((field) => field.simpleString()).join(",")}>`;
  }

  override toString(): string {
    return `StructType([${this.fields.join(", ")}])`;
  }

  /** @internal */
  override [INSPECT](): string {
    return `StructType([${this.fields.map((field) => host.inspect(field)).join(", ")}])`;
  }
}

export const VOID = new AtomicType("void");
export const BOOLEAN = new AtomicType("boolean");
export const BYTE = new AtomicType("byte");
export const SHORT = new AtomicType("short");
export const INTEGER = new AtomicType("integer");
export const LONG = new AtomicType("long");
export const FLOAT = new AtomicType("float");
export const DOUBLE = new AtomicType("double");
export const STRING = new AtomicType("string");
export const BINARY = new AtomicType("binary");
export const DATE = new AtomicType("date");
export const TIMESTAMP = new AtomicType("timestamp");
export const TIMESTAMP_NTZ = new AtomicType("timestamp_ntz");
export const VECTOR = new AtomicType("vector");
export const MATRIX = new AtomicType("matrix");
export const YEAR_TO_MONTH = new IntervalType("year", "month");
export const DAY_TO_SECOND = new IntervalType("day", "second");
