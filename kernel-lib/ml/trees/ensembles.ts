import { Random } from "../numerics/random.js";
import type { BinnedFeature, BinnedSet } from "./binning.js";
import { type GrownTree, growTree, type TreeSettings } from "./grow-tree.js";
import { RowBag } from "./row-bag.js";
import { NODE, NODE_SIZE, type Tree } from "./tree.js";

export interface TreeJob {
  readonly data: BinnedSet;
  readonly settings: TreeSettings;
  readonly seed: number | bigint;
  /** How often each row is drawn, on average. */
  readonly rate: number;
  readonly withReplacement: boolean;
  /** The tree's place in its ensemble, which picks its stream of random numbers. */
  readonly index: number;
}

export interface BoostJob extends TreeJob {
  readonly treeCount: number;
  readonly stepSize: number;
  readonly loss: string;
}

/** How many draws of a row are told apart. More have a chance below one in a billion billion. */
const MAX_DRAWS = 24;

function drawer(random: Random, { rate, withReplacement }: TreeJob): ((counts: Uint8Array) => void) | undefined {
  if (!withReplacement && rate >= 1) return undefined;
  if (!withReplacement) return (counts) => counts.set(counts.map(() => Number(random.next() < rate)));
  // The Poisson distribution's cumulative chances.
  const bounds = new Float64Array(MAX_DRAWS).fill(1);
  for (let count = 0, chance = Math.exp(-rate), sum = 0; count < MAX_DRAWS - 1; chance *= rate / ++count) {
    sum += chance;
    bounds[count] = sum;
  }
  return (counts) => random.fillWithRanks(counts, bounds);
}

function grow(job: TreeJob, labels: Float64Array, index: number): GrownTree {
  const random = new Random(job.seed, index);
  const bag = new RowBag(labels, job.data.weights, job.settings.classCount, drawer(random, job));
  // On a handful of rows a draw can come up empty, and a tree of no rows would predict 0.
  return growTree(
    job.data.features,
    bag.length > 0 ? bag : new RowBag(labels, job.data.weights, job.settings.classCount),
    job.settings,
    random,
  );
}

/** A lone tree, or one of a forest. */
export function growBaggedTree(job: TreeJob): Tree {
  const { leftBins, ...tree } = grow(job, job.data.labels, job.index);
  return tree;
}

/** What the next tree must learn for a row, by the loss: its slope downhill. For "logistic" the labels are ±1. */
const TARGETS: Record<string, (label: number, prediction: number) => number> = {
  squared: (label, prediction) => 2 * (label - prediction),
  absolute: (label, prediction) => (label < prediction ? -1 : 1),
  logistic: (label, prediction) => (4 * label) / (1 + Math.exp(2 * label * prediction)),
};

/** Gradient boosting as Spark does it: the first tree fits the labels, and each later one what is still wrong. */
export function boost(job: BoostJob): Tree[] {
  const { labels, features } = job.data;
  const predictions = new Float64Array(labels.length);
  const targets = new Float64Array(labels);
  const order = [new Int32Array(labels.length), new Int32Array(labels.length)];
  const targetOf = TARGETS[job.loss];
  return Array.from({ length: job.treeCount }, (_, index) => {
    const tree = grow(job, targets, index);
    addPredictions(tree, features, index === 0 ? 1 : job.stepSize, predictions, order);
    for (let row = 0; row < labels.length; row++) targets[row] = targetOf(labels[row], predictions[row]);
    const { leftBins, ...kept } = tree;
    return kept;
  });
}

function addPredictions(
  { nodes, leftBins }: GrownTree,
  features: readonly BinnedFeature[],
  weight: number,
  predictions: Float64Array,
  order: readonly Int32Array[],
): void {
  // The rows are handed down a node at a time, without a branch, as when the tree was grown.
  const descend = (node: number, start: number, end: number, from: Int32Array, to: Int32Array): void => {
    const feature = nodes[node * NODE_SIZE + NODE.feature];
    if (feature < 0) {
      const step = nodes[node * NODE_SIZE + NODE.prediction] * weight;
      for (let i = start; i < end; i++) predictions[from[i]] += step;
      return;
    }
    const { bins, binCount } = features[feature];
    const isLeft = new Uint8Array(binCount);
    for (const bin of leftBins.get(node) ?? []) isLeft[bin] = 1;
    let left = start;
    let right = end - 1;
    for (let i = start; i < end; i++) {
      const row = from[i];
      const goesLeft = isLeft[bins[row]];
      to[left] = row;
      to[right] = row;
      left += goesLeft;
      right -= 1 - goesLeft;
    }
    descend(node + 1, start, left, to, from);
    descend(nodes[node * NODE_SIZE + NODE.right], left, end, to, from);
  };
  for (let row = 0; row < predictions.length; row++) order[0][row] = row;
  descend(0, 0, predictions.length, order[0], order[1]);
}
