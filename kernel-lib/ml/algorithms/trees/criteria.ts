import { indexOfLargest } from "../../numerics/arrays.js";

/**
 * The totals of some rows: their weight, labels, squared labels and number, and for a classification then each class's
 * weight. A histogram holds these for each bin, one after another.
 */
export type Totals = readonly number[];

export const WEIGHT = 0;
export const SUM = 1;
export const SQUARES = 2;
export const COUNT = 3;
export const CLASSES = 4;

export type Impurity = "variance" | "gini" | "entropy";

/** How mixed the labels with these totals are. Each sum is in Spark's order, which decides between equal splits. */
export function impurityOf(kind: Impurity, totals: ArrayLike<number>): number {
  const weight = totals[WEIGHT];
  if (weight === 0) return 0;
  if (kind === "variance") return (totals[SQUARES] - (totals[SUM] * totals[SUM]) / weight) / weight;
  let impurity = kind === "gini" ? 1 : 0;
  for (let i = CLASSES; i < totals.length; i++) {
    const share = totals[i] / weight;
    if (share > 0) impurity -= share * (kind === "gini" ? share : Math.log(share) / Math.LN2);
  }
  return impurity;
}

/** The mean label, or the first of the heaviest classes. */
export function predictionOf(totals: Totals): number {
  if (totals[WEIGHT] === 0) return 0;
  return totals.length === CLASSES ? totals[SUM] / totals[WEIGHT] : indexOfLargest(totals.slice(CLASSES));
}
