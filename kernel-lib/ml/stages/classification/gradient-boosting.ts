import type { DataFrame } from "../../../api/data-frame.js";
import type { SparseVector } from "../../../core/values/vector.js";
import { type Ensemble, treeScorer } from "../../algorithms/trees/tree-scorer.js";
import { estimator } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import { readClasses } from "../../data/read-classes.js";
import { sigmoid } from "../../numerics/arrays.js";
import { type Details, LEARNT } from "../../params/describe-stage.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { DecisionTreeRegressionModel } from "../regression/decision-tree.js";
import { ensembleDetails, importanceDetails } from "../trees/describe-trees.js";
import {
  ensembleText,
  importanceVector,
  restoreEnsemble,
  savedEnsemble,
  totalNodes,
  treesOf,
} from "../trees/ensemble.js";
import { fitBoosted } from "../trees/fit-trees.js";
import { BOOSTING, type BoostingParams } from "../trees/tree-params.js";
import { CLASS_COLUMNS, type ClassColumnParams, type ClassScorer, classificationModel } from "./classifier.js";

export interface GBTClassifierParams extends BoostingParams, ClassColumnParams {
  /** "logistic", the only one. */
  lossType: Choice<"logistic">;
}

const PARAMS: ParamSpec<GBTClassifierParams> = { ...BOOSTING, ...CLASS_COLUMNS, lossType: param.choice("logistic") };

/**
 * A fitted GBTClassifier.
 *
 * @example
 * await model.plot.roc(test).show();
 */
export class GBTClassificationModel extends classificationModel<GBTClassifierParams, Ensemble>(
  "classification.GBTClassificationModel",
  PARAMS,
) {
  /** @internal */
  static restore(saved: SavedStage): Promise<Ensemble> {
    return restoreEnsemble(saved, 0);
  }

  /** Its trees, which predict amounts to add to the odds. */
  get trees(): DecisionTreeRegressionModel[] {
    return treesOf(this, DecisionTreeRegressionModel);
  }

  get treeWeights(): number[] {
    return [...this.fitted.weights];
  }

  get totalNumNodes(): number {
    return totalNodes(this.fitted);
  }

  /** Each feature's share of the error that the splits remove. They add up to 1. */
  get featureImportances(): SparseVector {
    return importanceVector(this.fitted, false);
  }

  /** Every tree's rules, as text. */
  get toDebugString(): string {
    return `${this}\n${ensembleText(this.fitted)}`;
  }

  getNumTrees(): number {
    return this.fitted.trees.length;
  }

  override toString(): string {
    return `GBTClassificationModel: uid = ${this.uid}, numTrees=${this.getNumTrees()}, numClasses=2, numFeatures=${this.numFeatures}`;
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
    const { size, score: marginOf } = treeScorer(this.fitted, false);
    return {
      size,
      classCount: 2,
      score(features, scores) {
        scores[1] = marginOf(features);
        scores[0] = -scores[1];
      },
      toProbabilities(scores) {
        scores[0] = sigmoid(2 * scores[0]);
        scores[1] = 1 - scores[0];
      },
    };
  }
}

/**
 * Gradient-boosted trees for two classes: each learns what those before it still get wrong.
 *
 * @example
 * const model = await new GBTClassifier({ labelCol: "Churned", maxIter: 50, seed: 42 }).fit(train);
 */
export class GBTClassifier extends estimator<GBTClassifierParams, GBTClassificationModel>(
  "classification.GBTClassifier",
  PARAMS,
) {
  protected async _fit(df: DataFrame): Promise<GBTClassificationModel> {
    const { classCount, ...rows } = await readClasses(this, df, {
      count: 2,
      because: "it tells only two classes apart",
    });
    // The logistic loss takes labels of -1 and 1, and its trees are regression trees, with no classes.
    for (let row = 0; row < rows.rowCount; row++) rows.labels[row] = 2 * rows.labels[row] - 1;
    return new GBTClassificationModel(await fitBoosted(this, df, rows));
  }
}
