import type { DataFrame } from "../../../api/data-frame.js";
import type { Value } from "../../../core/values/row.js";
import { invoke, value } from "../../../frame/functions/invoke.js";
import { estimator } from "../../base/define.js";
import type { ExtraParams } from "../../params/extra-params.js";
import { type ParamSpec, param } from "../../params/param-spec.js";
import type { SavedContent } from "../../saving/saved-stage.js";
import { restoreSearch, savedSearch } from "./saved-search.js";
import { passInward, SEARCH, type SearchParams, search, TUNER, type TunerParams } from "./search.js";
import { tunedModel } from "./tuned-model.js";

export interface RatioParams {
  /** The share of the rows to fit on: 0.75 unless given. The others score the models. */
  trainRatio: number;
}

const RATIO: ParamSpec<RatioParams> = { trainRatio: param.share(0.75) };

/**
 * A fitted TrainValidationSplit.
 *
 * @example
 * model.validationMetrics; model.bestModel;
 */
export class TrainValidationSplitModel extends tunedModel<SearchParams & RatioParams>(
  "tuning.TrainValidationSplitModel",
  { ...SEARCH, ...RATIO },
) {
  /** Each combination's score. */
  get validationMetrics(): number[] {
    return [...this.fitted.metrics.validationMetrics];
  }

  /** With `collectSubModels`, each combination's model. They are not saved. */
  get subModels(): Value[] | null {
    return this.fitted.subModels?.[0] ?? null;
  }
}

/**
 * Tries each combination of parameters on one split of the rows. It is quicker than a CrossValidator, and less sure.
 *
 * @example
 * const model = await new TrainValidationSplit({ estimator: pipeline, estimatorParamMaps: grid, evaluator, seed: 42 }).fit(train);
 */
export class TrainValidationSplit extends estimator<TunerParams & RatioParams, TrainValidationSplitModel>(
  "tuning.TrainValidationSplit",
  { ...TUNER, ...RATIO },
) {
  /** @internal */
  static readonly restoreParams = restoreSearch;

  override copy(extra?: ExtraParams<TunerParams & RatioParams>): this {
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

  protected async _fit(df: DataFrame): Promise<TrainValidationSplitModel> {
    const name = `${this.uid}_draw`;
    const ratio = this.getTrainRatio();
    const rows = df.withColumn(name, invoke("rand", value(this.getSeed())));
    const train = rows.filter(rows.col(name).lt(ratio)).drop(name);
    const test = rows.filter(rows.col(name).geq(ratio)).drop(name);
    const { scores, ...found } = await search(this, rows, rows.drop(name), [[train, test]]);
    return new TrainValidationSplitModel({ ...found, metrics: { validationMetrics: scores[0] } });
  }
}
