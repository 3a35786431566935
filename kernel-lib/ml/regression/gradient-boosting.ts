import type { DataFrame } from "../../dataframe/data-frame.js";
import { estimator } from "../core/define.js";
import type { Choice } from "../core/param-spec.js";
import { type ParamSpec, param } from "../core/param-spec.js";
import { prepareTrees } from "../trees/prepare-trees.js";
import { type EnsembleParams, ensembleParams } from "../trees/tree-params.js";
import { runJobs } from "../workers/pool.js";
import { ensembleModel } from "./ensemble-model.js";

export interface GBTParams extends EnsembleParams {
  /** How many trees to add up: 20 unless given. */
  maxIter: number;
  /** How much each tree after the first counts: 0.1 unless given. */
  stepSize: number;
  /** "squared" (the default), or "absolute", which heeds outliers less. */
  lossType: Choice<"squared" | "absolute">;
  /** Stopping early on validation rows is not supported, so fitting with this is refused. */
  validationIndicatorCol: string;
  validationTol: number;
}

const PARAMS: ParamSpec<GBTParams> = {
  ...ensembleParams("all"),
  maxIter: param.int(20, 1),
  stepSize: param.share(0.1),
  lossType: param.choice("squared", "absolute"),
  validationIndicatorCol: param.column(),
  validationTol: param.double(0.01, 0),
};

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
  protected async learn(df: DataFrame): Promise<GBTRegressionModel> {
    if (this.optionalColumn("validationIndicatorCol")) {
      throw this.failure(
        "UNSUPPORTED_FEATURE",
        "does not support validationIndicatorCol. Compare values of maxIter on held-out rows instead.",
      );
    }
    const [treeCount, stepSize] = [this.getMaxIter(), this.getStepSize()];
    const { job, effort } = await prepareTrees(this, df, treeCount);
    const [trees] = await runJobs("boost", [{ ...job, treeCount, stepSize, loss: this.getLossType() }], effort);
    return new GBTRegressionModel({
      trees,
      weights: trees.map((_, i) => (i === 0 ? 1 : stepSize)),
      featureCount: job.data.features.length,
    });
  }
}
