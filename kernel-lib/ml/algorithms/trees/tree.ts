/** The fields of a node, in the order in which a tree's array holds them. */
export const NODE = {
  /** -1 for a leaf. */
  feature: 0,
  threshold: 1,
  /** The index of the right child. The left child is always the next node. */
  right: 2,
  prediction: 3,
  gain: 4,
  /** The four totals of the node's rows: their weight, labels, squared labels, and number. */
  weight: 5,
  sum: 6,
  squares: 7,
  count: 8,
  /** How many categories the feature has, or -1 for a threshold. */
  arity: 9,
  impurity: 10,
} as const;

export const NODE_SIZE = 11;

/** One tree, as flat numbers, so that a deep forest is small and passes quickly between threads. */
export interface Tree {
  /** The nodes in preorder, which is also how Spark numbers them. */
  readonly nodes: Float64Array;
  /** The categories that go left, by the index of each node that splits on them. */
  readonly categories: ReadonlyMap<number, readonly number[]>;
  /** For each node in turn, the weight of each class. Empty for a regression. */
  readonly classWeights: Float64Array;
}

export const nodeCount = ({ nodes }: Tree): number => nodes.length / NODE_SIZE;

/** A node's fields by name. */
export function nodeAt({ nodes }: Tree, index: number): Record<keyof typeof NODE, number> {
  return Object.fromEntries(
    Object.entries(NODE).map(([name, offset]) => [name, nodes[index * NODE_SIZE + offset]]),
  ) as Record<keyof typeof NODE, number>;
}

export function depthOf(tree: Tree, index = 0): number {
  const { nodes } = tree;
  if (nodes[index * NODE_SIZE + NODE.feature] < 0) return 0;
  return 1 + Math.max(depthOf(tree, index + 1), depthOf(tree, nodes[index * NODE_SIZE + NODE.right]));
}

/** Each feature's share of the error that the splits remove. A forest gives each of its trees an equal say. */
export function importancesOf(trees: readonly Tree[], featureCount: number, isEachTreeEqual: boolean): number[] {
  const normalized = (values: number[]): number[] => {
    const total = values.reduce((sum, value) => sum + value, 0);
    return total === 0 ? values : values.map((value) => value / total);
  };
  const totals = new Array<number>(featureCount).fill(0);
  for (const { nodes } of trees) {
    const gains = totals.map(() => 0);
    for (let at = 0; at < nodes.length; at += NODE_SIZE) {
      if (nodes[at + NODE.feature] >= 0) {
        gains[nodes[at + NODE.feature]] += nodes[at + NODE.gain] * nodes[at + NODE.weight];
      }
    }
    for (const [i, gain] of (isEachTreeEqual ? normalized(gains) : gains).entries()) totals[i] += gain;
  }
  return normalized(totals);
}
