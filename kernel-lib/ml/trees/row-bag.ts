import type { BinnedFeature } from "./binning.js";
import { CLASSES, COUNT, type Totals, WEIGHT } from "./criteria.js";

interface RowArrays {
  rows: Int32Array;
  labels: Float64Array;
  /** How often each row was drawn. */
  counts: Uint8Array;
}

/**
 * The rows that one tree learns from, arranged so that each node's rows are one run, in their original order. Labels
 * and counts move with the rows, so the inner loops read memory in sequence.
 */
export class RowBag {
  length = 0;
  readonly rows: Int32Array;
  readonly #labels: Float64Array;
  readonly #counts: Uint8Array;
  readonly #rowWeights: Float64Array | undefined;
  readonly #spare: RowArrays;

  /** `timesDrawn` says how often each row in turn is in the bag. Without it, each is there once. */
  constructor(
    labels: Float64Array,
    weights: Float64Array | undefined,
    private readonly classCount: number,
    timesDrawn?: () => number,
  ) {
    const arrays = (): RowArrays => ({
      rows: new Int32Array(labels.length),
      labels: new Float64Array(labels.length),
      counts: new Uint8Array(labels.length),
    });
    ({ rows: this.rows, labels: this.#labels, counts: this.#counts } = arrays());
    this.#spare = arrays();
    this.#rowWeights = weights;
    for (let row = 0; row < labels.length; row++) {
      const count = timesDrawn ? timesDrawn() : 1;
      this.rows[this.length] = row;
      this.#labels[this.length] = labels[row];
      this.#counts[this.length] = count;
      if (count > 0) this.length++;
    }
  }

  totals(): Totals {
    const everything = { bins: new Uint8Array(this.rows.length), binCount: 1 };
    return [...this.histogram(everything, 0, this.length)];
  }

  /** The totals of a run of rows, for each of a feature's bins. */
  histogram({ bins, binCount }: BinnedFeature, start: number, end: number): Float64Array {
    if (this.classCount > 0) return this.#classHistogram(bins, binCount, start, end);
    const histogram = new Float64Array(4 * binCount);
    const rows = this.rows;
    const labels = this.#labels;
    const counts = this.#counts;
    const weights = this.#rowWeights;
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

  /** Moves a run's left rows ahead of its right rows, and returns where the right ones start. */
  partition({ bins, binCount }: BinnedFeature, leftBins: readonly number[], start: number, end: number): number {
    const isLeft = new Uint8Array(binCount);
    for (const bin of leftBins) isLeft[bin] = 1;
    const rows = this.rows;
    const labels = this.#labels;
    const counts = this.#counts;
    const { rows: rightRows, labels: rightLabels, counts: rightCounts } = this.#spare;
    let left = start;
    let right = 0;
    // Each row is written to both sides, and only one advances: a branch here would be mispredicted half the time.
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const label = labels[i];
      const count = counts[i];
      const goesLeft = isLeft[bins[row]];
      rows[left] = row;
      labels[left] = label;
      counts[left] = count;
      rightRows[right] = row;
      rightLabels[right] = label;
      rightCounts[right] = count;
      left += goesLeft;
      right += 1 - goesLeft;
    }
    rows.set(rightRows.subarray(0, right), left);
    labels.set(rightLabels.subarray(0, right), left);
    counts.set(rightCounts.subarray(0, right), left);
    return left;
  }

  #classHistogram(bins: BinnedFeature["bins"], binCount: number, start: number, end: number): Float64Array {
    const width = CLASSES + this.classCount;
    const [histogram, rows, labels, counts, weights] = [
      new Float64Array(width * binCount),
      this.rows,
      this.#labels,
      this.#counts,
      this.#rowWeights,
    ];
    for (let i = start; i < end; i++) {
      const at = width * bins[rows[i]];
      histogram[at + CLASSES + labels[i]] += weights === undefined ? counts[i] : counts[i] * weights[rows[i]];
      histogram[at + COUNT] += counts[i];
    }
    for (let at = 0; at < histogram.length; at += width)
      for (let i = CLASSES; i < width; i++) histogram[at + WEIGHT] += histogram[at + i];
    return histogram;
  }
}
