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

interface FeatureSplit {
  readonly feature: number;
  readonly split: Split;
}

/** Grows one tree, depth first, from histograms of its nodes' rows. */
export function growTree(
  features: readonly BinnedFeature[],
  bag: RowBag,
  settings: TreeSettings,
  random: Random,
): GrownTree {
  const { maxDepth, featuresPerNode } = settings;
  const nodes: number[] = [];
  const classWeights: number[] = [];
  const leftBins = new Map<number, readonly number[]>();
  const middles = new Map<number, number>();

  const seesAll = featuresPerNode >= features.length;
  const drawCandidates = (): number[] => {
    const drawn = seesAll ? [...features.keys()] : random.choose(featuresPerNode, features.length);
    return drawn.filter((index) => features[index].binCount > 1);
  };

  const chooseSplit = (
    candidates: number[],
    histograms: Float64Array[],
    impurity: number,
  ): FeatureSplit | undefined => {
    let best: FeatureSplit | undefined;
    for (const [i, feature] of candidates.entries()) {
      const isCategorical = !features[feature].thresholds;
      const split = bestSplit(histograms[i], isCategorical, impurity, best?.split.gain ?? 0, settings);
      if (split) best = { feature, split };
    }
    return best;
  };

  const grow = (start: number, end: number, totals: Totals, depth: number, known?: Float64Array[]): void => {
    const at = nodes.length;
    const impurity = impurityOf(settings.impurity, totals);
    // It is a leaf, with its fields in the order of NODE, until its split is known to stay.
    nodes.push(-1, 0, -1, predictionOf(totals), -1, ...totals.slice(0, CLASSES), -1, impurity);
    classWeights.push(...totals.slice(CLASSES));
    if (depth >= maxDepth || !(Math.abs(impurity) >= Number.EPSILON)) return;
    const candidates = drawCandidates();
    const histograms = known ?? bag.histograms(candidates, start, end);
    const chosen = chooseSplit(candidates, histograms, impurity);
    if (!chosen) return;

    const { feature, split } = chosen;
    const { thresholds, binCount } = features[feature];
    // Leaves never look at their rows, so the last level is not partitioned.
    const childrenMaySplit = depth + 1 < maxDepth;
    const middle = childrenMaySplit ? bag.partition(feature, split.leftBins, start, end) : start;
    const countSide = (isLeft: boolean): Float64Array[] =>
      isLeft ? bag.histograms(candidates, start, middle) : bag.histograms(candidates, middle, end);
    const [ofLeft, ofRight] = seesAll && childrenMaySplit ? childHistograms(histograms, split, countSide) : [];
    grow(start, middle, split.left, depth + 1, ofLeft);
    const right = nodes.length;
    grow(middle, end, split.right, depth + 1, ofRight);

    // As Spark does, prune a split whose two leaves predict the same.
    const areTwinLeaves =
      nodes.length === at + 3 * NODE_SIZE && nodes[at + NODE_SIZE + NODE.prediction] === nodes[right + NODE.prediction];
    if (areTwinLeaves) {
      nodes[at + NODE.prediction] = nodes[right + NODE.prediction];
      nodes.length = at + NODE_SIZE;
      classWeights.length -= 2 * settings.classCount;
      return;
    }
    nodes[at + NODE.feature] = feature;
    nodes[at + NODE.right] = right / NODE_SIZE;
    nodes[at + NODE.gain] = split.gain;
    if (thresholds) nodes[at + NODE.threshold] = thresholds[split.leftBins.length - 1];
    else nodes[at + NODE.arity] = binCount;
    if (childrenMaySplit) middles.set(at / NODE_SIZE, middle);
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
