import type { Scorer } from "../../data/predictions.js";
import { sumTrees } from "./batch-scorer.js";
import { NODE, NODE_SIZE, nodeCount, type Tree } from "./tree.js";

/** Trees whose weighted predictions add up. */
export interface Ensemble {
  readonly trees: readonly Tree[];
  readonly weights: readonly number[];
  readonly featureCount: number;
  /** 0 if the trees predict amounts. */
  readonly classCount: number;
}

/** All the trees laid end to end in small arrays. */
interface Layout {
  /** Each tree's first node. */
  readonly roots: Int32Array;
  /** At a leaf, its weighted prediction. */
  readonly values: Float64Array;
  leafOf(row: Float64Array, root: number): number;
}

const layouts = new WeakMap<Ensemble, Layout>();

/** With `averages`, the sum of the trees' predictions is divided by their number. */
export function treeScorer(ensemble: Ensemble, averages: boolean): Scorer {
  const { roots, values, leafOf } = layoutOf(ensemble);
  const divisor = averages ? roots.length : 1;
  const score = (row: Float64Array): number => {
    let sum = 0;
    for (let t = 0; t < roots.length; t++) sum += values[leafOf(row, roots[t])];
    return sum / divisor;
  };
  const scoreAll: Scorer["scoreAll"] = (vectors) => {
    const sums = sumTrees(ensemble, vectors);
    if (!sums || !averages) return sums;
    for (let row = 0; row < sums.length; row++) sums[row] /= divisor;
    return sums;
  };
  return { size: ensemble.featureCount, score, scoreAll };
}

/** Adds up the classes' weights in the leaves that a row reaches. With `asShares`, each leaf's add up to 1. */
export function classVotes(ensemble: Ensemble, asShares: boolean): (row: Float64Array, votes: Float64Array) => void {
  const { roots, leafOf } = layoutOf(ensemble);
  const { trees, classCount } = ensemble;
  return (row, votes) => {
    votes.fill(0);
    for (let t = 0; t < roots.length; t++) {
      const { nodes, classWeights } = trees[t];
      const leaf = leafOf(row, roots[t]) - roots[t];
      const total = asShares ? nodes[leaf * NODE_SIZE + NODE.weight] || 1 : 1;
      for (let i = 0; i < classCount; i++) votes[i] += classWeights[leaf * classCount + i] / total;
    }
  };
}

function layoutOf(ensemble: Ensemble): Layout {
  const known = layouts.get(ensemble);
  if (known) return known;

  const { trees, weights } = ensemble;
  const total = trees.reduce((sum, tree) => sum + nodeCount(tree), 0);
  const features = new Int32Array(total);
  const rights = new Int32Array(total);
  const roots = new Int32Array(trees.length);
  /** A threshold, or at a leaf its weighted prediction. */
  const values = new Float64Array(total);
  /** Where a category node's table starts in `tables`, or 0: its arity, its side for any other value, then each category's. */
  const tableAt = new Int32Array(total);
  const tables = [0];

  let first = 0;
  for (const [t, tree] of trees.entries()) {
    roots[t] = first;
    for (let i = 0; i < nodeCount(tree); i++) {
      const field = (offset: number): number => tree.nodes[i * NODE_SIZE + offset];
      features[first + i] = field(NODE.feature);
      rights[first + i] = first + field(NODE.right);
      values[first + i] = field(NODE.feature) < 0 ? field(NODE.prediction) * weights[t] : field(NODE.threshold);
      const left = tree.categories.get(i);
      if (!left) continue;
      const arity = field(NODE.arity);
      tableAt[first + i] = tables.length;
      // Spark lists the smaller side, so a category that it never saw goes to the larger.
      tables.push(arity, Number(left.length > arity / 2));
      const sides = new Set(left);
      for (let category = 0; category < arity; category++) tables.push(Number(sides.has(category)));
    }
    first += nodeCount(tree);
  }

  const table = new Int32Array(tables);
  const leafOf = (row: Float64Array, root: number): number => {
    let node = root;
    while (features[node] >= 0) {
      const value = row[features[node]];
      const at = tableAt[node];
      const goesLeft = at === 0 ? value <= values[node] : categoryGoesLeft(table, at, value);
      node = goesLeft ? node + 1 : rights[node];
    }
    return node;
  };
  layouts.set(ensemble, { roots, values, leafOf });
  return { roots, values, leafOf };
}

function categoryGoesLeft(table: Int32Array, at: number, value: number): boolean {
  const isKnown = value === (value | 0) && value >= 0 && value < table[at];
  return table[isKnown ? at + 2 + value : at + 1] === 1;
}
