import type { BinnedFeature } from "./binning.js";
import { CLASSES, COUNT, type Totals, WEIGHT } from "./criteria.js";
import type { Run } from "./histograms.js";
import { exactHistogram, exactHistogramsOfThree, inGroups, roughHistogramsOfFour } from "./histograms.js";

interface RowArrays {
  rows: Int32Array;
  labels: Float64Array;
  /** How often each row was drawn. */
  counts: Uint8Array;
}

let lastArrays: WeakRef<RowArrays[]> | undefined;

/** The last bag's arrays serve again, since fresh memory costs a page fault for every few hundred rows. */
function arraysFor(length: number): RowArrays[] {
  const last = lastArrays?.deref();
  if (last?.[0].rows.length === length) return last;
  const made = [0, 1].map(() => ({
    rows: new Int32Array(length),
    labels: new Float64Array(length),
    counts: new Uint8Array(length),
  }));
  lastArrays = new WeakRef(made);
  return made;
}

/** Packs the rows that were drawn at the front, and returns how many they are. */
function keepDrawn({ rows, labels, counts }: RowArrays, source: Float64Array): number {
  let kept = 0;
  for (let row = 0; row < source.length; row++) {
    const count = counts[row];
    rows[kept] = row;
    labels[kept] = source[row];
    counts[kept] = count;
    kept += +(count > 0);
  }
  return kept;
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

  /** `drawCounts` sets how often each row is in the bag. Without it, each is there once. A thread holds one bag at a time. */
  constructor(
    labels: Float64Array,
    weights: Float64Array | undefined,
    private readonly classCount: number,
    drawCounts: (counts: Uint8Array) => void = (counts) => counts.fill(1),
  ) {
    const [own, spare] = arraysFor(labels.length);
    ({ rows: this.rows, labels: this.#labels, counts: this.#counts } = own);
    this.#spare = spare;
    this.#rowWeights = weights;
    drawCounts(own.counts);
    this.length = keepDrawn(own, labels);
  }

  totals(): Totals {
    if (this.classCount > 0)
      return [...this.histogram({ bins: new Uint8Array(this.rows.length), binCount: 1 }, 0, this.length)];
    const { rows, labels, counts, weights, end } = this.#run(0, this.length);
    let weight = 0;
    let sum = 0;
    let squares = 0;
    let count = 0;
    for (let i = 0; i < end; i++) {
      const own = weights === undefined ? counts[i] : counts[i] * weights[rows[i]];
      weight += own;
      sum += own * labels[i];
      squares += own * labels[i] * labels[i];
      count += counts[i];
    }
    return [weight, sum, squares, count];
  }

  /** The totals of a run of rows, for each of a feature's bins. */
  histogram({ bins, binCount }: BinnedFeature, start: number, end: number): Float64Array {
    if (this.classCount > 0) return this.#classHistogram(bins, binCount, start, end);
    return exactHistogram({ bins, binCount }, this.#run(start, end));
  }

  /** Whether its rows have plain amounts for labels, and no weights, which the quicker loops need. */
  get isPlain(): boolean {
    return this.classCount === 0 && !this.#rowWeights;
  }

  histograms(features: readonly BinnedFeature[], start: number, end: number): Float64Array[] {
    if (!this.isPlain || features.length === 1) return features.map((feature) => this.histogram(feature, start, end));
    return inGroups(features, 3, (group) => exactHistogramsOfThree(group, this.#run(start, end)));
  }

  roughHistograms(features: readonly BinnedFeature[], start: number, end: number): Float64Array[] {
    return inGroups(features, 4, (group) => roughHistogramsOfFour(group, this.#run(start, end)));
  }

  #run(start: number, end: number): Run {
    return { rows: this.rows, labels: this.#labels, counts: this.#counts, weights: this.#rowWeights, start, end };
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
