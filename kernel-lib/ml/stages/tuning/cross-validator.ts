import type { DataFrame } from "../../../api/data-frame.js";
import type { Value } from "../../../core/values/row.js";
import { not } from "../../../frame/functions/basics.js";
import { invoke, value } from "../../../frame/functions/invoke.js";
import { estimator } from "../../base/define.js";
import { numberInput } from "../../data/stage-columns.js";
import type { ExtraParams } from "../../params/extra-params.js";
import { type ParamSpec, param } from "../../params/param-spec.js";
import type { SavedContent } from "../../saving/saved-stage.js";
import { restoreSearch, savedSearch } from "./saved-search.js";
import { meansOf, passInward, SEARCH, type SearchParams, search, TUNER, type TunerParams } from "./search.js";
import { tunedModel } from "./tuned-model.js";

export interface FoldParams {
  /** Into how many parts the rows are dealt: 3 unless given. */
  numFolds: number;
  /** A column that gives each row's fold, from 0, in place of chance. */
  foldCol: string;
}

const FOLDS: ParamSpec<FoldParams> = { numFolds: param.int(3, 2, 1000), foldCol: param.column("input", "") };

/**
 * A fitted CrossValidator.
 *
 * @example
 * model.getEstimatorParamMaps().map((params, i) => ({ ...params.toJSON(), rmse: model.avgMetrics[i] }));
 */
export class CrossValidatorModel extends tunedModel<SearchParams & FoldParams>("tuning.CrossValidatorModel", {
  ...SEARCH,
  ...FOLDS,
}) {
  /** Each combination's mean score over the folds. */
  get avgMetrics(): number[] {
    return [...this.fitted.metrics.avgMetrics];
  }

  /** How much that score varies between the folds. */
  get stdMetrics(): number[] {
    return [...(this.fitted.metrics.stdMetrics ?? [])];
  }

  /** With `collectSubModels`, for each fold, each combination's model. They are not saved. */
  get subModels(): Value[][] | null {
    return this.fitted.subModels ?? null;
  }
}

/**
 * Tries each combination of parameters, scoring it on every fold in turn after fitting it on the others.
 *
 * @example
 * const model = await new CrossValidator({ estimator: pipeline, estimatorParamMaps: grid, evaluator, seed: 42 }).fit(train);
 */
export class CrossValidator extends estimator<TunerParams & FoldParams, CrossValidatorModel>("tuning.CrossValidator", {
  ...TUNER,
  ...FOLDS,
}) {
  /** @internal */
  static readonly restoreParams = restoreSearch;

  override copy(extra?: ExtraParams<TunerParams & FoldParams>): this {
    return passInward(super.copy(extra), extra);
  }

  /** @internal Each of its fits does instead. */
  override get runsOnCluster(): boolean {
    return false;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return savedSearch(this);
  }

  protected async _fit(df: DataFrame): Promise<CrossValidatorModel> {
    const count = this.getNumFolds();
    const foldCol = this.getFoldCol();
    const name = `${this.uid}_fold`;
    // The draws are PySpark's, so a seed gives its folds.
    const draw = foldCol ? numberInput(this, df, foldCol).column : invoke("rand", value(this.getSeed()));
    const rows = df.withColumn(name, draw);
    const place = rows.col(name);
    const width = foldCol ? 1 : 1 / count;
    const folds = [...Array(count).keys()];
    if (foldCol) await this.#checkFolds(rows.select(name), folds);
    const splits = folds.map((fold): [DataFrame, DataFrame] => {
      const isHeldOut = place.geq(fold * width).and(place.lt((fold + 1) * width));
      return [rows.filter(not(isHeldOut)).drop(name), rows.filter(isHeldOut).drop(name)];
    });
    const { scores, ...found } = await search(this, rows, rows.drop(name), splits);
    const avgMetrics = meansOf(scores);
    const squaredGaps = scores.map((row) => row.map((score, i) => (score - avgMetrics[i]) ** 2));
    const stdMetrics = meansOf(squaredGaps).map(Math.sqrt);
    return new CrossValidatorModel({ ...found, metrics: { avgMetrics, stdMetrics } });
  }

  async #checkFolds(column: DataFrame, folds: readonly number[]): Promise<void> {
    const found = (await column.distinct().head(folds.length + 1)).map((row) => row.get(0));
    if (found.length !== folds.length || !found.every((it) => folds.includes(it))) {
      throw this.failure(
        "INVALID_ARGUMENT",
        `needs column \`${this.getFoldCol()}\` to hold each of 0 to ${folds.length - 1} and nothing else, but found ${found.map(String).join(", ")}.`,
      );
    }
  }
}
