import type { DataFrame } from "../../../api/data-frame.js";
import { groupRows } from "../../../api/grouped-data.js";
import { SparkSession } from "../../../api/spark-session.js";
import { DOUBLE, StructField, StructType } from "../../../core/plan/data-type.js";
import { literal } from "../../../core/plan/expression.js";
import { Column } from "../../../frame/column/column.js";
import { avg, count } from "../../../frame/functions/aggregates.js";
import { not, when } from "../../../frame/functions/basics.js";
import { resolved } from "../../../query/analysis/syntax.js";
import { warnOfLostFraction } from "../../../query/functions/lost-fraction.js";
import { estimator, model } from "../../base/define.js";
import { numberInput } from "../../data/stage-columns.js";
import { type Details, LEARNT, namedFigures } from "../../params/describe-stage.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import type { Params } from "../../params/params.js";
import { columnPairs, MANY_COLUMNS, type ManyColumnParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";

export interface ImputerParams extends ManyColumnParams {
  /** What fills the gaps: "mean" (the default), "median" or "mode". */
  strategy: Choice<"mean" | "median" | "mode">;
  /** The value that means missing, beside null: NaN unless given. */
  missingValue: number;
  /** How far, as a share of the rows, a median may be from the true one. */
  relativeError: number;
}

const PARAMS: ParamSpec<ImputerParams> = {
  ...MANY_COLUMNS,
  strategy: param.choice("mean", "median", "mode"),
  missingValue: { ...param.double(Number.NaN), accept: (value) => (typeof value === "number" ? value : undefined) },
  relativeError: param.double(0.001, 0, 1),
};

const double = (value: number): Column => new Column(resolved(literal(value, DOUBLE)));
const isMissing = (stage: Params<ImputerParams>, column: Column): Column =>
  column.isNull().or(column.equalTo(double(stage.getOrDefault("missingValue"))));

/**
 * A fitted Imputer.
 *
 * @example
 * await model.surrogateDF.show();
 */
export class ImputerModel extends model<ImputerParams, { names: string[]; fills: number[] }>(
  "feature.ImputerModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    const [row] = await saved.table("data");
    return { names: Object.keys(row), fills: [...row] };
  }

  /** One row, with the value that fills each column. */
  get surrogateDF(): DataFrame {
    return SparkSession.builder.getOrCreate().createDataFrame([this.fitted.fills], this.#schema());
  }

  /** @internal It is plain column arithmetic, which any engine does. */
  override get runsOnCluster(): boolean {
    return false;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return { tables: { data: { schema: this.#schema(), rows: [this.fitted.fills] } } };
  }

  /** @internal */
  override [LEARNT](): Details {
    return { surrogates: namedFigures(this.fitted.names, this.fitted.fills) };
  }

  protected _transform(df: DataFrame): DataFrame {
    const { names, fills } = this.fitted;
    const columns = columnPairs(this).map(([input, output], i) => {
      const { column, type } = numberInput(this, df, input);
      const fill = fills[names.indexOf(input)] ?? fills[i];
      warnOfLostFraction("Imputer", fill, { name: input, type });
      return [output, when(isMissing(this, column), double(fill)).otherwise(column).cast(type)];
    });
    return df.withColumns(Object.fromEntries(columns));
  }

  #schema(): StructType {
    return new StructType(this.fitted.names.map((name) => new StructField(name, DOUBLE, false)));
  }
}

/**
 * Fills the gaps in numeric columns with what is usual in the rows that it was fitted on.
 *
 * @example
 * new Imputer({ inputCols: ["CPI", "Unemployment"], outputCols: ["CPI", "Unemployment"], strategy: "median" });
 */
export class Imputer extends estimator<ImputerParams, ImputerModel>("feature.Imputer", PARAMS) {
  /** @internal It learns by ordinary queries, which any engine runs. */
  override get runsOnCluster(): boolean {
    return false;
  }

  protected async _fit(df: DataFrame): Promise<ImputerModel> {
    const names = columnPairs(this).map(([input]) => input);
    const known = df.select(
      names.map((name, i) => {
        const { column } = numberInput(this, df, name);
        return when(not(isMissing(this, column).or(column.isNaN())), column).alias(`c${i}`);
      }),
    );
    const fills = await this.#usualValues(known);
    const empty = names.find((_, i) => typeof fills[i] !== "number");
    if (empty) {
      throw this.failure(
        "EMPTY_DATA",
        `found no value to learn from in column \`${empty}\`.\nLeave it out, or fill it with df.na.fill.`,
      );
    }
    return new ImputerModel({ names, fills });
  }

  async #usualValues(known: DataFrame): Promise<number[]> {
    const strategy = this.getStrategy();
    if (strategy === "mean") {
      const means = await known.agg(known.columns.map((name) => avg(name))).first();
      return [...means];
    }
    if (strategy === "median") {
      const quantiles = await known.approxQuantile(known.columns, [0.5], this.getRelativeError());
      return quantiles.map(([median]) => median);
    }
    const modes: number[] = [];
    for (const name of known.columns) {
      const counts = groupRows(known.na.drop({ subset: [name] }), name).agg(count("*").alias("rows"));
      const [commonest] = await counts.orderBy(counts.col("rows").desc(), name).head(1);
      modes.push(commonest?.get(0));
    }
    return modes;
  }
}
