import type { DataFrame } from "../../../api/data-frame.js";
import { DenseVector, type Vector } from "../../../core/values/vector.js";
import { estimator, model } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import { addPredictions, predictOne, type Scorer } from "../../data/predictions.js";
import { readSupervised } from "../../data/read-classes.js";
import { momentsOf } from "../../numerics/moments.js";
import { type Details, LEARNT } from "../../params/describe-stage.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import { SUPERVISED, type SupervisedParams } from "../../params/shared-params.js";
import type { SavedContent } from "../../saving/saved-stage.js";
import { type Activation, forwardPass } from "../../tensors/dense-layers.js";
import type { TrainingRecord } from "../../tensors/training-record.js";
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

export interface MultilayerPerceptronRegressorParams
  extends SupervisedParams,
    Omit<PerceptronParams, "initialWeights"> {
  /** What the hidden units do: "relu" (the default), "tanh" or "sigmoid". */
  activation: Choice<Activation>;
  /** "adam" (the default) and "gd" take mini-batches. "l-bfgs" looks at all the rows for each step, and suits few. */
  solver: Choice<"adam" | "gd" | "l-bfgs">;
}

const { initialWeights: _, ...NETWORK } = perceptronParams(0.01);

const PARAMS: ParamSpec<MultilayerPerceptronRegressorParams> = {
  ...SUPERVISED,
  ...NETWORK,
  activation: param.choice("relu", "tanh", "sigmoid"),
  solver: param.choice("adam", "gd", "l-bfgs"),
};

/**
 * A fitted MultilayerPerceptronRegressor.
 *
 * @example
 * model.summary().objectiveHistory;
 */
export class MultilayerPerceptronRegressionModel extends model<MultilayerPerceptronRegressorParams, Perceptron>(
  "kindlab.ml.MultilayerPerceptronRegressionModel",
  PARAMS,
) {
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

  get numFeatures(): number {
    return this.getLayers()[0];
  }

  /** How its loss fell: half the mean squared error, as a share of the label's variance. */
  summary(): TrainingRecord {
    return recordOf(this, this.fitted);
  }

  /** The prediction for one row's features. */
  predict(features: Vector | ArrayLike<number>): number {
    return predictOne(this, this.#scorer(), features);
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

  protected _transform(df: DataFrame): DataFrame {
    return addPredictions(this, df, this.#scorer());
  }

  #scorer(): Scorer {
    const forward = forwardPass(this.getLayers(), this.fitted.weights, this.getActivation() as Activation);
    return { size: this.numFeatures, score: (features) => forward(features)[0] };
  }
}

/**
 * A neural network that predicts an amount, trained on tensors. Scale its features first: it scales the label itself.
 *
 * @example
 * const model = await new MultilayerPerceptronRegressor({ labelCol: "Sales", layers: [9, 32, 1], seed: 42 }).fit(train);
 */
export class MultilayerPerceptronRegressor extends estimator<
  MultilayerPerceptronRegressorParams,
  MultilayerPerceptronRegressionModel
>("kindlab.ml.MultilayerPerceptronRegressor", PARAMS) {
  /** @internal */
  protected override get predictsAmount(): boolean {
    return true;
  }

  protected async _fit(df: DataFrame): Promise<MultilayerPerceptronRegressionModel> {
    const layers = checkedLayers(this as never);
    if (layers.at(-1) !== 1) {
      throw this.failure(
        "INVALID_ARGUMENT",
        `predicts one amount, so its last layer must be 1.\nSet layers to [${[...layers, 1].join(", ")}].`,
      );
    }
    const data = await readSupervised(this, df);
    const { means, covariances } = momentsOf([data.labels], data.weights);
    const [mean] = means;
    const spread = Math.sqrt(covariances[0][0]) || 1;
    const scaled = { ...data, labels: data.labels.map((label) => (label - mean) / spread) };
    const { weights, record } = await fitPerceptron(
      this as never,
      scaled,
      this.getActivation() as Activation,
      "amounts",
    );

    // The last layer undoes the label's scaling, so the model is its weights alone.
    const first = weights.length - layers[layers.length - 2] - 1;
    const restored = weights.map((weight, i) => (i < first ? weight : weight * spread));
    restored[restored.length - 1] += mean;
    return new MultilayerPerceptronRegressionModel({ weights: restored, record });
  }
}
