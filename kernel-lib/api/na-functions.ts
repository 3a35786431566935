import { applySignatures, namedArguments } from "../frame/column/keyword-arguments.js";
import type { DropOptions, FillOptions, Plain, Replaced, ReplaceOptions, Subset } from "../frame/verbs/index.js";
import * as verbs from "../frame/verbs/index.js";
import { INSPECT } from "../host/inspect.js";
import type { DataFrame } from "./data-frame.js";
import { NA_FUNCTIONS } from "./pyspark-parameters.js";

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
    return this.#df.derive(verbs.dropna(this.#df, options).plan);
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
    return this.#df.derive(verbs.fillna(this.#df, value, subset).plan);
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
    return this.#df.derive(verbs.replace(this.#df, from, to, subset).plan);
  }

  toString(): string {
    return `DataFrameNaFunctions of ${this.#df}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

applySignatures(DataFrameNaFunctions, NA_FUNCTIONS);
