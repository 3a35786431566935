import type { DataFrame } from "../../../api/data-frame.js";
import { estimator } from "../../base/define.js";
import { readSupervised } from "../../data/read-classes.js";
import { fitForest } from "../trees/fit-trees.js";
import { FOREST, type ForestParams } from "../trees/tree-params.js";
import { ensembleModel } from "./ensemble-model.js";

/**
 * A fitted RandomForestRegressor.
 *
 * @example
 * model.featureImportances.toArray();
 */
export class RandomForestRegressionModel extends ensembleModel<ForestParams>(
  "regression.RandomForestRegressionModel",
  FOREST,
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
export class RandomForestRegressor extends estimator<ForestParams, RandomForestRegressionModel>(
  "regression.RandomForestRegressor",
  FOREST,
) {
  /** @internal */
  protected override get predictsAmount(): boolean {
    return true;
  }

  protected async _fit(df: DataFrame): Promise<RandomForestRegressionModel> {
    return new RandomForestRegressionModel(await fitForest(this, df, await readSupervised(this, df)));
  }
}
