import type { DataFrame } from "../../../api/data-frame.js";
import type { SparseVector } from "../../../core/values/vector.js";
import type { Ensemble } from "../../algorithms/trees/tree-scorer.js";
import { estimator } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import { readClasses } from "../../data/read-classes.js";
import { PRUNING, type PruningParams } from "../../params/absent-params.js";
import { type Details, LEARNT } from "../../params/describe-stage.js";
import type { ParamSpec } from "../../params/param-spec.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { ensembleDetails, importanceDetails } from "../trees/describe-trees.js";
import {
  ensembleText,
  importanceVector,
  restoreEnsemble,
  savedEnsemble,
  totalNodes,
  treesOf,
} from "../trees/ensemble.js";
import { fitForest } from "../trees/fit-trees.js";
import { FOREST, type ForestParams } from "../trees/tree-params.js";
import { type ClassScorer, classificationModel } from "./classifier.js";
import { DecisionTreeClassificationModel } from "./decision-tree.js";
import { CLASS_TREE, type ClassTreeParams, voting } from "./voting.js";

export type RandomForestClassifierParams = ForestParams & ClassTreeParams;

const PARAMS: ParamSpec<RandomForestClassifierParams> = { ...FOREST, ...CLASS_TREE };

/**
 * A fitted RandomForestClassifier.
 *
 * @example
 * await model.plot.importances().show();
 */
export class RandomForestClassificationModel extends classificationModel<RandomForestClassifierParams, Ensemble>(
  "classification.RandomForestClassificationModel",
  PARAMS,
) {
  /** @internal */
  static restore(saved: SavedStage): Promise<Ensemble> {
    return restoreEnsemble(saved, saved.field("numClasses"));
  }

  get trees(): DecisionTreeClassificationModel[] {
    return treesOf(this, DecisionTreeClassificationModel);
  }

  get treeWeights(): number[] {
    return [...this.fitted.weights];
  }

  get totalNumNodes(): number {
    return totalNodes(this.fitted);
  }

  /** Each feature's share of the impurity that the splits remove. They add up to 1. */
  get featureImportances(): SparseVector {
    return importanceVector(this.fitted, true);
  }

  /** Every tree's rules, as text. */
  get toDebugString(): string {
    return `${this}\n${ensembleText(this.fitted)}`;
  }

  override toString(): string {
    return `RandomForestClassificationModel: uid=${this.uid}, numTrees=${this.fitted.trees.length}, numClasses=${this.numClasses}, numFeatures=${this.numFeatures}`;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return savedEnsemble(this.fitted, this.trees);
  }

  /** @internal */
  override [LEARNT](): Details {
    const names = slotNames(this, this.numFeatures);
    return { ...ensembleDetails(this.trees, this.totalNumNodes), ...importanceDetails(names, this.featureImportances) };
  }

  /** @internal */
  protected scorer(): ClassScorer {
    return voting(this.fitted, true);
  }
}

/**
 * Many trees, each grown on a random draw of rows and features, whose probabilities are averaged.
 *
 * @example
 * const model = await new RandomForestClassifier({ labelCol: "Churned", numTrees: 50, seed: 42 }).fit(train);
 */
export class RandomForestClassifier extends estimator<
  RandomForestClassifierParams & PruningParams,
  RandomForestClassificationModel
>("classification.RandomForestClassifier", { ...PARAMS, ...PRUNING }) {
  protected async _fit(df: DataFrame): Promise<RandomForestClassificationModel> {
    return new RandomForestClassificationModel(await fitForest(this, df, await readClasses(this, df)));
  }
}
