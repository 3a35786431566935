import type { DataFrame } from "../../dataframe/data-frame.js";
import { estimator } from "../core/define.js";
import { type ParamSpec, param } from "../core/param-spec.js";
import { prepareTrees } from "../trees/prepare-trees.js";
import { type EnsembleParams, ensembleParams } from "../trees/tree-params.js";
import { runJobs } from "../workers/pool.js";
import { ensembleModel } from "./ensemble-model.js";

export interface RandomForestParams extends EnsembleParams {
  /** How many trees to average: 20 unless given. */
  numTrees: number;
  /** Whether each tree draws its rows with replacement. True unless given. */
  bootstrap: boolean;
}

const PARAMS: ParamSpec<RandomForestParams> = {
  ...ensembleParams("auto"),
  numTrees: param.int(20, 1),
  bootstrap: param.flag(true),
};

/**
 * A fitted RandomForestRegressor.
 *
 * @example
 * model.featureImportances.toArray();
 */
export class RandomForestRegressionModel extends ensembleModel<RandomForestParams>(
  "regression.RandomForestRegressionModel",
  PARAMS,
) {
  /** @internal */
  protected override get averages(): boolean {
    return true;
  }
}

/**
 * The mean of many trees, each grown on its own draw of the rows and features. They are grown on every core.
 *
 * @example
 * const model = await new RandomForestRegressor({ labelCol: "Sales", numTrees: 50, seed: 42 }).fit(train);
 */
export class RandomForestRegressor extends estimator<RandomForestParams, RandomForestRegressionModel>(
  "regression.RandomForestRegressor",
  PARAMS,
) {
  /** @internal */
  protected async learn(df: DataFrame): Promise<RandomForestRegressionModel> {
    const { job, effort } = await prepareTrees(this, df, this.getNumTrees());
    const jobs = Array.from({ length: this.getNumTrees() }, (_, index) => ({
      ...job,
      index,
      withReplacement: this.getBootstrap(),
    }));
    const trees = await runJobs("growBaggedTree", jobs, effort);
    return new RandomForestRegressionModel({
      trees,
      weights: trees.map(() => 1),
      featureCount: job.data.features.length,
    });
  }
}
