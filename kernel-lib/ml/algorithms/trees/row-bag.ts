import { sumOf } from "../../numerics/arrays.js";
import { reserve } from "../../numerics/web-assembly.js";
import {
  type BagShape,
  FEATURES_PER_PASS,
  fillKernel,
  histogramKernel,
  partitionKernel,
  RECORD_BYTES,
} from "./bag-kernels.js";
import { type BinnedFeature, type BinnedSet, MAX_BYTE_BINS } from "./binning.js";
import { CLASSES, type Totals, WEIGHT } from "./criteria.js";

/** WebAssembly addresses 4 GiB. The rest is room for histograms. */
const MAX_BYTES = 2 ** 32 - 2 ** 28;

const binArrayFor = (binCount: number): typeof Uint8Array | typeof Uint16Array =>
  binCount > MAX_BYTE_BINS ? Uint16Array : Uint8Array;

/** The bytes that one row takes in each area of a bag. Each feature has an area of `bins`, and there is one more. */
function rowLayout(
  binCount: number,
  isWeighted: boolean,
): Record<"records" | "spare" | "labels" | "draws" | "weights" | "bins", number> {
  return {
    records: RECORD_BYTES,
    spare: RECORD_BYTES,
    labels: Float64Array.BYTES_PER_ELEMENT,
    draws: Uint8Array.BYTES_PER_ELEMENT,
    weights: isWeighted ? Float64Array.BYTES_PER_ELEMENT : 0,
    bins: binArrayFor(binCount).BYTES_PER_ELEMENT,
  };
}

/** The most rows of so many features that a bag can hold. */
export function bagCapacity(featureCount: number, maxBins: number, isWeighted: boolean): number {
  const { bins, ...others } = rowLayout(maxBins, isWeighted);
  return Math.floor(MAX_BYTES / (sumOf(Object.values(others)) + (featureCount + 1) * bins));
}

/**
 * The rows that a tree learns from, arranged so that each node's rows are one run, in their original order. Labels move
 * with the rows, so the inner loops read memory in sequence. It lives in the thread's WebAssembly memory, so a thread
 * holds one bag at a time.
 */
export class RowBag {
  length = 0;
  /** What each row of the whole set must learn, at the next `fill`. */
  readonly labels: Float64Array;
  readonly #features: readonly BinnedFeature[];
  readonly #shape: BagShape;
  readonly #buffer: ArrayBuffer;
  readonly #at: Record<"records" | "spare" | "draws" | "weights" | "isLeft" | "histograms", number>;
  /** Where each feature's bins are. After the last come zeros, as if of a feature with one bin. */
  readonly #bins: number[];

  constructor({ features, labels, weights }: BinnedSet, classCount: number) {
    const rowCount = labels.length;
    const mostBins = features.reduce((most, it) => Math.max(most, it.binCount), 1);
    const Bins = binArrayFor(mostBins);
    const layout = rowLayout(mostBins, weights !== undefined);
    // The kernels write a row before they know whether it counts, so there is room for one more.
    const room = rowCount + 1;
    const isLeftBytes = mostBins;
    const histogramBytes = Float64Array.BYTES_PER_ELEMENT * FEATURES_PER_PASS * (CLASSES + classCount) * mostBins;
    const { buffer, addresses } = reserve([
      layout.records * room,
      layout.spare * room,
      layout.labels * room,
      layout.draws * room,
      layout.weights * room,
      isLeftBytes,
      histogramBytes,
      ...new Array<number>(features.length + 1).fill(layout.bins * rowCount),
    ]);
    const [records, spare, labelsAt, draws, weightsAt, isLeft, histograms, ...bins] = addresses;
    this.#features = features;
    this.#shape = { binBytes: layout.bins, isWeighted: weights !== undefined, classCount };
    this.#buffer = buffer;
    this.#at = { records, spare, draws, weights: weightsAt, isLeft, histograms };
    this.#bins = bins;
    this.labels = new Float64Array(buffer, labelsAt, rowCount);
    this.labels.set(labels);
    if (weights) new Float64Array(buffer, weightsAt).set(weights);
    for (const [i, feature] of features.entries()) new Bins(buffer, bins[i], rowCount).set(feature.bins);
    new Bins(buffer, bins[features.length], rowCount).fill(0);
  }

  /** `draw` sets how often each row is in the bag. Without it, each is there once. */
  fill(draw: (counts: Uint8Array) => void = (counts) => counts.fill(1)): void {
    const { records, draws } = this.#at;
    const { byteOffset, length } = this.labels;
    draw(new Uint8Array(this.#buffer, draws, length));
    this.length = this.#placeOf(fillKernel()(records, byteOffset, draws, length));
  }

  totals(): Totals {
    return [...this.histograms([this.#features.length], 0, this.length)[0]];
  }

  /** For each of these features, the totals of a run of rows in each bin. */
  histograms(features: readonly number[], start: number, end: number): Float64Array[] {
    const width = CLASSES + this.#shape.classCount;
    const all: Float64Array[] = [];
    for (let first = 0; first < features.length; first += FEATURES_PER_PASS) {
      const group = features.slice(first, first + FEATURES_PER_PASS);
      let next = this.#at.histograms;
      const sums = group.map((feature) => {
        const histogram = new Float64Array(this.#buffer, next, width * (this.#features[feature]?.binCount ?? 1));
        next += histogram.byteLength;
        return histogram.fill(0);
      });
      const places = group.flatMap((feature, i) => [this.#bins[feature], sums[i].byteOffset]);
      const addRows = histogramKernel(this.#shape, group.length);
      addRows(this.#addressOf(start), this.#addressOf(end), this.#at.weights, ...places);
      for (const histogram of sums) all.push(histogram.slice());
    }
    if (this.#shape.classCount > 0) {
      for (const histogram of all) addUpClassWeights(histogram, width);
    }
    return all;
  }

  /** Moves a run's left rows ahead of its right rows, and returns where the right ones start. */
  partition(feature: number, leftBins: readonly number[], start: number, end: number): number {
    const { isLeft, spare } = this.#at;
    const sides = new Uint8Array(this.#buffer, isLeft, this.#features[feature].binCount).fill(0);
    for (const bin of leftBins) sides[bin] = 1;
    const partition = partitionKernel(this.#shape);
    return this.#placeOf(partition(this.#addressOf(start), this.#addressOf(end), this.#bins[feature], isLeft, spare));
  }

  /** Adds `amount` to the value of each row of a run. */
  addToRows(values: Float64Array, amount: number, start: number, end: number): void {
    // A record is four 32-bit words, of which the third is its row's index.
    const words = new Int32Array(this.#buffer, this.#at.records, 4 * this.length);
    for (let i = start; i < end; i++) values[words[4 * i + 2]] += amount;
  }

  #addressOf(place: number): number {
    return this.#at.records + RECORD_BYTES * place;
  }

  #placeOf(address: number): number {
    return ((address >>> 0) - this.#at.records) / RECORD_BYTES;
  }
}

/** Fills in each bin's whole weight, which the kernel leaves out for classes. */
function addUpClassWeights(histogram: Float64Array, width: number): void {
  for (let at = 0; at < histogram.length; at += width) {
    for (let i = CLASSES; i < width; i++) histogram[at + WEIGHT] += histogram[at + i];
  }
}
