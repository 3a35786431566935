import type { DataFrame } from "../../../api/data-frame.js";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { describeFigures } from "../../../core/values/printed.js";
import { INSPECT } from "../../../host/inspect.js";
import type { LinearFit } from "../../algorithms/linear/elastic-net.js";
import type { FetchAttribute } from "../../connect/on-cluster.js";
import type { RegressionMetrics } from "../../metrics/regression-metrics.js";
import { twoSidedPValue } from "../../numerics/student-t.js";

export type ErrorTotals = Pick<
  RegressionMetrics,
  "count" | "mse" | "mae" | "explainedVariance" | "r2" | "squaredError" | "leastResidual" | "mostResidual"
>;

/**
 * How well a linear model fits some rows.
 *
 * @example
 * const { r2, rootMeanSquaredError } = await model.evaluate(test);
 */
export class LinearRegressionSummary {
  readonly numInstances: number;
  readonly degreesOfFreedom: number;
  readonly meanSquaredError: number;
  readonly rootMeanSquaredError: number;
  readonly meanAbsoluteError: number;
  readonly explainedVariance: number;
  readonly r2: number;
  /** R², less what so many features would explain by chance. */
  readonly r2adj: number;
  /** The smallest and the largest weighted residual. */
  readonly devianceResiduals: number[];
  readonly #frames: () => { predictions: DataFrame; residuals: DataFrame };

  /** @internal */
  constructor(
    metrics: ErrorTotals,
    featureCount: number,
    hasIntercept: boolean,
    frames: () => { predictions: DataFrame; residuals: DataFrame },
  ) {
    this.numInstances = metrics.count;
    this.degreesOfFreedom = metrics.count - featureCount - Number(hasIntercept);
    this.meanSquaredError = metrics.mse;
    this.rootMeanSquaredError = Math.sqrt(metrics.mse);
    this.meanAbsoluteError = metrics.mae;
    this.explainedVariance = metrics.explainedVariance;
    this.r2 = metrics.r2(!hasIntercept);
    this.r2adj = 1 - ((1 - this.r2) * (metrics.count - Number(hasIntercept))) / this.degreesOfFreedom;
    this.devianceResiduals = [metrics.leastResidual, metrics.mostResidual];
    this.#frames = frames;
  }

  /** The rows, with their predictions. */
  get predictions(): DataFrame {
    return this.#frames().predictions;
  }

  /** Each row's label less its prediction, in a column named `residuals`. */
  get residuals(): DataFrame {
    return this.#frames().residuals;
  }

  toString(): string {
    return describeFigures(this.constructor.name, { ...this });
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/**
 * How well a linear model fits its training rows, and how sure its coefficients are.
 *
 * @example
 * model.summary.r2;
 * model.summary.pValues;
 */
export class LinearRegressionTrainingSummary extends LinearRegressionSummary {
  /** The solver's steps. It is 0 when the solution is direct. */
  readonly totalIterations: number;
  /** The objective at the start, and after each step. */
  readonly objectiveHistory: number[];
  readonly #fit: LinearFit;
  readonly #squaredError: number;

  /** @internal */
  constructor(fit: LinearFit, ...summary: ConstructorParameters<typeof LinearRegressionSummary>) {
    super(...summary);
    this.totalIterations = fit.history.length - 1;
    this.objectiveHistory = fit.history;
    this.#fit = fit;
    this.#squaredError = summary[0].squaredError;
  }

  /** The standard error of each coefficient, and last of the intercept. */
  get coefficientStandardErrors(): number[] {
    const { variances } = this.#fit;
    if (variances) {
      return variances.map((variance) => Math.sqrt((variance * this.#squaredError) / this.degreesOfFreedom));
    }
    throw new KindlabError(
      "UNSUPPORTED_FEATURE",
      "LinearRegression has no standard errors with a lasso, or when a feature is constant or follows from the others.\nSet elasticNetParam to 0, and leave such features out.",
    );
  }

  /** Each estimate over its standard error. */
  get tValues(): number[] {
    return this.coefficientStandardErrors.map((error, i) => (this.#fit.coefficients[i] ?? this.#fit.intercept) / error);
  }

  /** For each estimate, the chance of one as far from zero if the true value were zero. */
  get pValues(): number[] {
    return this.tValues.map((t) => twoSidedPValue(t, this.degreesOfFreedom));
  }
}

/** @internal What a training summary is made from, for a line that a cluster fitted. */
export async function summaryFromCluster(
  line: Pick<LinearFit, "coefficients" | "intercept">,
  fetch: FetchAttribute,
): Promise<{ fit: LinearFit; metrics: ErrorTotals }> {
  const [count, mse, mae, explainedVariance, r2, freedom] = await Promise.all([
    fetch("summary.numInstances"),
    fetch("summary.meanSquaredError"),
    fetch("summary.meanAbsoluteError"),
    fetch("summary.explainedVariance"),
    fetch("summary.r2"),
    fetch("summary.degreesOfFreedom"),
  ]);
  const [leastResidual, mostResidual] = await fetch<number[]>("summary.devianceResiduals");
  // Spark has them only from its normal solver.
  const errors = await fetch<number[]>("summary.coefficientStandardErrors").catch(() => undefined);
  // With a squared error of 1, below, these give Spark's standard errors back.
  const variances = errors?.map((error) => error ** 2 * freedom);
  return {
    fit: {
      coefficients: line.coefficients,
      intercept: line.intercept,
      variances,
      history: await fetch<number[]>("summary.objectiveHistory"),
    },
    metrics: { count, mse, mae, explainedVariance, r2: () => r2, squaredError: 1, leastResidual, mostResidual },
  };
}
