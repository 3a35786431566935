import type { DataFrame } from "../../dataframe/data-frame.js";
import type { Params } from "../core/params.js";
import { readTraining, type TrainingSet } from "../data/read-training.js";
import { arityOf } from "../data/slots.js";
import type { Effort } from "../workers/pool.js";
import { binFeatures } from "./binning.js";
import type { TreeJob } from "./ensembles.js";
import { type EnsembleParams, featuresPerNode, type TreeParams } from "./tree-params.js";

/** Reads and bins the training rows for `treeCount` trees. The job is for the first, with no bootstrap. */
export async function prepareTrees(
  stage: Params<TreeParams>,
  df: DataFrame,
  treeCount: number,
): Promise<{ job: TreeJob; effort: Effort }> {
  const params = { subsamplingRate: 1, featureSubsetStrategy: "all", ...stage.extractParamMap() } as EnsembleParams;
  const { featuresCol, labelCol, maxDepth, minInstancesPerNode, minInfoGain, seed } = params;
  const rows = await readTraining(stage, df, {
    features: featuresCol,
    label: labelCol,
    weight: stage.optionalColumn("weightCol"),
  });
  const data = binFeatures(rows, checkedArities(stage, rows), params.maxBins, seed);

  const totalWeight = rows.weights?.reduce((sum, weight) => sum + weight, 0) ?? rows.rowCount;
  const settings = {
    maxDepth,
    minInstancesPerNode,
    minInfoGain,
    minWeightPerNode: params.minWeightFractionPerNode * totalWeight,
    featuresPerNode: featuresPerNode(params.featureSubsetStrategy, rows.columns.length, treeCount),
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
    const name = `${slot.name ? `\`${slot.name}\`, ` : ""}slot ${i} of column \`${stage.getOrDefault("featuresCol")}\``;
    if (arity > maxBins) {
      throw stage.failure(
        "TOO_MANY_CATEGORIES",
        `has maxBins ${maxBins}, but there are ${arity} categories in ${name}.\nSet maxBins to at least ${arity}, or leave that feature out.`,
      );
    }
    const odd = arity > 0 ? columns[i].find((value) => value < 0 || value >= arity) : undefined;
    if (odd !== undefined)
      throw stage.failure("INVALID_FEATURE", `found ${odd} in ${name}, whose categories run from 0 to ${arity - 1}.`);
    return arity;
  });
}
