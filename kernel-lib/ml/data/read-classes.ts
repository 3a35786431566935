import type { DataFrame } from "../../api/data-frame.js";
import type { Params } from "../params/params.js";
import type { SupervisedParams } from "../params/shared-params.js";
import { readTraining, type TrainingSet } from "./read-training.js";
import { arityOf, slotOf } from "./slots.js";
import { inputOf } from "./stage-columns.js";

/** Spark's own limit for labels that no indexer made. More is all but surely an amount, or an id. */
const MOST_GUESSED_CLASSES = 100;

type Supervised = Params<Omit<SupervisedParams, "weightCol">>;

export function readSupervised(stage: Supervised, df: DataFrame): Promise<TrainingSet> {
  const { featuresCol, labelCol, weightCol } = stage.extractParamMap() as SupervisedParams;
  return readTraining(stage, df, { features: featuresCol, label: labelCol, weight: weightCol || undefined });
}

/** A training set whose labels are classes, from 0. With `expected`, there may be no more than so many. */
export async function readClasses(
  stage: Supervised,
  df: DataFrame,
  expected?: { count: number; because: string },
): Promise<TrainingSet & { classCount: number }> {
  const data = await readSupervised(stage, df);
  const name = stage.getOrDefault("labelCol");
  const declared = arityOf(slotOf(inputOf(stage, df, name).metadata));
  const limit = expected?.count ?? (declared || MOST_GUESSED_CLASSES);
  const odd = data.labels.find((label) => !Number.isInteger(label) || label < 0 || label >= limit);
  if (odd !== undefined) {
    const reason = expected ? `, since ${expected.because}` : "";
    throw stage.failure(
      "INVALID_LABEL",
      `needs labels that are whole numbers from 0 to ${limit - 1}${reason}, but column \`${name}\` holds ${odd}.\nRun a StringIndexer on it first, or for an amount use a regressor.`,
    );
  }
  const isCountKnown = expected !== undefined || declared > 0;
  const classCount = isCountKnown ? limit : 1 + data.labels.reduce((most, label) => Math.max(most, label));
  return { ...data, classCount };
}

/** The total weight of each class's rows. */
export function classWeightsOf({ labels, weights, classCount }: TrainingSet & { classCount: number }): number[] {
  const totals = new Array<number>(classCount).fill(0);
  for (let row = 0; row < labels.length; row++) totals[labels[row]] += weights ? weights[row] : 1;
  return totals;
}
