import { isVector, type Vector } from "../../../core/values/vector.js";
import type { TrainingSet } from "../../data/read-training.js";
import { type Param, type ParamSpec, param } from "../../params/param-spec.js";
import type { Params } from "../../params/params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedVector, vectorData } from "../../saving/saved-values.js";
import { type Activation, initialWeights, weightCount } from "../../tensors/dense-layers.js";
import { blockSize, type MiniBatchParams, stepSize, TENSORS } from "../../tensors/training-params.js";
import type { TrainingRecord } from "../../tensors/training-record.js";

// What the two multilayer perceptrons share.

export interface PerceptronParams extends MiniBatchParams {
  /** Each layer's size, from the number of features to that of the outputs, such as [4, 16, 3]. */
  layers: readonly number[];
  /** The most passes over the rows: 100 unless given. */
  maxIter: number;
  /** By how much the loss must fall for a pass to count as progress. */
  tol: number;
  /** The weights to start from, in place of random ones. */
  initialWeights: Vector | readonly number[];
}

const MAX_WEIGHTS = 10_000_000;

const weightList: Param<Vector | readonly number[]> = {
  kind: "vector",
  expects: "a vector or an array of numbers",
  accept: (value) => param.numbers().accept(isVector(value) ? value.toArray() : value),
};

export const perceptronParams = (usualStep: number): ParamSpec<PerceptronParams> => ({
  ...TENSORS,
  layers: param.wholeNumbers(1),
  maxIter: param.int(100, 0),
  tol: param.double(1e-6, 0),
  blockSize,
  stepSize: stepSize(usualStep),
  seed: param.seed(),
  initialWeights: weightList,
});

export interface Perceptron {
  readonly weights: number[];
  /** It is not saved. */
  record?: TrainingRecord;
}

export const savedPerceptron = ({ weights }: Perceptron): SavedContent => vectorData({ weights });

export async function restorePerceptron(saved: SavedStage): Promise<Perceptron> {
  const { layers } = saved.metadata.paramMap as { layers: number[] };
  return { weights: savedVector((await saved.table("data"))[0], "weights", weightCount(layers)) };
}

export function recordOf(model: Params, { record }: Perceptron): TrainingRecord {
  if (record) return record;
  throw model.failure("INVALID_ARGUMENT", "was loaded, and how it was trained is not saved.");
}

export function checkedLayers(stage: Params<PerceptronParams>): readonly number[] {
  const layers = stage.getOrDefault("layers");
  if (layers.length >= 2 && weightCount(layers) <= MAX_WEIGHTS) return layers;
  throw stage.failure(
    "INVALID_ARGUMENT",
    `needs at least two layers, with up to ${MAX_WEIGHTS} weights in all, not [${layers}].`,
  );
}

export async function fitPerceptron(
  stage: Params<PerceptronParams & { solver: string; featuresCol: string }>,
  data: TrainingSet,
  activation: Activation,
  task: "amounts" | "classes",
): Promise<Perceptron> {
  const layers = checkedLayers(stage);
  const size = data.columns.length;
  if (layers[0] !== size) {
    throw stage.failure(
      "VECTOR_SIZE_MISMATCH",
      `has a first layer of ${layers[0]}, but column \`${stage.getOrDefault("featuresCol")}\` has ${size} features.\nSet layers to [${layers.with(0, size).join(", ")}].`,
    );
  }
  const start =
    stage.hasParam("initialWeights") && stage.isSet("initialWeights")
      ? [...stage.getOrDefault("initialWeights")]
      : initialWeights(layers, activation, stage.getOrDefault("seed"));
  if (start.length !== weightCount(layers)) {
    throw stage.failure(
      "INVALID_ARGUMENT",
      `needs ${weightCount(layers)} initialWeights for its layers, not ${start.length}.`,
    );
  }

  const [{ chooseDevice }, { Trainer }, { denseNetwork }, { examplesOf }] = await Promise.all([
    import("../../../extensions/tensors/devices.js"),
    import("../../tensors/trainer.js"),
    import("../../tensors/dense-network.js"),
    import("../../tensors/examples.js"),
  ]);
  const device = await chooseDevice(stage.getOrDefault("device"));
  const trainer = new Trainer(stage, device, examplesOf(data), stage.extractParamMap() as never);
  return trainer.train(() => denseNetwork(device.tf, layers, start, activation, task));
}
