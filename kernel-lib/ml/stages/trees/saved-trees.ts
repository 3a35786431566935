import type { Row } from "../../../core/values/row.js";
import { MAX_BINS } from "../../algorithms/trees/binning.js";
import { nodeAt, nodeCount, type Tree } from "../../algorithms/trees/tree.js";
import { sumOf } from "../../numerics/arrays.js";
import { savedValue } from "../../saving/saved-values.js";

/** The columns in which Spark saves a node. */
export const NODE_COLUMNS = `id INT NOT NULL, prediction DOUBLE NOT NULL, impurity DOUBLE NOT NULL, impurityStats ARRAY<DOUBLE>,
  rawCount BIGINT NOT NULL, gain DOUBLE NOT NULL, leftChild INT NOT NULL, rightChild INT NOT NULL,
  split STRUCT<featureIndex: INT, leftCategoriesOrThreshold: ARRAY<DOUBLE>, numCategories: INT>`;

export function nodeRows(tree: Tree): unknown[][] {
  const classCount = tree.classWeights.length / nodeCount(tree);
  return Array.from({ length: nodeCount(tree) }, (_, id) => {
    const node = nodeAt(tree, id);
    const isLeaf = node.feature < 0;
    const stats =
      classCount > 0
        ? tree.classWeights.subarray(id * classCount, (id + 1) * classCount)
        : [node.weight, node.sum, node.squares];
    const leftChild = isLeaf ? -1 : id + 1;
    const categoriesOrThreshold = tree.categories.get(id) ?? [node.threshold];
    const split = [node.feature, isLeaf ? [] : categoriesOrThreshold, node.arity];
    return [id, node.prediction, node.impurity, stats, node.count, node.gain, leftChild, node.right, split];
  });
}

/** A tree from its saved nodes. They are checked, since a wrong child would make scoring loop or read nonsense. */
export function treeFromRows(unordered: readonly Row[], featureCount: number, classCount: number): Tree {
  const rows = unordered.toSorted((a, b) => a.id - b.id);
  savedValue(rows[0], "id", (id) => id === 0);
  const categories = new Map<number, number[]>();
  const nodes = rows.flatMap((row, id) => {
    savedValue(row, "id", (it) => it === id);
    const isLeaf = savedValue(row, "leftChild", (it) => it === -1 || it === id + 1) === -1;
    const right = savedValue<number>(row, "rightChild", (it: number) => isLeaf || (it > id + 1 && it < rows.length));
    const fits = ({ featureIndex, numCategories }: Row): boolean =>
      isLeaf || (featureIndex >= 0 && featureIndex < featureCount && numCategories <= MAX_BINS);
    const { featureIndex, leftCategoriesOrThreshold: values, numCategories } = savedValue<Row>(row, "split", fits);
    if (!isLeaf && numCategories > 0) categories.set(id, values);
    const totals = savedValue<number[]>(row, "impurityStats", (it: number[]) => it.length === (classCount || 3));
    const prediction = savedValue<number>(row, "prediction", Number.isFinite);
    const [weight, sum, squares] = classCount > 0 ? [sumOf(totals), 0, 0] : totals;
    const feature = isLeaf ? -1 : featureIndex;
    const threshold = values[0] ?? 0;
    // In the order of NODE.
    return [
      feature,
      threshold,
      right,
      prediction,
      row.gain,
      weight,
      sum,
      squares,
      row.rawCount,
      numCategories,
      row.impurity,
    ];
  });
  return {
    nodes: new Float64Array(nodes),
    categories,
    classWeights: new Float64Array(classCount > 0 ? rows.flatMap((row) => row.impurityStats) : []),
  };
}
