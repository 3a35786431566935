import { KindlabError } from "../../errors/kindlab-error.js";
import { formatDouble } from "../../values/format-double.js";
import type { Row } from "../../values/row.js";
import { defineStage, type StageClass } from "../core/define.js";
import type { ParamSpec } from "../core/param-spec.js";
import { metadataLine } from "../saving/metadata.js";
import type { SavedContent, SavedStage } from "../saving/saved-stage.js";
import { NODE_COLUMNS, nodeRows, treeFromRows } from "../trees/saved-trees.js";
import { nodeCount } from "../trees/tree.js";
import type { EnsembleParams } from "../trees/tree-params.js";
import type { Ensemble } from "../trees/tree-scorer.js";
import { treeText } from "../trees/tree-text.js";
import { DecisionTreeRegressionModel } from "./decision-tree.js";
import { TreeModel } from "./tree-model.js";

/** What a forest and a boosted model share. */
export abstract class EnsembleModel<Values extends EnsembleParams = EnsembleParams> extends TreeModel<Values> {
  /** @internal */
  static async restore(saved: SavedStage): Promise<Ensemble> {
    const [featureCount, treeCount] = [saved.field("numFeatures"), saved.field("numTrees")];
    // Its columns' names differ between versions of Spark, but not their order.
    const weights = (await saved.table("treesMetadata")).sort((a, b) => a.get(0) - b.get(0)).map((row) => row.get(2));
    if (weights.length !== treeCount || !weights.every(Number.isFinite))
      throw new KindlabError("INVALID_ARGUMENT", "the weights of its trees are missing.");
    const byTree = weights.map((): Row[] => []);
    for (const { treeID, nodeData } of await saved.table("data")) byTree[treeID].push(nodeData);
    return { trees: byTree.map((rows) => treeFromRows(rows, featureCount)), weights, featureCount };
  }

  /** Each tree, as a model of its own. */
  get trees(): DecisionTreeRegressionModel[] {
    const { trees, featureCount } = this.fitted;
    return trees.map((tree) => {
      const model = new DecisionTreeRegressionModel({ trees: [tree], weights: [1], featureCount });
      return model.setParams(Object.fromEntries([...this.paramMaps.given].filter(([name]) => model.hasParam(name))));
    });
  }

  /** How much each tree counts. */
  get treeWeights(): number[] {
    return [...this.fitted.weights];
  }

  get totalNumNodes(): number {
    return this.fitted.trees.reduce((sum, tree) => sum + nodeCount(tree), 0);
  }

  /** Every tree's rules, as text. */
  get toDebugString(): string {
    const { trees, weights } = this.fitted;
    return `${this}\n${trees.map((tree, i) => `  Tree ${i} (weight ${formatDouble(weights[i])}):\n${treeText(tree, 4)}`).join("")}`;
  }

  override toString(): string {
    return `${this.definition.name}: uid=${this.uid}, numTrees=${this.fitted.trees.length}, numFeatures=${this.numFeatures}`;
  }

  /** @internal */
  override savedContent(): SavedContent {
    const { trees, weights, featureCount } = this.fitted;
    return {
      fields: { numFeatures: featureCount, numTrees: trees.length },
      tables: {
        data: {
          schema: `treeID INT NOT NULL, nodeData STRUCT<${NODE_COLUMNS}>`,
          rows: trees.flatMap((tree, i) => nodeRows(tree).map((row) => [i, row])),
        },
        treesMetadata: {
          schema: "_1 INT NOT NULL, _2 STRING, _3 DOUBLE NOT NULL",
          rows: this.trees.map((tree, i) => [i, metadataLine(tree), weights[i]]),
        },
      },
    };
  }
}

export function ensembleModel<Values extends EnsembleParams>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<EnsembleModel<Values>, Values, Ensemble> {
  return defineStage(EnsembleModel, sparkName, params);
}
