import { checkOptions } from "../core/errors/check-options.js";
import { invalidArgument, unsupported } from "../core/errors/kindlab-error.js";
import { isNumeric } from "../core/plan/type-traits.js";
import { Column, type ColumnOrName, columnSyntax, type LiteralInput } from "../frame/column/column.js";
import { applySignatures, entriesOf, namedArguments } from "../frame/column/keyword-arguments.js";
import { count } from "../frame/functions/aggregates.js";
import { coalesce, col, lit, not, when } from "../frame/functions/basics.js";
import { type Keyword, keyword } from "../frame/functions/invoke.js";
import { rand } from "../frame/functions/maths.js";
import { collect_list, corr, covar_samp, percentile_approx } from "../frame/functions/statistics.js";
import { attributeOf, columnFor } from "../frame/verbs/find-column.js";
import { INSPECT } from "../host/inspect.js";
import type { DataFrame } from "./data-frame.js";
import { groupRows } from "./grouped-data.js";
import { STAT_FUNCTIONS } from "./pyspark-parameters.js";

/** The share of rows to keep, for each value. */
export type Fractions = Record<string, number> | Map<LiteralInput, number>;

/** The quantiles of one column, or of each of several. */
export type Quantiles<Names> = Names extends string ? number[] : number[][];

export interface QuantileOptions {
  probabilities: readonly number[];
  relativeError: number;
}

export interface StrataOptions {
  fractions: Fractions;
  seed?: number;
}

/** A value that is named "fractions" has a number for its share. */
const isStrataOptions = (given: Fractions | StrataOptions): given is StrataOptions =>
  typeof (given as StrataOptions)?.fractions === "object";

const BEST_ACCURACY = 2 ** 31 - 1;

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
    const chosen = keyword(method, "method") ?? "pearson";
    if (chosen !== "pearson")
      throw unsupported(`The method "${chosen}" in corr`, "Use Correlation.corr from kindlab/ml.");
    const [a, b] = [first, second].map((name) => coalesce(this.#number(name), lit(0)));
    const [value] = await this.#df.agg(corr(a, b)).first();
    return value ?? Number.NaN;
  }

  /**
   * The sample covariance. As in Spark, a null counts as 0.
   *
   * @example
   * await df.stat.cov("Size", "Sales");
   */
  async cov(first: string, second: string): Promise<number> {
    const [a, b] = [first, second].map((name) => coalesce(this.#number(name), lit(0)));
    const [value] = await this.#df.agg(covar_samp(a, b)).first();
    return value ?? 0;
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
    const given = namedArguments<QuantileOptions>([probabilities, error], ["probabilities", "relativeError"]);
    const { probabilities: shares, relativeError } = given;
    if (!(relativeError >= 0)) throw invalidArgument(`The relative error must be 0 or more, not ${relativeError}.`);
    const accuracy = Math.min(Math.ceil(1 / relativeError), BEST_ACCURACY);
    const names: readonly string[] = typeof columns === "string" ? [columns] : columns;
    const values = names.map((name) => this.#number(name));
    const row = await this.#df
      .agg(values.map((it) => percentile_approx(when(not(it.isNaN()), it), shares, accuracy)))
      .first();
    const quantiles = [...row].map((found) => found ?? []);
    return typeof columns === "string" ? quantiles[0] : (quantiles as Quantiles<Names>);
  }

  /**
   * How many rows have each pair of values.
   *
   * @example
   * await (await df.stat.crosstab("Region", "Category")).show();
   */
  async crosstab(rows: string, columns: string): Promise<DataFrame> {
    const [down, across] = [rows, columns].map((name) =>
      when(this.#column(name).isNull(), "null").otherwise(this.#column(name).cast("string")),
    );
    const pairs = this.#df.select(down.alias("down"), across.alias("across"));
    const counts = (await pairs.groupBy("down").pivot("across")).count();
    const zeros = Object.fromEntries(counts.columns.slice(1).map((name) => [name, 0]));
    return counts.na.fill(zeros).toDF(`${rows}_${columns}`, ...counts.columns.slice(1));
  }

  /**
   * For each column, the values that more than `support` of the rows have: 1% unless given. Spark may list others too.
   *
   * @example
   * await df.stat.freqItems(["Country"], 0.1).show();
   */
  freqItems(columns: readonly string[], support?: Keyword<"support", number>): DataFrame {
    const share = keyword(support, "support") ?? 0.01;
    if (!(share >= 1e-4 && share <= 1)) throw invalidArgument(`The support must be from 0.0001 to 1, not ${share}.`);
    const needed = this.#df.agg(count("*").multiply(share).alias("needed"));
    const lists = columns.map((name) => {
      const counts = groupRows(this.#df, this.#column(name).alias("value")).count();
      return counts
        .crossJoin(needed)
        .filter(col("count").gt(col("needed")))
        .agg(collect_list("value").alias(`${name}_freqItems`));
    });
    return lists.reduce((all, list) => all.crossJoin(list));
  }

  /**
   * A different share of the rows for each value of a column. Values that are not listed are left out.
   *
   * @example
   * df.stat.sampleBy("Type", { A: 0.1, B: 0.5 }, 42);
   */
  sampleBy(column: ColumnOrName, fractions: Fractions | StrataOptions, seed?: Keyword<"seed", number>): DataFrame {
    if (isStrataOptions(fractions)) {
      checkOptions(fractions, ["fractions", "seed"]);
      return this.sampleBy(column, fractions.fractions, fractions.seed ?? seed);
    }
    const key = new Column(columnSyntax(column));
    const share = [...(fractions instanceof Map ? fractions : entriesOf(fractions))].reduce(
      (otherwise, [value, fraction]) => {
        if (!(fraction >= 0 && fraction <= 1))
          throw invalidArgument(`The fraction for ${value} must be from 0 to 1, not ${fraction}.`);
        return when(key.eqNullSafe(value), fraction).otherwise(otherwise);
      },
      lit(0),
    );
    this.#df.sparkSession.checks.noteSeed("sampleBy", keyword(seed, "seed"));
    return this.#df.filter(rand(seed).lt(share));
  }

  /** @internal */
  [INSPECT](): string {
    return `DataFrameStatFunctions of ${this.#df}`;
  }

  #column(name: string): Column {
    return columnFor(this.#df, attributeOf(this.#df, name));
  }

  #number(name: string): Column {
    const { type } = attributeOf(this.#df, name);
    if (isNumeric(type)) return this.#column(name).cast("double");
    throw invalidArgument(`Column \`${name}\` is ${type.sql}, and a number is needed. Cast it first.`);
  }
}

applySignatures(DataFrameStatFunctions, STAT_FUNCTIONS);
