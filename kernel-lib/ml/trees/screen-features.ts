import { bestSplit, type SplitRules } from "./best-split.js";
import type { BinnedFeature } from "./binning.js";
import { SQUARES, type Totals, WEIGHT } from "./criteria.js";

/** Far more than rounding can move a gain, as a share of the mean squared label. */
const DOUBT = 1e-7;

/**
 * The features that could give a node's best split, from their rough histograms. Only those are then summed in Spark's
 * order, so the tree is the one that summing them all would give.
 */
export function contenders(
  features: readonly BinnedFeature[],
  rough: readonly Float64Array[],
  totals: Totals,
  impurity: number,
  rules: SplitRules,
): number[] {
  const gains = features.map(({ binCount, thresholds }, i) => {
    const histogram = new Float64Array(4 * binCount);
    for (let bin = 0; bin < binCount; bin++)
      histogram.set([rough[i][2 * bin], rough[i][2 * bin] && rough[i][2 * bin + 1], 0, rough[i][2 * bin]], 4 * bin);
    // A gain does not depend on which side the squares are on.
    histogram[4 * Math.max(0, rough[i].findIndex((value, at) => at % 2 === 0 && value > 0) / 2) + SQUARES] =
      totals[SQUARES];
    return bestSplit(histogram, !thresholds, impurity, 0, { ...rules, minInfoGain: 0 })?.gain ?? 0;
  });
  const least = Math.max(...gains) - (DOUBT * totals[SQUARES]) / totals[WEIGHT];
  return [...features.keys()].filter((i) => !(gains[i] < least));
}

/** A node's rough histograms, from its parent's and its sibling's. */
export function remainder(parent: readonly Float64Array[], sibling: readonly Float64Array[]): Float64Array[] {
  return parent.map((histogram, i) => histogram.map((value, at) => value - sibling[i][at]));
}
