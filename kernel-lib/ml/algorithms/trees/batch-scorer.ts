import type { VectorColumn } from "../../../core/plan/column-batch.js";
import { copyBySlot } from "../../data/vector-rows.js";
import { get, type Kernel, kernel, params, repeat, reserve, whileBelow } from "../../numerics/web-assembly.js";
import { depthOf, NODE, NODE_SIZE } from "./tree.js";
import type { Ensemble } from "./tree-scorer.js";

/** A full tree of this depth has 256 leaves. Deeper ones would be mostly padding. */
const MAX_DEPTH = 8;
/** So many rows stay in the processor's nearest cache while every tree visits them. */
const BLOCK_ROWS = 256;
/** So many go down a tree together, so that each hides the others' waits. */
const ABREAST = 8;
const MAX_WIDTH = 256;
const NODE_BYTES = 16;

/**
 * Trees padded to one depth, in heap order, so that a row reaches its leaf by arithmetic alone. A branch would be
 * mispredicted at half of the nodes. A split on categories reads a further column, which is 0 for those that go left.
 */
interface FullTrees {
  readonly depth: number;
  /** For each node a threshold, or in the last level a weighted prediction, and then where its column is in a block. */
  readonly nodes: Uint8Array;
  readonly categories: { feature: number; sides: Uint8Array; otherwise: number }[];
}

function padded({ trees, weights, featureCount }: Ensemble, depth: number): FullTrees {
  const size = 2 << depth;
  const full: FullTrees = { depth, nodes: new Uint8Array(NODE_BYTES * size * trees.length), categories: [] };
  const view = new DataView(full.nodes.buffer);
  const columnOf = new Map<string, number>();
  const sidesColumn = (feature: number, arity: number, left: readonly number[]): number => {
    const key = `${feature} ${left}`;
    if (!columnOf.has(key)) {
      const sides = Uint8Array.from({ length: arity }, (_, category) => Number(!left.includes(category)));
      // Spark lists the smaller side, so a category that it never saw goes to the larger.
      const otherwise = Number(left.length <= arity / 2);
      columnOf.set(key, featureCount + full.categories.length);
      full.categories.push({ feature, sides, otherwise });
    }
    return columnOf.get(key) as number;
  };
  const place = (treeIndex: number, node: number, heapIndex: number): void => {
    const tree = trees[treeIndex];
    const field = (offset: number): number => tree.nodes[node * NODE_SIZE + offset];
    const offset = NODE_BYTES * (treeIndex * size + heapIndex);
    if (heapIndex >= size / 2) {
      view.setFloat64(offset, field(NODE.prediction) * weights[treeIndex], true);
      return;
    }
    const feature = field(NODE.feature);
    const left = tree.categories.get(node);
    const column = left ? sidesColumn(feature, field(NODE.arity), left) : Math.max(feature, 0);
    view.setFloat64(offset, left ? 0.5 : field(NODE.threshold), true);
    view.setInt32(offset + 8, 8 * BLOCK_ROWS * column, true);
    // A leaf above the last level is repeated on both sides.
    const isLeaf = feature < 0;
    place(treeIndex, isLeaf ? node : node + 1, 2 * heapIndex);
    place(treeIndex, isLeaf ? node : field(NODE.right), 2 * heapIndex + 1);
  };
  for (const treeIndex of trees.keys()) place(treeIndex, 0, 1);
  return full;
}

/** `(tree, end, rowsEnd, sums)` adds each tree's prediction for the rows of the block at address 0. */
function scoreKernel(depth: number): Kernel {
  // A node's address is twice its parent's less the tree's, and one node further if it is on the right.
  const descend = (i: number): string => {
    const node = get(`node${i}`);
    const value = `(f64.load offset=${8 * i} (i32.add ${get("row")} (i32.load offset=8 ${node})))`;
    return `(local.set $node${i} (i32.sub (i32.add (i32.add ${node} ${node}) ${get("toRight")})
      (i32.shl (f64.le ${value} (f64.load ${node})) (i32.const 4))))`;
  };
  const sum = `(i32.add ${get("sums")} ${get("row")})`;
  return kernel(
    `score ${depth}`,
    () => `${params("tree", "end", "rowsEnd", "sums")}
    (local $row i32) (local $toRight i32) ${repeat(ABREAST, (i) => `(local $node${i} i32)`)}
    ${whileBelow(
      "tree",
      "end",
      NODE_BYTES * (2 << depth),
      `
      (local.set $row (i32.const 0))
      (local.set $toRight (i32.sub (i32.const ${NODE_BYTES}) ${get("tree")}))
      ${whileBelow(
        "row",
        "rowsEnd",
        8 * ABREAST,
        `
        ${repeat(ABREAST, (i) => `(local.set $node${i} (i32.add ${get("tree")} (i32.const ${NODE_BYTES})))`)}
        ${repeat(depth, () => repeat(ABREAST, descend))}
        ${repeat(ABREAST, (i) => `(f64.store offset=${8 * i} ${sum} (f64.add (f64.load offset=${8 * i} ${sum}) (f64.load ${get(`node${i}`)})))`)}`,
      )}`,
    )}`,
  );
}

const paddedTrees = new WeakMap<Ensemble, FullTrees>();

/** The sum of the trees' predictions for each row, or `undefined` if the rows are too few, or the trees too large, for this to pay. */
export function sumTrees(ensemble: Ensemble, vectors: VectorColumn): Float64Array | undefined {
  const { length } = vectors.slots?.[0] ?? vectors.sizes;
  if (length < BLOCK_ROWS) return undefined;
  if (!paddedTrees.has(ensemble)) {
    const depth = Math.max(...ensemble.trees.map((tree) => depthOf(tree)));
    if (depth > MAX_DEPTH) return undefined;
    paddedTrees.set(ensemble, padded(ensemble, depth));
  }
  const full = paddedTrees.get(ensemble) as FullTrees;
  const width = ensemble.featureCount + full.categories.length;
  if (width > MAX_WIDTH) return undefined;

  const { buffer, addresses } = reserve([8 * BLOCK_ROWS * width, 8 * BLOCK_ROWS, full.nodes.length]);
  const [, sumsAt, treesAt] = addresses;
  new Uint8Array(buffer, treesAt).set(full.nodes);
  const block = new Float64Array(buffer, 0, BLOCK_ROWS * width);
  const sums = new Float64Array(buffer, sumsAt, BLOCK_ROWS);
  const columns = Array.from({ length: width }, (_, i) => block.subarray(i * BLOCK_ROWS, (i + 1) * BLOCK_ROWS));
  const score = scoreKernel(full.depth);
  const all = new Float64Array(length);
  for (let first = 0; first < length; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, length - first);
    if (!vectors.slots) block.fill(0);
    copyBySlot(vectors, first, count, columns, 0);
    for (const [i, { feature, sides, otherwise }] of full.categories.entries()) {
      const from = columns[feature];
      const to = columns[ensemble.featureCount + i];
      for (let row = 0; row < count; row++) to[row] = sides[from[row]] ?? otherwise;
    }
    sums.fill(0);
    score(treesAt, treesAt + full.nodes.length, 8 * count, sumsAt);
    all.set(sums.subarray(0, count), first);
  }
  return all;
}
