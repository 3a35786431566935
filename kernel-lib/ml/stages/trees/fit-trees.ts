import type { DataFrame } from "../../../api/data-frame.js";
import { binFeatures } from "../../algorithms/trees/binning.js";
import type { Impurity } from "../../algorithms/trees/criteria.js";
import type { TreeJob } from "../../algorithms/trees/grow-ensemble.js";
import { bagCapacity } from "../../algorithms/trees/row-bag.js";
import type { Tree } from "../../algorithms/trees/tree.js";
import type { Ensemble } from "../../algorithms/trees/tree-scorer.js";
import type { TrainingSet } from "../../data/read-training.js";
import { arityOf } from "../../data/slots.js";
import type { Params } from "../../params/params.js";
import { type Effort, runJobs } from "../../workers/pool.js";
import {
  type BoostingParams,
  type EnsembleParams,
  type ForestParams,
  featuresPerNode,
  type TreeParams,
} from "./tree-params.js";

/** Rows to learn from. With `classCount` their labels are classes. */
type Rows = TrainingSet & { classCount?: number };

export async function fitTree(stage: Params<TreeParams>, df: DataFrame, rows: Rows): Promise<Ensemble> {
  const { job, effort } = prepare(stage, df, rows, 1);
  return ensembleOf(await runJobs("growBaggedTree", [job], effort), rows);
}

export async function fitForest(stage: Params<ForestParams>, df: DataFrame, rows: Rows): Promise<Ensemble> {
  const length = stage.getOrDefault("numTrees");
  const withReplacement = stage.getOrDefault("bootstrap");
  const { job, effort } = prepare(stage, df, rows, length);
  const jobs = Array.from({ length }, (_, index) => ({ ...job, index, withReplacement }));
  return ensembleOf(await runJobs("growBaggedTree", jobs, effort), rows);
}

export async function fitBoosted(
  stage: Params<BoostingParams & { lossType: string }>,
  df: DataFrame,
  rows: Rows,
): Promise<Ensemble> {
  if (stage.optionalColumn("validationIndicatorCol")) {
    throw stage.failure(
      "UNSUPPORTED_FEATURE",
      "does not support validationIndicatorCol. Compare values of maxIter on held-out rows instead.",
    );
  }
  const treeCount = stage.getOrDefault("maxIter");
  const stepSize = stage.getOrDefault("stepSize");
  const loss = stage.getOrDefault("lossType");
  const { job, effort } = prepare(stage, df, rows, treeCount);
  const [trees] = await runJobs("boost", [{ ...job, treeCount, stepSize, loss }], effort);
  return ensembleOf(trees, rows, stepSize);
}

function ensembleOf(trees: readonly Tree[], { columns, classCount = 0 }: Rows, laterWeight = 1): Ensemble {
  return { trees, weights: trees.map((_, i) => (i === 0 ? 1 : laterWeight)), featureCount: columns.length, classCount };
}

/** Bins the rows for `treeCount` trees. The job is for the first, with no bootstrap. */
function prepare(
  stage: Params<TreeParams>,
  df: DataFrame,
  rows: Rows,
  treeCount: number,
): { job: TreeJob; effort: Effort } {
  const params = { subsamplingRate: 1, featureSubsetStrategy: "all", ...stage.extractParamMap() } as EnsembleParams;
  const { maxDepth, minInstancesPerNode, minInfoGain, seed } = params;
  const { classCount = 0 } = rows;
  const capacity = bagCapacity(rows.columns.length, params.maxBins, rows.weights !== undefined);
  if (rows.rowCount > capacity) {
    throw stage.failure(
      "TRAINING_SET_TOO_LARGE",
      `can hold ${capacity} rows of these features, and there are ${rows.rowCount}.\nFit on df.sample(…), or on a cluster.`,
    );
  }
  const data = binFeatures(rows, checkedArities(stage, rows), params.maxBins, seed);

  const totalWeight = rows.weights?.reduce((sum, weight) => sum + weight, 0) ?? rows.rowCount;
  // A feature of n categories has 2^(n-1) - 1 subsets to try, and Spark needs two bins for each.
  const binLimit = Math.min(params.maxBins, rows.rowCount);
  const mostUnordered = Math.floor(Math.log2(Math.floor(binLimit / 2) + 1) + 1);
  const settings = {
    impurity: params.impurity as Impurity,
    classCount,
    mostUnordered,
    maxDepth,
    minInstancesPerNode,
    minInfoGain,
    minWeightPerNode: params.minWeightFractionPerNode * totalWeight,
    featuresPerNode: featuresPerNode(params.featureSubsetStrategy, rows.columns.length, treeCount, classCount > 0),
  };
  return {
    job: { data, settings, seed, rate: params.subsamplingRate, withReplacement: false, index: 0 },
    effort: {
      threads: df.sparkSession.threads,
      steps: rows.rowCount * (settings.featuresPerNode + 2) * maxDepth * treeCount,
    },
  };
}

function checkedArities(stage: Params<TreeParams>, { slots, columns }: TrainingSet): number[] {
  const maxBins = stage.getOrDefault("maxBins");
  return slots.map((slot, i) => {
    const arity = arityOf(slot);
    const place = `slot ${i} of column \`${stage.getOrDefault("featuresCol")}\``;
    const name = slot.name ? `\`${slot.name}\`, ${place}` : place;
    if (arity > maxBins) {
      throw stage.failure(
        "TOO_MANY_CATEGORIES",
        `has maxBins ${maxBins}, but there are ${arity} categories in ${name}.\nSet maxBins to at least ${arity}, or leave that feature out.`,
      );
    }
    const odd = arity > 0 ? columns[i].find((value) => value < 0 || value >= arity) : undefined;
    if (odd !== undefined) {
      throw stage.failure("INVALID_FEATURE", `found ${odd} in ${name}, whose categories run from 0 to ${arity - 1}.`);
    }
    return arity;
  });
}
