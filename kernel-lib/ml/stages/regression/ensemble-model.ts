import type { Ensemble } from "../../algorithms/trees/tree-scorer.js";
import { defineStage, type StageClass } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import { type Details, LEARNT } from "../../params/describe-stage.js";
import type { ParamSpec } from "../../params/param-spec.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { ensembleDetails, importanceDetails } from "../trees/describe-trees.js";
import { ensembleText, restoreEnsemble, savedEnsemble, totalNodes, treesOf } from "../trees/ensemble.js";
import type { EnsembleParams } from "../trees/tree-params.js";
import { DecisionTreeRegressionModel } from "./decision-tree.js";
import { TreeModel } from "./tree-model.js";

/** What a forest and a boosted model share. */
export abstract class EnsembleModel<Values extends EnsembleParams = EnsembleParams> extends TreeModel<Values> {
  /** @internal */
  static restore(saved: SavedStage): Promise<Ensemble> {
    return restoreEnsemble(saved, 0);
  }

  /** Each tree, as a model of its own. */
  get trees(): DecisionTreeRegressionModel[] {
    return treesOf(this, DecisionTreeRegressionModel);
  }

  /** How much each tree counts. */
  get treeWeights(): number[] {
    return [...this.fitted.weights];
  }

  get totalNumNodes(): number {
    return totalNodes(this.fitted);
  }

  /** Every tree's rules, as text. */
  get toDebugString(): string {
    return `${this}\n${ensembleText(this.fitted)}`;
  }

  override toString(): string {
    return `${this.definition.name}: uid=${this.uid}, numTrees=${this.fitted.trees.length}, numFeatures=${this.numFeatures}`;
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
}

export function ensembleModel<Values extends EnsembleParams>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<EnsembleModel<Values>, Values, Ensemble> {
  return defineStage(EnsembleModel, sparkName, params);
}
