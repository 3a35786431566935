import type { VectorColumn } from "../../plan/column-batch.js";
import { depthOf, NODE, NODE_SIZE, type Tree } from "./tree.js";
import type { Ensemble } from "./tree-scorer.js";

/** A full tree of this depth has 256 leaves. Deeper ones would be mostly padding. */
const MAX_DEPTH = 8;
/** So many rows stay in the processor's nearest cache while every tree visits them. */
const BLOCK_ROWS = 128;
const MAX_WIDTH = 256;

/**
 * Trees padded to one depth, in heap order, so that a row reaches its leaf by arithmetic alone. A branch would be
 * mispredicted at half of the nodes. A split on categories reads a further column, which is 0 for those that go left.
 */
interface FullTrees {
  readonly depth: number;
  readonly features: Int32Array;
  /** A threshold, or in the last level a weighted prediction. */
  readonly values: Float64Array;
  readonly categories: { feature: number; sides: Uint8Array; otherwise: number }[];
}

function padded({ trees, weights, featureCount }: Ensemble, depth: number): FullTrees {
  const size = 2 << depth;
  const full: FullTrees = {
    depth,
    features: new Int32Array(size * trees.length),
    values: new Float64Array(size * trees.length),
    categories: [],
  };
  const columnOf = new Map<string, number>();
  const place = (tree: Tree, t: number, node: number, at: number): void => {
    const field = (offset: number): number => tree.nodes[node * NODE_SIZE + offset];
    const [feature, arity, left] = [field(NODE.feature), field(NODE.arity), tree.categories.get(node)];
    if (at >= size / 2) {
      full.values[t * size + at] = field(NODE.prediction) * weights[t];
      return;
    }
    if (left && !columnOf.has(`${feature} ${left}`)) {
      const sides = Uint8Array.from({ length: arity }, (_, category) => Number(!left.includes(category)));
      // Spark lists the smaller side, so a category that it never saw goes to the larger.
      columnOf.set(
        `${feature} ${left}`,
        featureCount + full.categories.push({ feature, sides, otherwise: Number(left.length <= arity / 2) }) - 1,
      );
    }
    full.features[t * size + at] = left ? (columnOf.get(`${feature} ${left}`) as number) : Math.max(feature, 0);
    full.values[t * size + at] = left ? 0.5 : field(NODE.threshold);
    place(tree, t, feature < 0 ? node : node + 1, 2 * at);
    place(tree, t, feature < 0 ? node : field(NODE.right), 2 * at + 1);
  };
  for (const [t, tree] of trees.entries()) place(tree, t, 0, 1);
  return full;
}

/** Adds each tree's prediction for a block of rows. Four rows go down together, so that each hides the others' waits. */
function addPredictions(
  { depth, features, values }: FullTrees,
  block: Float64Array,
  width: number,
  count: number,
  sums: Float64Array,
): void {
  for (let root = 0; root < values.length; root += 2 << depth) {
    for (let row = 0; row < count; row += 4) {
      const start = row * width;
      let a = 1;
      let b = 1;
      let c = 1;
      let d = 1;
      for (let level = 0; level < depth; level++) {
        a = 2 * a + 1 - +(block[start + features[root + a]] <= values[root + a]);
        b = 2 * b + 1 - +(block[start + width + features[root + b]] <= values[root + b]);
        c = 2 * c + 1 - +(block[start + 2 * width + features[root + c]] <= values[root + c]);
        d = 2 * d + 1 - +(block[start + 3 * width + features[root + d]] <= values[root + d]);
      }
      sums[row] += values[root + a];
      sums[row + 1] += values[root + b];
      sums[row + 2] += values[root + c];
      sums[row + 3] += values[root + d];
    }
  }
}

const paddedTrees = new WeakMap<Ensemble, FullTrees>();

/** The sum of the trees' predictions for each row, or `undefined` if the trees are too deep or wide for this to pay. */
export function sumTrees(
  ensemble: Ensemble,
  { offsets, indices, values, sparse }: VectorColumn,
): Float64Array | undefined {
  if (!paddedTrees.has(ensemble)) {
    const depth = Math.max(...ensemble.trees.map((tree) => depthOf(tree)));
    if (depth > MAX_DEPTH) return undefined;
    paddedTrees.set(ensemble, padded(ensemble, depth));
  }
  const full = paddedTrees.get(ensemble) as FullTrees;
  const width = ensemble.featureCount + full.categories.length;
  if (width > MAX_WIDTH) return undefined;

  const [block, sums, all] = [
    new Float64Array(BLOCK_ROWS * width),
    new Float64Array(BLOCK_ROWS),
    new Float64Array(sparse.length),
  ];
  for (let first = 0; first < all.length; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, all.length - first);
    block.fill(0);
    for (let row = 0; row < count; row++) {
      for (let at = offsets[first + row], end = offsets[first + row + 1]; at < end; at++)
        block[row * width + indices[at]] = values[at];
    }
    for (const [i, { feature, sides, otherwise }] of full.categories.entries()) {
      for (let start = 0; start < count * width; start += width)
        block[start + ensemble.featureCount + i] = sides[block[start + feature]] ?? otherwise;
    }
    addPredictions(full, block, width, count, sums.fill(0));
    all.set(sums.subarray(0, count), first);
  }
  return all;
}
