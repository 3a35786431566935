import type { DataFrame } from "../../../api/data-frame.js";
import { estimator } from "../../base/define.js";
import { readSupervised } from "../../data/read-classes.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import { fitBoosted } from "../trees/fit-trees.js";
import { BOOSTING, type BoostingParams } from "../trees/tree-params.js";
import { ensembleModel } from "./ensemble-model.js";

export interface GBTParams extends BoostingParams {
  /** "squared" (the default), or "absolute", which heeds outliers less. */
  lossType: Choice<"squared" | "absolute">;
}

const PARAMS: ParamSpec<GBTParams> = { ...BOOSTING, lossType: param.choice("squared", "absolute") };

/**
 * A fitted GBTRegressor.
 *
 * @example
 * model.treeWeights; // [1, 0.1, 0.1, …]
 */
export class GBTRegressionModel extends ensembleModel<GBTParams>("regression.GBTRegressionModel", PARAMS) {
  getNumTrees(): number {
    return this.fitted.trees.length;
  }
}

/**
 * Gradient-boosted trees: each learns what those before it still get wrong.
 *
 * @example
 * const model = await new GBTRegressor({ labelCol: "Profit", maxIter: 50, seed: 42 }).fit(train);
 */
export class GBTRegressor extends estimator<GBTParams, GBTRegressionModel>("regression.GBTRegressor", PARAMS) {
  /** @internal */
  protected override get predictsAmount(): boolean {
    return true;
  }

  protected async _fit(df: DataFrame): Promise<GBTRegressionModel> {
    return new GBTRegressionModel(await fitBoosted(this, df, await readSupervised(this, df)));
  }
}
