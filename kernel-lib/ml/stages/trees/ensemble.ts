import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { formatDouble } from "../../../core/values/format-double.js";
import type { Row } from "../../../core/values/row.js";
import { SparseVector } from "../../../core/values/vector.js";
import { importancesOf, nodeCount } from "../../algorithms/trees/tree.js";
import type { Ensemble } from "../../algorithms/trees/tree-scorer.js";
import { treeText } from "../../algorithms/trees/tree-text.js";
import type { Model } from "../../base/model.js";
import { metadataLine } from "../../saving/metadata.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { NODE_COLUMNS, nodeRows, treeFromRows } from "./saved-trees.js";

// What the tree models share, whether they predict a number or a class.

/** `classCount` is 0 for regression trees, which boosting uses for classes too. */
export async function restoreTree(saved: SavedStage, classCount: number): Promise<Ensemble> {
  const featureCount = saved.field("numFeatures");
  return {
    trees: [treeFromRows(await saved.table("data"), featureCount, classCount)],
    weights: [1],
    featureCount,
    classCount,
  };
}

export async function restoreEnsemble(saved: SavedStage, classCount: number): Promise<Ensemble> {
  const featureCount = saved.field("numFeatures");
  const treeCount = saved.field("numTrees");
  // Its columns' names differ between versions of Spark, but not their order.
  const treeRows = (await saved.table("treesMetadata")).sort((a, b) => a.get(0) - b.get(0));
  const weights = treeRows.map((row) => row.get(2));
  if (weights.length !== treeCount || !weights.every(Number.isFinite)) {
    throw new KindlabError("INVALID_ARGUMENT", "the weights of its trees are missing.");
  }
  const byTree = weights.map((): Row[] => []);
  for (const { treeID, nodeData } of await saved.table("data")) byTree[treeID].push(nodeData);
  return {
    trees: byTree.map((rows) => treeFromRows(rows, featureCount, classCount)),
    weights,
    featureCount,
    classCount,
  };
}

function sizesOf({ featureCount, classCount }: Ensemble): Record<string, number> {
  return classCount > 0 ? { numFeatures: featureCount, numClasses: classCount } : { numFeatures: featureCount };
}

export function savedTree(fitted: Ensemble): SavedContent {
  return { fields: sizesOf(fitted), tables: { data: { schema: NODE_COLUMNS, rows: nodeRows(fitted.trees[0]) } } };
}

export function savedEnsemble(fitted: Ensemble, models: readonly Model[]): SavedContent {
  const { trees, weights } = fitted;
  return {
    fields: { ...sizesOf(fitted), numTrees: trees.length },
    tables: {
      data: {
        schema: `treeID INT NOT NULL, nodeData STRUCT<${NODE_COLUMNS}>`,
        rows: trees.flatMap((tree, i) => nodeRows(tree).map((row) => [i, row])),
      },
      treesMetadata: {
        schema: "_1 INT NOT NULL, _2 STRING, _3 DOUBLE NOT NULL",
        rows: models.map((tree, i) => [i, metadataLine(tree), weights[i]]),
      },
    },
  };
}

/** Each tree as a model of its own, with the parameters that it shares with the ensemble. */
export function treesOf<Tree extends Model>(
  owner: Model<object, Ensemble>,
  Class: new (fitted: Ensemble) => Tree,
): Tree[] {
  return owner.fitted.trees.map((tree) => {
    const model = new Class({ ...owner.fitted, trees: [tree], weights: [1] });
    return model.setParams(Object.fromEntries([...owner.paramMaps.given].filter(([name]) => model.hasParam(name))));
  });
}

export function importanceVector({ trees, featureCount }: Ensemble, isEachTreeEqual: boolean): SparseVector {
  const values = importancesOf(trees, featureCount, isEachTreeEqual);
  const used = [...values.keys()].filter((i) => values[i] !== 0);
  return new SparseVector(
    values.length,
    used,
    used.map((i) => values[i]),
  );
}

export const totalNodes = ({ trees }: Ensemble): number => trees.reduce((sum, tree) => sum + nodeCount(tree), 0);

export function ensembleText({ trees, weights }: Ensemble): string {
  return trees.map((tree, i) => `  Tree ${i} (weight ${formatDouble(weights[i])}):\n${treeText(tree, 4)}`).join("");
}
