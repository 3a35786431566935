import { impurity } from "./tree.js";

/** The totals of some rows: weight, labels, squared labels, and number. A histogram holds these four for each bin. */
export type Totals = [weight: number, sum: number, squares: number, count: number];

export interface SplitLimits {
  readonly minInstancesPerNode: number;
  readonly minWeightPerNode: number;
  readonly minInfoGain: number;
}

export interface Split {
  readonly gain: number;
  readonly leftBins: readonly number[];
  readonly left: Totals;
  readonly right: Totals;
}

/**
 * The best cut of one feature's histogram, if any gains more than `toBeat`. Equal gains are common in small nodes, so
 * every sum is made in Spark's order, and the first of equals wins.
 */
export function bestSplit(
  histogram: Float64Array,
  isCategorical: boolean,
  parentImpurity: number,
  toBeat: number,
  limits: SplitLimits,
): Split | undefined {
  const order = Array.from({ length: histogram.length / 4 }, (_, bin) => bin);
  if (isCategorical) {
    // For a regression, the best set of categories is a run of them in the order of their mean label.
    const means = order.map((bin) =>
      histogram[4 * bin] === 0 ? Number.MAX_VALUE : histogram[4 * bin + 1] / histogram[4 * bin],
    );
    order.sort((a, b) => means[a] - means[b]);
  }
  const running = new Float64Array(histogram.length);
  for (let i = 0; i < order.length; i++) {
    for (let part = 0; part < 4; part++)
      running[4 * i + part] = histogram[4 * order[i] + part] + (i > 0 ? running[4 * i - 4 + part] : 0);
  }

  const all = running.length - 4;
  let [best, bestGain] = [-1, toBeat];
  for (let at = 0; at < all; at += 4) {
    const leftWeight = running[at];
    const rightWeight = running[all] - leftWeight;
    if (Math.min(running[at + 3], running[all + 3] - running[at + 3]) < limits.minInstancesPerNode) continue;
    if (Math.min(leftWeight, rightWeight) < limits.minWeightPerNode) continue;
    const weight = leftWeight + rightWeight;
    const gain =
      parentImpurity -
      (leftWeight / weight) * impurity(leftWeight, running[at + 1], running[at + 2]) -
      (rightWeight / weight) *
        impurity(rightWeight, running[all + 1] - running[at + 1], running[all + 2] - running[at + 2]);
    if (gain >= limits.minInfoGain && gain > bestGain) [best, bestGain] = [at, gain];
  }
  if (best < 0) return undefined;
  const left = [...running.subarray(best, best + 4)] as Totals;
  const right = left.map((value, part) => running[all + part] - value) as Totals;
  return { gain: bestGain, leftBins: order.slice(0, best / 4 + 1), left, right };
}
