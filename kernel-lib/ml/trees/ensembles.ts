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

function drawer(random: Random, { rate, withReplacement }: TreeJob): (() => number) | undefined {
  if (!withReplacement) return rate < 1 ? () => Number(random.next() < rate) : undefined;
  // The Poisson distribution, by walking up its cumulative chances.
  const chanceOfNone = Math.exp(-rate);
  return () => {
    let count = 0;
    for (let chance = chanceOfNone, left = random.next() - chance; left > 0; left -= chance) chance *= rate / ++count;
    return count;
  };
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
  const targetOf = TARGETS[job.loss];
  return Array.from({ length: job.treeCount }, (_, index) => {
    const tree = grow(job, targets, index);
    addPredictions(tree, features, index === 0 ? 1 : job.stepSize, predictions);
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
): void {
  const goesLeft: Uint8Array[] = [];
  for (const [node, bins] of leftBins) {
    goesLeft[node] = new Uint8Array(features[nodes[node * NODE_SIZE + NODE.feature]].binCount);
    for (const bin of bins) goesLeft[node][bin] = 1;
  }
  for (let row = 0; row < predictions.length; row++) {
    let node = 0;
    for (let feature = nodes[NODE.feature]; feature >= 0; feature = nodes[node * NODE_SIZE + NODE.feature]) {
      node = goesLeft[node][features[feature].bins[row]] ? node + 1 : nodes[node * NODE_SIZE + NODE.right];
    }
    predictions[row] += nodes[node * NODE_SIZE + NODE.prediction] * weight;
  }
}
