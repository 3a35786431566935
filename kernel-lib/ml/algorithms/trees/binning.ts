import type { TrainingSet } from "../../data/read-training.js";
import { Random } from "../../numerics/random.js";

/** A feature as small whole numbers: the index of a category, or of the range between two thresholds. */
export interface BinnedFeature {
  readonly bins: Uint8Array | Uint16Array;
  readonly binCount: number;
  /** Bin `i` holds the values up to and including threshold `i`. Absent for categories. */
  readonly thresholds?: Float64Array;
}

/** What trees are grown from. All its large arrays are shared memory. */
export interface BinnedSet {
  readonly features: readonly BinnedFeature[];
  readonly labels: Float64Array;
  readonly weights?: Float64Array;
}

export const MAX_BINS = 2 ** 16;
/** Up to so many bins, a row's bin takes one byte, and otherwise two. */
export const MAX_BYTE_BINS = 2 ** 8;
const LEAST_SAMPLE = 10_000;
/** Trees use the streams from 0 up. */
const SAMPLE_STREAM = -1;

/** `arities` holds each feature's number of categories, or 0. */
export function binFeatures(
  data: TrainingSet,
  arities: readonly number[],
  maxBins: number,
  seed: number | bigint,
): BinnedSet {
  const { rowCount, columns, labels, weights } = data;
  const binLimit = Math.min(maxBins, rowCount);
  const sampleSize = Math.max(binLimit ** 2, LEAST_SAMPLE);
  const sample =
    rowCount <= sampleSize ? [...labels.keys()] : new Random(seed, SAMPLE_STREAM).choose(sampleSize, rowCount);

  const features = columns.map((values, i): BinnedFeature => {
    const thresholds = arities[i] ? undefined : findThresholds(values, weights, sample, binLimit - 1);
    const binCount = thresholds ? thresholds.length + 1 : arities[i];
    const bins =
      binCount <= MAX_BYTE_BINS
        ? new Uint8Array(new SharedArrayBuffer(rowCount))
        : new Uint16Array(new SharedArrayBuffer(2 * rowCount));
    if (thresholds) assignBins(values, thresholds, bins);
    else bins.set(values);
    return { bins, binCount, thresholds };
  });
  return { features, labels, weights };
}

/** Spark's thresholds: every midpoint if there are few enough, and otherwise those nearest to equal steps of weight. */
function findThresholds(
  values: Float64Array,
  weights: Float64Array | undefined,
  sample: readonly number[],
  most: number,
): Float64Array {
  const weightOf = new Map<number, number>();
  let total = 0;
  for (const row of sample) {
    const weight = weights ? weights[row] : 1;
    weightOf.set(values[row], (weightOf.get(values[row]) ?? 0) + weight);
    total += weight;
  }
  const sorted = Float64Array.from(weightOf.keys()).sort();
  const takesAll = sorted.length - 1 <= most;
  const stride = total / (most + 1);
  const thresholds: number[] = [];
  let before = 0;
  let target = stride;
  for (let i = 1; i < sorted.length; i++) {
    before += weightOf.get(sorted[i - 1]) as number;
    const after = before + (weightOf.get(sorted[i]) as number);
    if (takesAll || Math.abs(before - target) < Math.abs(after - target)) {
      thresholds.push((sorted[i - 1] + sorted[i]) / 2);
      target += stride;
    }
  }
  return new Float64Array(thresholds);
}

function assignBins(values: Float64Array, thresholds: Float64Array, bins: Uint8Array | Uint16Array): void {
  for (let row = 0; row < values.length; row++) {
    if (row > 0 && values[row] === values[row - 1]) {
      bins[row] = bins[row - 1];
      continue;
    }
    let low = 0;
    let high = thresholds.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      // Without a branch, which would be mispredicted half the time.
      const isAbove = 0 - +(values[row] > thresholds[middle]);
      low += (middle + 1 - low) & isAbove;
      high = middle + ((high - middle) & isAbove);
    }
    bins[row] = low;
  }
}
