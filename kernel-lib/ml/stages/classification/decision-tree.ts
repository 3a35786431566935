import type { DataFrame } from "../../../api/data-frame.js";
import type { SparseVector } from "../../../core/values/vector.js";
import { depthOf } from "../../algorithms/trees/tree.js";
import type { Ensemble } from "../../algorithms/trees/tree-scorer.js";
import { treeText } from "../../algorithms/trees/tree-text.js";
import { estimator } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import { readClasses } from "../../data/read-classes.js";
import { PRUNING, type PruningParams } from "../../params/absent-params.js";
import { type Details, LEARNT } from "../../params/describe-stage.js";
import type { ParamSpec } from "../../params/param-spec.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { importanceDetails, ruleDetails } from "../trees/describe-trees.js";
import { importanceVector, restoreTree, savedTree, totalNodes } from "../trees/ensemble.js";
import { fitTree } from "../trees/fit-trees.js";
import { TREE, type TreeParams } from "../trees/tree-params.js";
import { type ClassScorer, classificationModel } from "./classifier.js";
import { CLASS_TREE, type ClassTreeParams, voting } from "./voting.js";

export type DecisionTreeClassifierParams = TreeParams & ClassTreeParams;

const PARAMS: ParamSpec<DecisionTreeClassifierParams> = { ...TREE, ...CLASS_TREE };

/**
 * A fitted DecisionTreeClassifier, or one tree of a forest.
 *
 * @example
 * console.log(model.toDebugString);
 */
export class DecisionTreeClassificationModel extends classificationModel<DecisionTreeClassifierParams, Ensemble>(
  "classification.DecisionTreeClassificationModel",
  PARAMS,
) {
  /** @internal */
  static restore(saved: SavedStage): Promise<Ensemble> {
    return restoreTree(saved, saved.field("numClasses"));
  }

  /** The most splits from the root to a leaf. */
  get depth(): number {
    return depthOf(this.fitted.trees[0]);
  }

  get numNodes(): number {
    return totalNodes(this.fitted);
  }

  /** Each feature's share of the impurity that the splits remove. They add up to 1. */
  get featureImportances(): SparseVector {
    return importanceVector(this.fitted, true);
  }

  /** The tree's rules, as text. */
  get toDebugString(): string {
    return `${this}\n${treeText(this.fitted.trees[0], 2)}`;
  }

  override toString(): string {
    return `DecisionTreeClassificationModel: uid=${this.uid}, depth=${this.depth}, numNodes=${this.numNodes}, numClasses=${this.numClasses}, numFeatures=${this.numFeatures}`;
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

  /** @internal */
  protected scorer(): ClassScorer {
    return voting(this.fitted, false);
  }
}

/**
 * One tree of yes-or-no questions about the features, with a class at each leaf.
 *
 * @example
 * const model = await new DecisionTreeClassifier({ labelCol: "Churned", maxDepth: 3 }).fit(train);
 */
export class DecisionTreeClassifier extends estimator<
  DecisionTreeClassifierParams & PruningParams,
  DecisionTreeClassificationModel
>("classification.DecisionTreeClassifier", { ...PARAMS, ...PRUNING }) {
  protected async _fit(df: DataFrame): Promise<DecisionTreeClassificationModel> {
    return new DecisionTreeClassificationModel(await fitTree(this, df, await readClasses(this, df)));
  }
}
