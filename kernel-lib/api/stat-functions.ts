import type { ColumnOrName } from "../frame/column/column.js";
import { applySignatures, namedArguments } from "../frame/column/keyword-arguments.js";
import { type Keyword, keyword } from "../frame/functions/invoke.js";
import type { Fractions, QuantileOptions, Quantiles, StrataOptions } from "../frame/verbs/index.js";
import * as verbs from "../frame/verbs/index.js";
import { INSPECT } from "../host/inspect.js";
import type { DataFrame } from "./data-frame.js";
import { STAT_FUNCTIONS } from "./pyspark-parameters.js";

/** Statistics of whole columns. It comes from `df.stat`. */
export class DataFrameStatFunctions {
  readonly #df: DataFrame;

  /** @internal */
  constructor(df: DataFrame) {
    this.#df = df;
  }

  /**
   * Pearson's correlation. As in Spark, a null counts as 0 here, whereas `F.corr` leaves its row out.
   *
   * @example
   * await df.stat.corr("Size", "Sales");
   */
  async corr(first: string, second: string, method?: Keyword<"method", "pearson">): Promise<number> {
    return verbs.corr(this.#df, first, second, keyword(method, "method"));
  }

  /**
   * The sample covariance. As in Spark, a null counts as 0.
   *
   * @example
   * await df.stat.cov("Size", "Sales");
   */
  async cov(first: string, second: string): Promise<number> {
    return verbs.cov(this.#df, first, second);
  }

  /**
   * Values whose ranks are within `relativeError` of these shares. An error of 0 is exact. Nulls and NaN are left out.
   *
   * @example
   * const [low, high] = await df.stat.approxQuantile("Sales", [0.25, 0.75], 0.01);
   */
  async approxQuantile<Names extends string | readonly string[]>(
    columns: Names,
    probabilities: readonly number[] | QuantileOptions,
    error?: Keyword<"relativeError", number>,
  ): Promise<Quantiles<Names>> {
    const options = namedArguments<QuantileOptions>([probabilities, error], ["probabilities", "relativeError"]);
    return verbs.approxQuantile(this.#df, columns, options);
  }

  /**
   * How many rows have each pair of values.
   *
   * @example
   * await (await df.stat.crosstab("Region", "Category")).show();
   */
  async crosstab(rows: string, columns: string): Promise<DataFrame> {
    const { plan } = await verbs.crosstab(this.#df, rows, columns);
    return this.#df.derive(plan);
  }

  /**
   * For each column, the values that more than `support` of the rows have: 1% unless given. Spark may list others too.
   *
   * @example
   * await df.stat.freqItems(["Country"], 0.1).show();
   */
  freqItems(columns: readonly string[], support?: Keyword<"support", number>): DataFrame {
    return this.#df.derive(verbs.freqItems(this.#df, columns, keyword(support, "support")).plan);
  }

  /**
   * A different share of the rows for each value of a column. Values that are not listed are left out.
   *
   * @example
   * df.stat.sampleBy("Type", { A: 0.1, B: 0.5 }, 42);
   */
  sampleBy(column: ColumnOrName, fractions: Fractions | StrataOptions, seed?: Keyword<"seed", number>): DataFrame {
    return this.#df.derive(verbs.sampleBy(this.#df, column, fractions, seed).plan);
  }

  toString(): string {
    return `DataFrameStatFunctions of ${this.#df}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

applySignatures(DataFrameStatFunctions, STAT_FUNCTIONS);
