import type { DataFrame } from "../../../api/data-frame.js";
import type { SparseVector, Vector } from "../../../core/values/vector.js";
import { type Ensemble, treeScorer } from "../../algorithms/trees/tree-scorer.js";
import { defineStage, type StageClass } from "../../base/define.js";
import { Model } from "../../base/model.js";
import { addPredictions, predictOne } from "../../data/predictions.js";
import type { ParamSpec } from "../../params/param-spec.js";
import { importanceVector } from "../trees/ensemble.js";
import type { TreeParams } from "../trees/tree-params.js";

/** What a tree, a forest and a boosted model share. */
export abstract class TreeModel<Values extends TreeParams = TreeParams> extends Model<Values, Ensemble> {
  /** @internal Whether the trees are averaged as equals, as in a forest, and not summed. */
  protected get averages(): boolean {
    return false;
  }

  get numFeatures(): number {
    return this.fitted.featureCount;
  }

  /**
   * Each feature's share of the error that the splits remove, in the order of the features. They add up to 1.
   *
   * @example
   * model.featureImportances.toArray();
   */
  get featureImportances(): SparseVector {
    return importanceVector(this.fitted, this.averages);
  }

  /**
   * The prediction for one row's features.
   *
   * @example
   * model.predict([20, 92, 0]);
   */
  predict(features: Vector | ArrayLike<number>): number {
    return predictOne(this, treeScorer(this.fitted, this.averages), features);
  }

  protected _transform(df: DataFrame): DataFrame {
    return addPredictions(this as TreeModel, df, treeScorer(this.fitted, this.averages));
  }
}

export function treeModel<Values extends TreeParams>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<TreeModel<Values>, Values, Ensemble> {
  return defineStage(TreeModel, sparkName, params);
}
