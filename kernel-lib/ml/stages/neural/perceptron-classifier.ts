import type { DataFrame } from "../../../api/data-frame.js";
import { DenseVector } from "../../../core/values/vector.js";
import { estimator } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import type { FetchAttribute } from "../../connect/on-cluster.js";
import { readClasses } from "../../data/read-classes.js";
import { softmax } from "../../numerics/arrays.js";
import { type Details, LEARNT } from "../../params/describe-stage.js";
import { type Choice, notInSpark, type ParamSpec, param } from "../../params/param-spec.js";
import type { SavedContent } from "../../saving/saved-stage.js";
import { forwardPass } from "../../tensors/dense-layers.js";
import type { TrainingRecord } from "../../tensors/training-record.js";
import {
  CLASSIFIER,
  type ClassifierParams,
  type ClassScorer,
  classificationModel,
} from "../classification/classifier.js";
import {
  checkedLayers,
  fitPerceptron,
  type Perceptron,
  type PerceptronParams,
  perceptronParams,
  recordOf,
  restorePerceptron,
  savedPerceptron,
} from "./perceptron.js";

export interface MultilayerPerceptronClassifierParams extends Omit<ClassifierParams, "weightCol">, PerceptronParams {
  /** "l-bfgs" (the default) looks at all the rows for each step. "adam" and "gd" take mini-batches, and suit many rows. */
  solver: Choice<"l-bfgs" | "adam" | "gd">;
}

const { weightCol: _, ...UNWEIGHTED } = CLASSIFIER;

const PARAMS: ParamSpec<MultilayerPerceptronClassifierParams> = {
  ...UNWEIGHTED,
  ...perceptronParams(0.03),
  solver: notInSpark(param.choice("l-bfgs", "adam", "gd"), "adam"),
};

/**
 * A fitted MultilayerPerceptronClassifier.
 *
 * @example
 * model.device; // "wasm"
 */
export class MultilayerPerceptronClassificationModel extends classificationModel<
  MultilayerPerceptronClassifierParams,
  Perceptron
>("classification.MultilayerPerceptronClassificationModel", PARAMS) {
  /** @internal */
  static readonly restore = restorePerceptron;

  /** For each layer, every input's weight to each unit, and then the biases. */
  get weights(): DenseVector {
    return new DenseVector(this.fitted.weights);
  }

  /** The back end that trained it, unless it was loaded. */
  get device(): string | undefined {
    return this.fitted.record?.device;
  }

  /** How its loss fell. */
  summary(): TrainingRecord {
    return recordOf(this, this.fitted);
  }

  override toString(): string {
    return `MultilayerPerceptronClassificationModel: uid=${this.uid}, numLayers=${this.getLayers().length}, numClasses=${this.numClasses}, numFeatures=${this.numFeatures}`;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return savedPerceptron(this.fitted);
  }

  /** @internal */
  override [LEARNT](): Details {
    const names = slotNames(this, this.numFeatures);
    return { features: names, weights: [`${this.fitted.weights.length} in all`] };
  }

  /** @internal */
  protected scorer(): ClassScorer {
    const layers = this.getLayers();
    const forward = forwardPass(layers, this.fitted.weights, "sigmoid");
    return {
      size: layers[0],
      classCount: layers[layers.length - 1],
      score: (features, scores) => scores.set(forward(features)),
      toProbabilities: softmax,
    };
  }
}

/**
 * A neural network of sigmoid layers, as in Spark, trained on tensors. Scale its features first.
 *
 * @example
 * const model = await new MultilayerPerceptronClassifier({ layers: [4, 8, 3], seed: 42 }).fit(train);
 */
export class MultilayerPerceptronClassifier extends estimator<
  MultilayerPerceptronClassifierParams,
  MultilayerPerceptronClassificationModel
>("classification.MultilayerPerceptronClassifier", PARAMS) {
  protected async _fit(df: DataFrame): Promise<MultilayerPerceptronClassificationModel> {
    const count = checkedLayers(this).at(-1) as number;
    if (count < 2) {
      throw this.failure("INVALID_ARGUMENT", "needs a last layer with one unit for each class, and so at least 2.");
    }
    const data = await readClasses(this, df, { count, because: `its last layer has ${count} units` });
    return new MultilayerPerceptronClassificationModel(await fitPerceptron(this, data, "sigmoid", "classes"));
  }

  /** @internal */
  protected override async fetchSummary(
    { fitted }: MultilayerPerceptronClassificationModel,
    fetch: FetchAttribute,
  ): Promise<void> {
    const objectiveHistory = await fetch<number[]>("summary.objectiveHistory");
    fitted.record = {
      device: "cluster",
      objectiveHistory,
      validationHistory: [],
      totalIterations: objectiveHistory.length - 1,
    };
  }
}
