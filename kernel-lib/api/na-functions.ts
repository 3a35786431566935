import { invalidArgument, KindlabError } from "../core/errors/kindlab-error.js";
import type { Attribute } from "../core/plan/attribute.js";
import type { DataType } from "../core/plan/data-type.js";
import { isFloating, isNumeric, isTemporal } from "../core/plan/type-traits.js";
import { describeValue, isValidDate } from "../core/values/conform-value.js";
import { type Column, valueFor } from "../frame/column/column.js";
import { applySignatures, namedArguments } from "../frame/column/keyword-arguments.js";
import { coalesce, lit, not, when } from "../frame/functions/basics.js";
import { isOptions } from "../frame/verbs/arguments.js";
import { attributeOf, columnFor } from "../frame/verbs/find-column.js";
import { INSPECT } from "../host/inspect.js";
import { warnOfLostFraction } from "../query/functions/lost-fraction.js";
import type { DataFrame } from "./data-frame.js";
import { NA_FUNCTIONS } from "./pyspark-parameters.js";

type Subset = string | readonly string[];
type Plain = string | number | boolean | Date;

export interface DropOptions {
  /** Whether a row goes when any of its values is missing, which is the default, or only when all are. */
  how?: "any" | "all";
  /** Keeps the rows with at least this many values. It overrides `how`. */
  thresh?: number | null;
  subset?: Subset;
}

interface FillOptions {
  value?: Plain | Record<string, Plain>;
  subset?: Subset;
}

type Replacement = [old: Plain, value: Plain | null];

type Replaced = Plain | readonly Plain[] | Record<string, Plain | null> | Map<Plain, Plain | null>;

interface ReplaceOptions {
  to_replace: Replaced;
  value?: Plain | null | readonly (Plain | null)[];
  subset?: Subset;
}

function suits(value: unknown, type: DataType): boolean {
  if (isValidDate(value)) return isTemporal(type);
  return typeof value === "number" ? isNumeric(type) : typeof value === type.kind;
}

/** Deals with missing values, among which Spark counts NaN. It comes from `df.na`. */
export class DataFrameNaFunctions {
  readonly #df: DataFrame;

  /** @internal */
  constructor(df: DataFrame) {
    this.#df = df;
  }

  /**
   * Leaves out the rows with missing values.
   *
   * @example
   * df.na.drop();
   * df.na.drop({ subset: ["CustomerID"] });
   */
  drop(
    how?: DropOptions["how"] | DropOptions,
    thresh?: number | null | DropOptions,
    subset?: Subset | DropOptions,
  ): DataFrame {
    const options = namedArguments<DropOptions>([how, thresh, subset], ["how", "thresh", "subset"]);
    if (!["any", "all", undefined].includes(options.how)) {
      throw invalidArgument(
        `\`how\` is "any" or "all", not ${describeValue(options.how)}. To name columns, give { subset: […] }.`,
      );
    }
    const columns = this.#columns(options.subset ?? this.#df.columns);
    const present = columns.map((it) => not(this.#isMissing(it)).cast("int"));
    const needed = options.thresh ?? (options.how === "all" ? 1 : present.length);
    const kept = this.#df.filter(total(present).geq(needed));
    this.#df.sparkSession.checks.noteDrop(kept.plan, { input: this.#df.plan, columns, needed });
    return kept;
  }

  /**
   * Puts a value in place of missing ones, in the columns of its type, or a value for each named column.
   *
   * @example
   * df.na.fill(0);
   * df.na.fill({ Discount: 0, City: "Unknown" });
   */
  fill(
    value: Plain | Record<string, Plain> | Map<string, Plain> | FillOptions,
    subset?: Subset | { subset?: Subset },
  ): DataFrame {
    if (value instanceof Map) return this.fill(Object.fromEntries(value), subset);
    const isKeywords = isOptions(value) && "value" in value && !this.#namesColumns(value);
    const given = {
      value,
      ...namedArguments<FillOptions>([isKeywords ? value : undefined, subset], ["value", "subset"]),
    };
    const fills = new Map<number, Column>();
    const entries: [Attribute, unknown][] = isOptions(given.value)
      ? Object.entries(given.value).map(([name, it]) => [attributeOf(this.#df, name), it])
      : this.#columns(given.subset).map((it) => [it, given.value]);
    for (const [attribute, fill] of entries) {
      const { id, type, nullable } = attribute;
      if (typeof fill !== "string" && typeof fill !== "number" && typeof fill !== "boolean" && !isValidDate(fill)) {
        throw invalidArgument(
          `A missing value is filled with a number, text, a boolean or a Date, not ${describeValue(fill)}.`,
        );
      }
      if (nullable) warnOfLostFraction("fill", fill, attribute);
      const constant = valueFor(fill, type);
      if (isOptions(given.value)) fills.set(id, constant);
      // PySpark sends a lone number as a double, which leaves a whole-number column nullable.
      else if (suits(fill, type)) fills.set(id, typeof fill === "number" ? constant.cast("double") : constant);
    }
    return this.#rewrite((attribute, column) => {
      const fill = fills.get(attribute.id);
      if (fill === undefined) return undefined;
      return coalesce(
        isFloating(attribute.type) ? when(not(column.isNaN()), column) : column,
        fill.cast(attribute.type),
      );
    });
  }

  /**
   * Changes some values to others, in the columns of their type.
   *
   * @example
   * df.na.replace("NA", null);
   * df.na.replace({ UK: "United Kingdom", EIRE: "Ireland" }, { subset: "Country" });
   */
  replace(
    from: Replaced | ReplaceOptions,
    to?: Plain | null | readonly (Plain | null)[] | Omit<ReplaceOptions, "to_replace">,
    subset?: Subset | { subset?: Subset },
  ): DataFrame {
    const first = isOptions(from) && "to_replace" in from ? from : { to_replace: from };
    const options = namedArguments<ReplaceOptions>([first, to, subset], ["to_replace", "value", "subset"]);
    const given = replacements(options.to_replace, options.value as Plain | null | (Plain | null)[] | undefined);
    const chosen = new Set(this.#columns(options.subset).map(({ id }) => id));
    const hasText = this.#columns(options.subset).some(({ type }) => type.kind === "string");
    const pairs = isOptions(options.to_replace) ? withNumericKeys(given, hasText) : given;
    checkOneType(pairs);
    return this.#rewrite((attribute, column) => {
      const { id, type } = attribute;
      if (pairs.length === 0 || !chosen.has(id) || !suits(pairs[0][0], type)) return undefined;
      for (const [old, value] of pairs) if (Number.isInteger(old)) warnOfLostFraction("replace", value, attribute);
      const [first, ...rest] = pairs.map(([old, value]): [Column, Column] => [
        column.equalTo(valueFor(old, type)),
        valueFor(value, type).cast(type),
      ]);
      return rest.reduce((branches, branch) => branches.when(...branch), when(...first)).otherwise(column);
    });
  }

  /** @internal */
  [INSPECT](): string {
    return `DataFrameNaFunctions of ${this.#df}`;
  }

  /** Whether `{ value: … }` gives a column named so its filling, and is not keywords. */
  #namesColumns(given: object): boolean {
    const { columns } = this.#df;
    return columns.includes("value") && (!("subset" in given) || columns.includes("subset"));
  }

  #columns(subset: Subset | undefined): readonly Attribute[] {
    return subset
      ? [subset].flat().map((name) => attributeOf(this.#df, name.replace(/^`(.*)`$/, "$1")))
      : this.#df.plan.output;
  }

  #isMissing(attribute: Attribute): Column {
    const column = columnFor(this.#df, attribute);
    return isFloating(attribute.type) ? column.isNull().or(column.isNaN()) : column.isNull();
  }

  #rewrite(change: (attribute: Attribute, column: Column) => Column | undefined): DataFrame {
    const columns = this.#df.plan.output.map((attribute) => {
      const column = columnFor(this.#df, attribute);
      return change(attribute, column)?.alias(attribute.name) ?? column;
    });
    return this.#df.select(columns);
  }
}

applySignatures(DataFrameNaFunctions, NA_FUNCTIONS);

/** Added in halves, so that a thousand columns do not nest a thousand deep. */
function total(terms: readonly Column[]): Column {
  if (terms.length <= 1) return terms[0] ?? lit(0);
  return total(terms.slice(0, terms.length >> 1)).plus(total(terms.slice(terms.length >> 1)));
}

function replacements(from: unknown, to: Plain | null | (Plain | null)[] | undefined): Replacement[] {
  if (from instanceof Map) return [...from];
  if (isOptions(from)) return Object.entries(from);
  const olds = [from].flat() as Plain[];
  if (to === undefined || (Array.isArray(to) && to.length !== olds.length)) {
    throw invalidArgument("replace needs one new value, or one for each old value.");
  }
  return olds.map((old, i) => [old, Array.isArray(to) ? to[i] : to]);
}

/**
 * An object's keys are always text. They are the numbers that they spell if the new values are numbers, or if those are
 * all null and no chosen column has text.
 */
function withNumericKeys(pairs: Replacement[], hasText: boolean): Replacement[] {
  const values = pairs.map(([, value]) => value).filter((value) => value !== null);
  const wantsNumbers = values.length > 0 ? values.every((value) => typeof value === "number") : !hasText;
  if (!wantsNumbers || !pairs.every(([old]) => String(Number(old)) === old)) return pairs;
  return pairs.map(([old, value]) => [Number(old), value]);
}

function checkOneType(pairs: readonly Replacement[]): void {
  if (new Set(pairs.flat().flatMap((it) => (it === null ? [] : typeof it))).size <= 1) return;
  throw new KindlabError(
    "MIXED_TYPE_REPLACEMENT",
    "The old and new values must share a type.\nTo change a column's type, use F.when.",
  );
}
