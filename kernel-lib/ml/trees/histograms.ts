import type { BinnedFeature } from "./binning.js";

// The inner loops of a regression tree. Neighbouring rows tend to share a bin, and then each addition waits for the one
// before, so several features are counted in one pass.

/** A run of a bag's rows. `weights` are by row, and the others by place in the bag. */
export interface Run {
  readonly rows: Int32Array;
  readonly labels: Float64Array;
  readonly counts: Uint8Array;
  readonly weights: Float64Array | undefined;
  readonly start: number;
  readonly end: number;
}

/** Each bin's four totals, summed in the rows' order, as Spark sums them. */
export function exactHistogram(
  { bins, binCount }: BinnedFeature,
  { rows, labels, counts, weights, start, end }: Run,
): Float64Array {
  const histogram = new Float64Array(4 * binCount);
  for (let i = start; i < end; i++) {
    const at = 4 * bins[rows[i]];
    const weight = weights === undefined ? counts[i] : counts[i] * weights[rows[i]];
    const weighted = weight * labels[i];
    histogram[at] += weight;
    histogram[at + 1] += weighted;
    histogram[at + 2] += weighted * labels[i];
    histogram[at + 3] += counts[i];
  }
  return histogram;
}

/** `exactHistogram` of three features, for rows that have no weights. */
export function exactHistogramsOfThree(
  features: readonly BinnedFeature[],
  { rows, labels, counts, start, end }: Run,
): Float64Array[] {
  const [p, q, r] = features.map(({ bins }) => bins);
  const histograms = features.map(({ binCount }) => new Float64Array(4 * binCount));
  const [a, b, c] = histograms;
  for (let i = start; i < end; i++) {
    const row = rows[i];
    const weight = counts[i];
    const weighted = weight * labels[i];
    const squared = weighted * labels[i];
    const x = p[row] << 2;
    const y = q[row] << 2;
    const z = r[row] << 2;
    a[x] += weight;
    a[x + 1] += weighted;
    a[x + 2] += squared;
    b[y] += weight;
    b[y + 1] += weighted;
    b[y + 2] += squared;
    c[z] += weight;
    c[z + 1] += weighted;
    c[z + 2] += squared;
  }
  for (const histogram of histograms)
    for (let at = 0; at < histogram.length; at += 4) histogram[at + 3] = histogram[at];
  return histograms;
}

/** Each bin's number of rows and sum of labels, for four features. It is enough to tell which of them could split best. */
export function roughHistogramsOfFour(
  features: readonly BinnedFeature[],
  { rows, labels, counts, start, end }: Run,
): Float64Array[] {
  const [p, q, r, s] = features.map(({ bins }) => bins);
  const histograms = features.map(({ binCount }) => new Float64Array(2 * binCount));
  const [a, b, c, d] = histograms;
  for (let i = start; i < end; i++) {
    const row = rows[i];
    const weight = counts[i];
    const weighted = weight * labels[i];
    const w = p[row] << 1;
    const x = q[row] << 1;
    const y = r[row] << 1;
    const z = s[row] << 1;
    a[w] += weight;
    a[w + 1] += weighted;
    b[x] += weight;
    b[x + 1] += weighted;
    c[y] += weight;
    c[y + 1] += weighted;
    d[z] += weight;
    d[z + 1] += weighted;
  }
  return histograms;
}

/** Runs a loop that takes `size` features over any number of them. The last group is filled up with repeats. */
export function inGroups(
  features: readonly BinnedFeature[],
  size: number,
  count: (group: BinnedFeature[]) => Float64Array[],
): Float64Array[] {
  const groups = Array.from({ length: Math.ceil(features.length / size) }, (_, group) =>
    Array.from({ length: size }, (_, i) => features[(group * size + i) % features.length]),
  );
  return groups.flatMap(count).slice(0, features.length);
}
