import type { Split } from "./best-split.js";
import { COUNT, SQUARES, WEIGHT } from "./criteria.js";

/** Smaller nodes are summed row by row, since equal gains are common there and Spark's last digits decide them. */
const LEAST_ROWS = 20_000;
/** A child with less of its parent's sums than this would lose too many digits in a subtraction. */
const LEAST_SHARE = 1 / 64;

/**
 * The histograms of a split's left and right rows, if they can be had cheaply: `count` makes those of the smaller side,
 * and the larger's are what is left of the parent's. Otherwise it gives none.
 */
export function childHistograms(
  parent: readonly Float64Array[],
  { left, right }: Split,
  count: (isLeft: boolean) => Float64Array[],
): Float64Array[][] {
  const isLeftSmaller = left[COUNT] <= right[COUNT];
  const larger = isLeftSmaller ? right : left;
  const keepsDigits = [WEIGHT, SQUARES].every((part) => larger[part] >= LEAST_SHARE * (left[part] + right[part]));
  if (larger[COUNT] < LEAST_ROWS || !keepsDigits) return [];
  const counted = count(isLeftSmaller);
  const rest = parent.map((whole, i) => difference(whole, counted[i], left.length));
  return isLeftSmaller ? [counted, rest] : [rest, counted];
}

function difference(whole: Float64Array, part: Float64Array, width: number): Float64Array {
  const rest = new Float64Array(whole.length);
  for (let bin = 0; bin < rest.length; bin += width) {
    // A bin with no rows must hold exact zeros, and not what rounding leaves.
    if (whole[bin + COUNT] === part[bin + COUNT]) continue;
    for (let at = bin; at < bin + width; at++) rest[at] = whole[at] - part[at];
  }
  return rest;
}
