import type { DataFrame } from "../../../api/data-frame.js";
import { DenseVector, type Vector } from "../../../core/values/vector.js";
import { attributeOf } from "../../../frame/verbs/find-column.js";
import { fitElasticNet, type LinearFit } from "../../algorithms/linear/elastic-net.js";
import { estimator, model } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import type { FetchAttribute } from "../../connect/on-cluster.js";
import { addPredictions, predictOne, type Scorer } from "../../data/predictions.js";
import { readSupervised } from "../../data/read-classes.js";
import { numberInput } from "../../data/stage-columns.js";
import { measure, RegressionMetrics } from "../../metrics/regression-metrics.js";
import { dot } from "../../numerics/solve.js";
import { type Details, figure, LEARNT, namedFigures } from "../../params/describe-stage.js";
import { type Choice, notInSpark, type ParamSpec, param } from "../../params/param-spec.js";
import { PENALTY, type PenaltyParams, SUPERVISED, type SupervisedParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedValue, savedVector, vectorData } from "../../saving/saved-values.js";
import { MINI_BATCH, type MiniBatchParams } from "../../tensors/training-params.js";
import {
  type ErrorTotals,
  LinearRegressionSummary,
  LinearRegressionTrainingSummary,
  summaryFromCluster,
} from "./linear-summary.js";

export interface LinearRegressionParams extends SupervisedParams, PenaltyParams, MiniBatchParams {
  /** "squaredError". A saved "huber" model loads and predicts, but one cannot be fitted. */
  loss: Choice<"squaredError" | "huber">;
  /** "adam" takes mini-batches on tensors, and so can use a GPU. The others all solve from the covariances. */
  solver: Choice<"auto" | "normal" | "l-bfgs" | "adam">;
  /** Only "huber" would use it. */
  epsilon: number;
}

const PARAMS: ParamSpec<LinearRegressionParams> = {
  ...SUPERVISED,
  ...PENALTY,
  ...MINI_BATCH,
  loss: param.choice("squaredError", "huber"),
  solver: notInSpark(param.choice("auto", "normal", "l-bfgs", "adam"), "adam"),
  epsilon: param.double(1.35, 1),
};

/** Spark's own limit for solving from covariances. */
const MAX_FEATURES = 4096;

interface Line {
  coefficients: number[];
  intercept: number;
  scale: number;
  training?: { df: DataFrame; fit: LinearFit; metrics: ErrorTotals };
}

/**
 * A fitted LinearRegression.
 *
 * @example
 * model.coefficients.toArray();
 * model.predict([3, 250]);
 */
export class LinearRegressionModel extends model<LinearRegressionParams, Line>(
  "regression.LinearRegressionModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<Line> {
    const [row] = await saved.table("data");
    return {
      coefficients: savedVector(row, "coefficients"),
      intercept: savedValue(row, "intercept", Number.isFinite),
      scale: row.scale ?? 1,
    };
  }

  /** What one more of each feature adds to the prediction. */
  get coefficients(): DenseVector {
    return new DenseVector(this.fitted.coefficients);
  }

  get intercept(): number {
    return this.fitted.intercept;
  }

  get numFeatures(): number {
    return this.fitted.coefficients.length;
  }

  /** Where the solver "adam" trained it. */
  get device(): string | undefined {
    return this.fitted.training?.fit.device;
  }

  /** False for a model that was loaded. */
  get hasSummary(): boolean {
    return this.fitted.training !== undefined;
  }

  /** How well it fits its training rows. */
  get summary(): LinearRegressionTrainingSummary {
    const { training } = this.fitted;
    if (!training) {
      throw this.failure("INVALID_ARGUMENT", "was loaded, and a summary is not saved. Use `await model.evaluate(df)`.");
    }
    return new LinearRegressionTrainingSummary(
      training.fit,
      training.metrics,
      this.numFeatures,
      this.getFitIntercept(),
      () => this.#frames(training.df),
    );
  }

  /**
   * How well it fits other rows.
   *
   * @example
   * const { r2 } = await model.evaluate(test);
   */
  async evaluate(df: DataFrame): Promise<LinearRegressionSummary> {
    const scored = this.transform(df);
    const metrics = await measure(
      this,
      scored,
      this.getLabelCol(),
      this.getPredictionCol(),
      this.optionalColumn("weightCol"),
    );
    await df.sparkSession.checks.inspectScoring(scored.plan, attributeOf(scored, this.getPredictionCol()));
    return new LinearRegressionSummary(metrics, this.numFeatures, this.getFitIntercept(), () => this.#frames(df));
  }

  /**
   * The prediction for one row's features.
   *
   * @example
   * model.predict([3, 250]);
   */
  predict(features: Vector | ArrayLike<number>): number {
    return predictOne(this, this.#scorer(), features);
  }

  override toString(): string {
    return `LinearRegressionModel: uid=${this.uid}, numFeatures=${this.numFeatures}`;
  }

  /** @internal */
  override savedContent(): SavedContent {
    const { intercept, coefficients, scale } = this.fitted;
    return vectorData({ intercept, coefficients, scale });
  }

  /** @internal */
  override [LEARNT](): Details {
    const names = slotNames(this, this.numFeatures);
    return { coefficients: namedFigures(names, this.coefficients.values), intercept: [figure(this.intercept)] };
  }

  protected _transform(df: DataFrame): DataFrame {
    return addPredictions(this, df, this.#scorer());
  }

  #scorer(): Scorer {
    const coefficients = new Float64Array(this.fitted.coefficients);
    const { intercept } = this.fitted;
    return { size: coefficients.length, score: (features) => dot(coefficients, features) + intercept };
  }

  #frames(df: DataFrame): { predictions: DataFrame; residuals: DataFrame } {
    const predictions = this.transform(df);
    const label = numberInput(this, predictions, this.getLabelCol()).column;
    const prediction = numberInput(this, predictions, this.getPredictionCol()).column;
    return { predictions, residuals: predictions.select(label.minus(prediction).alias("residuals")) };
  }
}

/**
 * Least squares, with an optional ridge, lasso or elastic-net penalty.
 *
 * @example
 * const model = await new LinearRegression({ labelCol: "Profit", regParam: 0.3, elasticNetParam: 0.8 }).fit(train);
 */
export class LinearRegression extends estimator<LinearRegressionParams, LinearRegressionModel>(
  "regression.LinearRegression",
  PARAMS,
) {
  /** @internal */
  protected override get predictsAmount(): boolean {
    return true;
  }

  protected async _fit(df: DataFrame): Promise<LinearRegressionModel> {
    if (this.getLoss() === "huber") {
      throw this.failure("UNSUPPORTED_FEATURE", 'does not support the loss "huber". Use "squaredError".');
    }
    const data = await readSupervised(this, df);
    const { columns, labels, weights, rowCount } = data;
    const isOnTensors = this.getSolver() === "adam";
    if (columns.length > MAX_FEATURES && !isOnTensors) {
      throw this.failure(
        "UNSUPPORTED_FEATURE",
        `takes up to ${MAX_FEATURES} features, and column \`${this.getFeaturesCol()}\` has ${columns.length}.\nEncode fewer categories.`,
      );
    }
    const fit = isOnTensors
      ? await (await import("./mini-batch.js")).fitByMiniBatches(this, data)
      : fitElasticNet(data, this.extractParamMap() as LinearRegressionParams);

    const metrics = new RegressionMetrics();
    for (let row = 0; row < rowCount; row++) {
      let prediction = fit.intercept;
      for (let i = 0; i < columns.length; i++) prediction += fit.coefficients[i] * columns[i][row];
      metrics.add(labels[row], prediction, weights ? weights[row] : 1);
    }
    return new LinearRegressionModel({
      coefficients: fit.coefficients,
      intercept: fit.intercept,
      scale: 1,
      training: { df, fit, metrics },
    });
  }

  /** @internal */
  protected override async fetchSummary(
    { fitted }: LinearRegressionModel,
    fetch: FetchAttribute,
    df: DataFrame,
  ): Promise<void> {
    fitted.training = { df, ...(await summaryFromCluster(fitted, fetch)) };
  }
}
