import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { type DataType, type Metadata, StructType } from "../../core/plan/data-type.js";
import { parseDataType } from "../../core/tokens/parse-type.js";
import { describeValue, isValidDate } from "../../core/values/conform-value.js";
import { INSPECT } from "../../host/inspect.js";
import { parseColumnName } from "../../query/analysis/column-name.js";
import { literalSyntax } from "../../query/analysis/literals.js";
import { call, type Syntax } from "../../query/analysis/syntax.js";
import { isCallOf } from "../../query/functions/known-names.js";
import { checkCondition, notAColumn, operatorError, warnOfBoolean } from "./column-mistakes.js";
import { syntaxText } from "./column-text.js";
import { dateSyntax } from "./date-literals.js";
import { applySignatures, isObjectLiteral } from "./keyword-arguments.js";
import { COLUMN } from "./pyspark-parameters.js";
import type { WindowSpec } from "./window.js";

/** A Column, or the name of one. */
export type ColumnOrName = Column | string;

/** Columns or names, one by one or in arrays. */
export type ColumnList = (ColumnOrName | readonly ColumnOrName[])[];

export type LiteralInput = string | number | bigint | boolean | Date | Uint8Array | null | readonly LiteralInput[];

/** A Column, or a value. Here a string is a value, not a name. */
export type Operand = Column | LiteralInput;

/** How many Columns have been made, and whether the last was a bare column or value, as the sides of `a !== b` are. */
const latest = { serial: 0, isBare: false };

/**
 * An expression over a DataFrame's columns. JavaScript cannot overload `+` or `>`, so operators are methods.
 *
 * @example
 * df.filter(F.col("Sales").gt(0).and(F.col("Type").equalTo("A")));
 */
export class Column {
  /** @internal */
  readonly syntax: Syntax;
  readonly #serial = ++latest.serial;

  /** @internal */
  constructor(syntax: Syntax) {
    this.syntax = syntax;
    latest.isBare = syntax.kind === "name" || syntax.kind === "bound" || syntax.kind === "resolved";
  }

  /**
   * Warns of a boolean that a JavaScript operator probably made. `!a` and `a === b` give false, which is seldom meant.
   * `a !== b` gives true, which often is, so there the sign is a bare Column that was made after this one.
   */
  #logic(name: "and" | "or", other: Column | boolean): Column {
    checkCondition(name, other);
    const followsComparison = latest.isBare && latest.serial !== this.#serial;
    if (other === false || (other === true && followsComparison)) warnOfBoolean(name, other);
    return this.#call(name, other);
  }

  #call(name: string, ...operands: Operand[]): Column {
    return new Column(call(name, this.syntax, ...operands.map(operandSyntax)));
  }

  #ordered(direction: "asc" | "desc", nulls: "first" | "last"): Column {
    const key = this.syntax.kind === "order" ? this.syntax.order.key : this.syntax;
    return new Column({
      kind: "order",
      order: { key, descending: direction === "desc", nullsFirst: nulls === "first" },
    });
  }

  #cast(type: DataType | string, { lenient }: { lenient: boolean }): Column {
    return new Column({ kind: "cast", child: this.syntax, type: dataTypeOf(type), lenient });
  }

  #branch(method: string, ...args: Syntax[]): Column {
    const { syntax } = this;
    // The arguments are conditions and results in turn, so an odd one is the ELSE.
    if (!isCallOf(syntax, "case") || syntax.args.length % 2 === 1) {
      throw invalidArgument(`${method}() must follow F.when(), and cannot follow otherwise().`);
    }
    return new Column(call("case", ...syntax.args, ...args));
  }

  /**
   * The sum.
   *
   * @example
   * F.col("Sales").plus(F.col("Tax"));
   */
  plus(other: Operand): Column {
    return this.#call("+", other);
  }

  /**
   * The difference.
   *
   * @example
   * F.col("Sales").minus(F.col("Cost"));
   */
  minus(other: Operand): Column {
    return this.#call("-", other);
  }

  /**
   * The product.
   *
   * @example
   * F.col("Price").multiply(F.col("Quantity"));
   */
  multiply(other: Operand): Column {
    return this.#call("*", other);
  }

  /**
   * The quotient, with its fraction. Dividing by zero is an error in ANSI mode.
   *
   * @example
   * F.col("Sales").divide(1000);
   */
  divide(other: Operand): Column {
    return this.#call("/", other);
  }

  /**
   * The remainder, which has this column's sign.
   *
   * @example
   * F.col("id").mod(2).equalTo(0);
   */
  mod(other: Operand): Column {
    return this.#call("%", other);
  }

  /**
   * Whether both are equal. It is null if either is.
   *
   * @example
   * F.col("Type").equalTo("A");
   */
  equalTo(other: Operand): Column {
    return this.#call("=", other);
  }

  /**
   * Whether they differ. It is null if either is, so a filter drops that row.
   *
   * @example
   * F.col("Type").notEqual("A");
   */
  notEqual(other: Operand): Column {
    return this.equalTo(other).#call("not");
  }

  /**
   * Whether both are equal, where null equals null.
   *
   * @example
   * F.col("Before").eqNullSafe(F.col("After"));
   */
  eqNullSafe(other: Operand): Column {
    return this.#call("<=>", other);
  }

  /**
   * Greater than.
   *
   * @example
   * F.col("Sales").gt(0);
   */
  gt(other: Operand): Column {
    return this.#call(">", other);
  }

  /**
   * Greater than or equal to.
   *
   * @example
   * F.col("Date").geq("2012-01-01");
   */
  geq(other: Operand): Column {
    return this.#call(">=", other);
  }

  /**
   * Less than.
   *
   * @example
   * F.col("Profit").lt(0);
   */
  lt(other: Operand): Column {
    return this.#call("<", other);
  }

  /**
   * Less than or equal to.
   *
   * @example
   * F.col("Discount").leq(0.2);
   */
  leq(other: Operand): Column {
    return this.#call("<=", other);
  }

  /**
   * Whether both conditions hold.
   *
   * @example
   * F.col("Sales").gt(0).and(F.col("IsHoliday"));
   */
  and(other: Column | boolean): Column {
    return this.#logic("and", other);
  }

  /**
   * Whether either condition holds.
   *
   * @example
   * F.col("CPI").isNull().or(F.col("CPI").equalTo("NA"));
   */
  or(other: Column | boolean): Column {
    return this.#logic("or", other);
  }

  /**
   * Whether the value is within two bounds, both included.
   *
   * @example
   * F.col("Store").between(1, 10);
   */
  between(lower: Operand, upper: Operand): Column {
    return this.geq(lower).and(this.leq(upper));
  }

  /**
   * Whether the value is one of these.
   *
   * @example
   * F.col("Type").isin("A", "B");
   */
  isin(...values: (Operand | Iterable<Operand>)[]): Column {
    return new Column(call("in", this.syntax, ...values.flatMap(spread).map(operandSyntax)));
  }

  /**
   * Whether the value is missing.
   *
   * @example
   * df.filter(F.col("CPI").isNull());
   */
  isNull(): Column {
    return this.#call("isnull");
  }

  /**
   * Whether the value is there.
   *
   * @example
   * df.filter(F.col("CPI").isNotNull());
   */
  isNotNull(): Column {
    return this.#call("isnotnull");
  }

  /**
   * Whether the value is NaN, which is not the same as null.
   *
   * @example
   * df.filter(F.col("Ratio").isNaN());
   */
  isNaN(): Column {
    return this.#call("isnan");
  }

  /**
   * Whether the text holds this part.
   *
   * @example
   * F.col("Name").contains("Ltd");
   */
  contains(part: Operand): Column {
    return this.#call("contains", part);
  }

  /**
   * Whether the text starts with this.
   *
   * @example
   * F.col("InvoiceNo").startswith("C");
   */
  startswith(prefix: Operand): Column {
    return this.#call("startswith", prefix);
  }

  /**
   * Whether the text ends with this.
   *
   * @example
   * F.col("File").endswith(".csv");
   */
  endswith(suffix: Operand): Column {
    return this.#call("endswith", suffix);
  }

  /**
   * Whether the text fits a SQL pattern, in which `%` is any text and `_` any one character.
   *
   * @example
   * F.col("StockCode").like("gift%");
   */
  like(pattern: string): Column {
    return this.#call("like", pattern);
  }

  /**
   * As `like`, ignoring case.
   *
   * @example
   * F.col("Description").ilike("%heart%");
   */
  ilike(pattern: string): Column {
    return this.#call("ilike", pattern);
  }

  /**
   * Whether a Java pattern matches anywhere in the text.
   *
   * @example
   * F.col("StockCode").rlike("^[0-9]{5}");
   */
  rlike(pattern: string): Column {
    return this.#call("rlike", pattern);
  }

  /**
   * Part of the text. The first position is 1.
   *
   * @example
   * F.col("OrderID").substr(4, 4);
   */
  substr(position: number | Column, length: number | Column): Column {
    return this.#call("substr", position, length);
  }

  /**
   * An array's element, counted from 0, or a map's value.
   *
   * @example
   * F.col("Tags").getItem(0);
   */
  getItem(key: Operand): Column {
    return this.#call("[]", key);
  }

  /**
   * A struct's field.
   *
   * @example
   * F.col("Address").getField("City");
   */
  getField(name: string): Column {
    return this.#call("[]", name);
  }

  /**
   * The struct with a field added or replaced. A dotted name reaches inside.
   *
   * @example
   * F.col("Address").withField("country", F.lit("VN"));
   */
  withField(name: string, value: Column): Column {
    return this.#call("with field", name, value);
  }

  /**
   * The struct without these fields.
   *
   * @example
   * F.col("Address").dropFields("street");
   */
  dropFields(...names: string[]): Column {
    return names.reduce<Column>((struct, name) => struct.#call("drop field", name), this);
  }

  /**
   * The bits that are set in both.
   *
   * @example
   * F.col("Flags").bitwiseAND(4);
   */
  bitwiseAND(other: Operand): Column {
    return this.#call("&", other);
  }

  /**
   * The bits that are set in either.
   *
   * @example
   * F.col("Flags").bitwiseOR(4);
   */
  bitwiseOR(other: Operand): Column {
    return this.#call("|", other);
  }

  /**
   * The bits that are set in exactly one.
   *
   * @example
   * F.col("Flags").bitwiseXOR(4);
   */
  bitwiseXOR(other: Operand): Column {
    return this.#call("^", other);
  }

  /**
   * Applies a function of your own, so that it reads as a step in a chain.
   *
   * @example
   * F.col("Name").transform(F.trim).transform(F.upper);
   */
  transform(step: (column: Column) => Column): Column {
    return step(this);
  }

  /**
   * Adds a branch to `F.when`. The first that holds gives the value.
   *
   * @example
   * F.when(F.col("Sales").gt(1000), "large").when(F.col("Sales").gt(100), "medium");
   */
  when(condition: Column, value: Operand): Column {
    return this.#branch("when", branchCondition(condition), operandSyntax(value));
  }

  /**
   * The value where no `when` holds. Without it, that value is null.
   *
   * @example
   * F.when(F.col("IsHoliday"), "holiday").otherwise("other");
   */
  otherwise(value: Operand): Column {
    return this.#branch("otherwise", operandSyntax(value));
  }

  /**
   * The value as another type. In ANSI mode one that does not fit is an error.
   *
   * @example
   * F.col("Size").cast("double");
   */
  cast(type: DataType | string): Column {
    return this.#cast(type, { lenient: false });
  }

  /**
   * The same as `cast`.
   *
   * @example
   * F.col("Size").astype("double");
   */
  astype(type: DataType | string): Column {
    return this.cast(type);
  }

  /**
   * The value as another type, or null where it does not fit.
   *
   * @example
   * F.col("CPI").try_cast("double");
   */
  try_cast(type: DataType | string): Column {
    return this.#cast(type, { lenient: true });
  }

  /**
   * Names the column, or each column of a generator such as `posexplode`.
   *
   * @example
   * F.sum("Sales").alias("Total");
   */
  alias(name: string, ...rest: (string | { metadata?: Metadata })[]): Column {
    const last = rest.at(-1);
    const options = isObjectLiteral(last) ? checkOptions(last as { metadata?: Metadata }, ["metadata"]) : undefined;
    const names = (options ? rest.slice(0, -1) : rest) as string[];
    const more = names.filter((it) => it !== undefined).map(checkName);
    const metadata = options?.metadata;
    return new Column({ kind: "alias", child: this.syntax, name: checkName(name), more, metadata });
  }

  /**
   * The same as `alias`.
   *
   * @example
   * F.sum("Sales").as("Total");
   */
  as(name: string, ...rest: (string | { metadata?: Metadata })[]): Column {
    return this.alias(name, ...rest);
  }

  /**
   * The same as `alias`.
   *
   * @example
   * F.sum("Sales").name("Total");
   */
  name(name: string, ...rest: (string | { metadata?: Metadata })[]): Column {
    return this.alias(name, ...rest);
  }

  /**
   * Sorts from the smallest, with nulls first.
   *
   * @example
   * df.orderBy(F.col("Sales").asc());
   */
  asc(): Column {
    return this.#ordered("asc", "first");
  }

  /**
   * The same as `asc`.
   *
   * @example
   * df.orderBy(F.col("Sales").asc_nulls_first());
   */
  asc_nulls_first(): Column {
    return this.asc();
  }

  /**
   * Sorts from the smallest, with nulls last.
   *
   * @example
   * df.orderBy(F.col("Sales").asc_nulls_last());
   */
  asc_nulls_last(): Column {
    return this.#ordered("asc", "last");
  }

  /**
   * Sorts from the largest, with nulls last.
   *
   * @example
   * df.orderBy(F.col("Sales").desc());
   */
  desc(): Column {
    return this.#ordered("desc", "last");
  }

  /**
   * Sorts from the largest, with nulls first.
   *
   * @example
   * df.orderBy(F.col("Sales").desc_nulls_first());
   */
  desc_nulls_first(): Column {
    return this.#ordered("desc", "first");
  }

  /**
   * The same as `desc`.
   *
   * @example
   * df.orderBy(F.col("Sales").desc_nulls_last());
   */
  desc_nulls_last(): Column {
    return this.desc();
  }

  /**
   * Runs an aggregate or a ranking over a window of rows, and keeps every row.
   *
   * @example
   * F.sum("Sales").over(Window.partitionBy("Store"));
   */
  over(window: WindowSpec): Column {
    if (!window?.syntax?.partitionBy) {
      throw invalidArgument(`over needs a window, such as Window.partitionBy("Store"), not ${describeValue(window)}.`);
    }
    return new Column({ kind: "window", call: this.syntax, window: window.syntax });
  }

  toString(): string {
    return `Column<'${syntaxText(this.syntax)}'>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** `F.col("a") > 1` would otherwise compare an object with a number, and quietly give false. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") return this.toString();
    throw operatorError(this.toString(), hint);
  }
}

applySignatures(Column, COLUMN);

/** The items of an array, a Set or an iterator. Text and bytes are one value each. */
function spread(value: Operand | Iterable<Operand>): Operand[] {
  const isIterable = typeof value === "object" && value !== null && Symbol.iterator in value;
  const isOneValue = !isIterable || value instanceof Uint8Array || value instanceof Map;
  return isOneValue ? [value as Operand] : [...(value as Iterable<Operand>)];
}

/** @internal The condition of a `when`. */
export function branchCondition(condition: Column): Syntax {
  if (typeof condition === "boolean") warnOfBoolean("when", condition);
  return operandSyntax(condition);
}

/** @internal */
export function checkName(name: string): string {
  if (typeof name === "string") return name;
  throw new KindlabError("NOT_STR", `A column's name is a string, not ${describeValue(name)}.`);
}

/** @internal */
export function dataTypeOf(type: DataType | string): DataType {
  if (typeof type === "string") return parseDataType(type);
  // A copy, since the user may add to theirs.
  if (type instanceof StructType) return new StructType(type.fields);
  if (typeof type?.simpleString === "function") return type;
  throw new KindlabError(
    "NOT_DATATYPE_OR_STR",
    `A type is a name such as "double", or DoubleType(), not ${describeValue(type)}.`,
  );
}

/** @internal */
export function operandSyntax(operand: Operand): Syntax {
  if (operand instanceof Column) return operand.syntax;
  if (isValidDate(operand)) return dateSyntax(operand);
  // `F.lit([a, b])` may hold Columns, as in PySpark.
  if (Array.isArray(operand)) return call("array", ...operand.map(operandSyntax));
  return literalSyntax(operand);
}

/** @internal */
export function columnSyntax(column: ColumnOrName): Syntax {
  if (column instanceof Column) return column.syntax;
  if (typeof column === "string") return parseColumnName(column);
  throw notAColumn(column);
}

/** @internal */
export function syntaxList(columns: ColumnList): Syntax[] {
  return columns.flat().map(columnSyntax);
}

/** A value as a literal that is to stand in a column of this type. */
export function valueFor(value: LiteralInput, type: DataType): Column {
  return new Column(isValidDate(value) ? dateSyntax(value, type) : operandSyntax(value));
}
