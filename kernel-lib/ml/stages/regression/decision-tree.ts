import type { DataFrame } from "../../../api/data-frame.js";
import { depthOf, nodeCount } from "../../algorithms/trees/tree.js";
import type { Ensemble } from "../../algorithms/trees/tree-scorer.js";
import { treeText } from "../../algorithms/trees/tree-text.js";
import { estimator } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import { readSupervised } from "../../data/read-classes.js";
import { VARIANCE, type VarianceParams } from "../../params/absent-params.js";
import { type Details, LEARNT } from "../../params/describe-stage.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { importanceDetails, ruleDetails } from "../trees/describe-trees.js";
import { restoreTree, savedTree } from "../trees/ensemble.js";
import { fitTree } from "../trees/fit-trees.js";
import { TREE, type TreeParams } from "../trees/tree-params.js";
import { treeModel } from "./tree-model.js";

/**
 * A fitted DecisionTreeRegressor, or one tree of an ensemble.
 *
 * @example
 * console.log(model.toDebugString);
 */
export class DecisionTreeRegressionModel extends treeModel<TreeParams>("regression.DecisionTreeRegressionModel", TREE) {
  /** @internal */
  static restore(saved: SavedStage): Promise<Ensemble> {
    return restoreTree(saved, 0);
  }

  /** The most splits from the root to a leaf. */
  get depth(): number {
    return depthOf(this.fitted.trees[0]);
  }

  get numNodes(): number {
    return nodeCount(this.fitted.trees[0]);
  }

  /** The tree's rules, as text. */
  get toDebugString(): string {
    return `${this}\n${treeText(this.fitted.trees[0], 2)}`;
  }

  override toString(): string {
    return `DecisionTreeRegressionModel: uid=${this.uid}, depth=${this.depth}, numNodes=${this.numNodes}, numFeatures=${this.numFeatures}`;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return savedTree(this.fitted);
  }

  /** @internal */
  override [LEARNT](): Details {
    const names = slotNames(this, this.numFeatures);
    return { ...importanceDetails(names, this.featureImportances), ...ruleDetails(names, this.toDebugString) };
  }
}

/**
 * One tree of yes-or-no questions about the features, with a mean label at each leaf.
 *
 * @example
 * const model = await new DecisionTreeRegressor({ labelCol: "Profit", maxDepth: 3 }).fit(train);
 */
export class DecisionTreeRegressor extends estimator<TreeParams & VarianceParams, DecisionTreeRegressionModel>(
  "regression.DecisionTreeRegressor",
  { ...TREE, ...VARIANCE },
) {
  /** @internal */
  protected override get predictsAmount(): boolean {
    return true;
  }

  protected async _fit(df: DataFrame): Promise<DecisionTreeRegressionModel> {
    return new DecisionTreeRegressionModel(await fitTree(this, df, await readSupervised(this, df)));
  }
}
