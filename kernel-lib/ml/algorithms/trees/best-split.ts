import { CLASSES, COUNT, type Impurity, impurityOf, SUM, type Totals, WEIGHT } from "./criteria.js";

export interface SplitRules {
  readonly impurity: Impurity;
  /** 0 for a regression. */
  readonly classCount: number;
  /** With more than two classes, every set of categories is tried for a feature that has no more than this. */
  readonly mostUnordered: number;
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
  rules: SplitRules,
): Split | undefined {
  const width = CLASSES + rules.classCount;
  const order = Array.from({ length: histogram.length / width }, (_, bin) => bin);
  const isUnordered = isCategorical && rules.classCount > 2 && order.length <= rules.mostUnordered;
  if (isCategorical && !isUnordered) {
    const ranks = order.map((bin) => rankOf(histogram.subarray(bin * width, (bin + 1) * width), rules));
    order.sort((a, b) => ranks[a] - ranks[b]);
  }
  const all = new Float64Array(width);
  const left = new Float64Array(width);
  const right = new Float64Array(width);
  const add = (to: Float64Array, bin: number): void => {
    for (let part = 0; part < width; part++) to[part] += histogram[bin * width + part];
  };
  for (const bin of order) add(all, bin);
  // The bins that go left: a subset, as the bits of its number, or else a run from the start of the order.
  const binsOf = (cut: number): number[] =>
    isUnordered ? order.filter((bin) => ((cut + 1) >> bin) & 1) : order.slice(0, cut + 1);

  const cutCount = (isUnordered ? 2 ** (order.length - 1) : order.length) - 1;
  let best: Split | undefined;
  let gainToBeat = toBeat;
  for (let cut = 0; cut < cutCount; cut++) {
    if (isUnordered) {
      left.fill(0);
      for (const bin of binsOf(cut)) add(left, bin);
    } else {
      add(left, order[cut]);
    }
    for (let part = 0; part < width; part++) right[part] = all[part] - left[part];
    if (Math.min(left[COUNT], right[COUNT]) < rules.minInstancesPerNode) continue;
    if (Math.min(left[WEIGHT], right[WEIGHT]) < rules.minWeightPerNode) continue;
    const weight = left[WEIGHT] + right[WEIGHT];
    const gain =
      parentImpurity -
      (left[WEIGHT] / weight) * impurityOf(rules.impurity, left) -
      (right[WEIGHT] / weight) * impurityOf(rules.impurity, right);
    if (!(gain >= rules.minInfoGain && gain > gainToBeat)) continue;
    best = { gain, leftBins: binsOf(cut), left: [...left], right: [...right] };
    gainToBeat = gain;
  }
  return best;
}

/** The order in which Spark lines up categories, so that it need only try runs of them. */
function rankOf(totals: Float64Array, { classCount, impurity }: SplitRules): number {
  if (totals[WEIGHT] === 0) return Number.MAX_VALUE;
  if (classCount > 2) return impurityOf(impurity, totals);
  return classCount === 0 ? totals[SUM] / totals[WEIGHT] : (totals[CLASSES + 1] ?? 0);
}
