import type { Random } from "../../numerics/random.js";
import { bestSplit, type Split, type SplitRules } from "./best-split.js";
import type { BinnedFeature } from "./binning.js";
import { childHistograms } from "./child-histograms.js";
import { CLASSES, impurityOf, predictionOf, type Totals } from "./criteria.js";
import type { RowBag } from "./row-bag.js";
import { NODE, NODE_SIZE, type Tree } from "./tree.js";

export interface TreeSettings extends SplitRules {
  readonly maxDepth: number;
  /** How many features each node may choose from. */
  readonly featuresPerNode: number;
}

/** A tree, and for each node that splits, the bins that go left. */
export interface GrownTree extends Tree {
  readonly leftBins: ReadonlyMap<number, readonly number[]>;
  /** Where the right rows start in the bag, for each node whose rows were partitioned. */
  readonly middles: ReadonlyMap<number, number>;
}

/** Grows one tree, depth first, from histograms of its nodes' rows. */
export function growTree(
  features: readonly BinnedFeature[],
  bag: RowBag,
  settings: TreeSettings,
  random: Random,
): GrownTree {
  const { maxDepth, featuresPerNode } = settings;
  const [nodes, classWeights]: number[][] = [[], []];
  const leftBins = new Map<number, readonly number[]>();
  const middles = new Map<number, number>();

  const seesAll = featuresPerNode >= features.length;
  const drawCandidates = (): number[] =>
    (seesAll ? [...features.keys()] : random.choose(featuresPerNode, features.length)).filter(
      (index) => features[index].binCount > 1,
    );

  const chooseSplit = (
    candidates: number[],
    histograms: Float64Array[],
    spread: number,
  ): [number, Split] | undefined => {
    let best: [number, Split] | undefined;
    for (const [i, index] of candidates.entries()) {
      const split = bestSplit(histograms[i], !features[index].thresholds, spread, best?.[1].gain ?? 0, settings);
      if (split) best = [index, split];
    }
    return best;
  };

  const grow = (start: number, end: number, totals: Totals, depth: number, known?: Float64Array[]): void => {
    const at = nodes.length;
    const spread = impurityOf(settings.impurity, totals);
    nodes.push(-1, 0, -1, predictionOf(totals), -1, ...totals.slice(0, CLASSES), -1, spread);
    classWeights.push(...totals.slice(CLASSES));
    if (depth >= maxDepth || !(Math.abs(spread) >= Number.EPSILON)) return;
    const candidates = drawCandidates();
    const histograms = known ?? bag.histograms(candidates, start, end);
    const chosen = chooseSplit(candidates, histograms, spread);
    if (!chosen) return;

    const [index, split] = chosen;
    const { thresholds, binCount } = features[index];
    // Leaves never look at their rows, so the last level is not partitioned.
    const middle = depth + 1 < maxDepth ? bag.partition(index, split.leftBins, start, end) : start;
    const [ofLeft, ofRight] =
      seesAll && depth + 1 < maxDepth
        ? childHistograms(histograms, split, (isLeft) =>
            isLeft ? bag.histograms(candidates, start, middle) : bag.histograms(candidates, middle, end),
          )
        : [];
    grow(start, middle, split.left, depth + 1, ofLeft);
    const right = nodes.length;
    grow(middle, end, split.right, depth + 1, ofRight);

    const areTwinLeaves =
      nodes.length === at + 3 * NODE_SIZE && nodes[at + NODE_SIZE + NODE.prediction] === nodes[right + NODE.prediction];
    if (areTwinLeaves) {
      nodes[at + NODE.prediction] = nodes[right + NODE.prediction];
      nodes.length = at + NODE_SIZE;
      classWeights.length -= 2 * settings.classCount;
      return;
    }
    nodes[at + NODE.feature] = index;
    nodes[at + NODE.right] = right / NODE_SIZE;
    nodes[at + NODE.gain] = split.gain;
    if (thresholds) nodes[at + NODE.threshold] = thresholds[split.leftBins.length - 1];
    else nodes[at + NODE.arity] = binCount;
    if (depth + 1 < maxDepth) middles.set(at / NODE_SIZE, middle);
    leftBins.set(
      at / NODE_SIZE,
      split.leftBins.toSorted((a, b) => a - b),
    );
  };

  grow(0, bag.length, bag.totals(), 0);
  const categories = new Map([...leftBins].filter(([node]) => nodes[node * NODE_SIZE + NODE.arity] > 0));
  return {
    nodes: new Float64Array(nodes),
    categories,
    classWeights: new Float64Array(classWeights),
    leftBins,
    middles,
  };
}
