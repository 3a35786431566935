import { Random } from "../../numerics/random.js";
import type { BinnedSet } from "./binning.js";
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

/** The function that sets how often each row is drawn, or `undefined` if each is taken once. */
function sampler(random: Random, { rate, withReplacement }: TreeJob): ((counts: Uint8Array) => void) | undefined {
  if (!withReplacement && rate >= 1) return undefined;
  if (!withReplacement) return (counts) => counts.set(counts.map(() => Number(random.next() < rate)));
  // The Poisson distribution's cumulative chances.
  const bounds = new Float64Array(MAX_DRAWS).fill(1);
  let chance = Math.exp(-rate);
  let sum = 0;
  for (let count = 0; count < MAX_DRAWS - 1; count++) {
    sum += chance;
    bounds[count] = sum;
    chance *= rate / (count + 1);
  }
  return (counts) => random.fillWithRanks(counts, bounds);
}

function grow(job: TreeJob, bag: RowBag, index: number): GrownTree {
  const random = new Random(job.seed, index);
  bag.fill(sampler(random, job));
  // On a handful of rows a draw can come up empty, and a tree of no rows would predict 0.
  if (bag.length === 0) bag.fill();
  return growTree(job.data.features, bag, job.settings, random);
}

const plainTree = ({ nodes, categories, classWeights }: GrownTree): Tree => ({ nodes, categories, classWeights });

/** A lone tree, or one of a forest. */
export function growBaggedTree(job: TreeJob): Tree {
  return plainTree(grow(job, new RowBag(job.data, job.settings.classCount), job.index));
}

/** What the next tree must learn for a row, by the loss: its slope downhill. For "logistic" the labels are ±1. */
const TARGETS: Record<string, (label: number, prediction: number) => number> = {
  squared: (label, prediction) => 2 * (label - prediction),
  absolute: (label, prediction) => (label < prediction ? -1 : 1),
  logistic: (label, prediction) => (4 * label) / (1 + Math.exp(2 * label * prediction)),
};

/** Gradient boosting as Spark does it: the first tree fits the labels, and each later one what is still wrong. */
export function boost(job: BoostJob): Tree[] {
  const { labels } = job.data;
  const bag = new RowBag(job.data, job.settings.classCount);
  const predictions = new Float64Array(labels.length);
  return Array.from({ length: job.treeCount }, (_, index) => {
    const tree = grow(job, bag, index);
    addPredictions(tree, bag, index === 0 ? 1 : job.stepSize, predictions);
    setTargets(bag.labels, labels, predictions, TARGETS[job.loss]);
    return plainTree(tree);
  });
}

function setTargets(
  targets: Float64Array,
  labels: Float64Array,
  predictions: Float64Array,
  targetOf: (typeof TARGETS)[string],
): void {
  for (let row = 0; row < labels.length; row++) targets[row] = targetOf(labels[row], predictions[row]);
}

function addPredictions(
  { nodes, leftBins, middles }: GrownTree,
  bag: RowBag,
  weight: number,
  predictions: Float64Array,
): void {
  // Growing has already sorted most of the rows into their nodes, unless it saw only a sample.
  const hasAll = bag.length === predictions.length;
  if (!hasAll) bag.fill();
  const descend = (node: number, start: number, end: number): void => {
    const field = (offset: number): number => nodes[node * NODE_SIZE + offset];
    if (field(NODE.feature) < 0) {
      bag.addToRows(predictions, field(NODE.prediction) * weight, start, end);
      return;
    }
    const known = hasAll ? middles.get(node) : undefined;
    const middle = known ?? bag.partition(field(NODE.feature), leftBins.get(node) ?? [], start, end);
    descend(node + 1, start, middle);
    descend(field(NODE.right), middle, end);
  };
  descend(0, 0, bag.length);
}
