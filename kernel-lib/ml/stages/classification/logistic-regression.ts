import type { DataFrame } from "../../../api/data-frame.js";
import { BOOLEAN, INTEGER, MATRIX, StructField, StructType, VECTOR } from "../../../core/plan/data-type.js";
import { DenseMatrix } from "../../../core/values/matrix.js";
import { DenseVector } from "../../../core/values/vector.js";
import type { LinearProblem } from "../../algorithms/linear/logistic-solver.js";
import { estimator } from "../../base/define.js";
import type { FetchAttribute } from "../../connect/on-cluster.js";
import { classWeightsOf, readClasses } from "../../data/read-classes.js";
import { standardize } from "../../data/standardize.js";
import { sigmoid, softmax, sumOf } from "../../numerics/arrays.js";
import { dot } from "../../numerics/solve.js";
import { BOUNDS, type BoundParams } from "../../params/absent-params.js";
import { type Choice, notInSpark, type ParamSpec, param } from "../../params/param-spec.js";
import { PENALTY, type PenaltyParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedValue, savedVector } from "../../saving/saved-values.js";
import { MINI_BATCH, type MiniBatchParams } from "../../tensors/training-params.js";
import { runJobs } from "../../workers/pool.js";
import { CLASSIFIER, type ClassifierParams, type ClassScorer, classificationModel } from "./classifier.js";
import { type ClassificationSummary, summarize, summaryFromCluster } from "./summary.js";

export interface LogisticRegressionParams extends ClassifierParams, PenaltyParams, MiniBatchParams {
  /** "binomial" fits one line for two classes, and "multinomial" one for each class. "auto" goes by their number. */
  family: Choice<"auto" | "binomial" | "multinomial">;
  /** With two classes, the probability above which the second is predicted: 0.5 unless given. */
  threshold: number;
  /** "l-bfgs" (the default) is Spark's. "adam" takes mini-batches on tensors, and so can use a GPU. */
  solver: Choice<"l-bfgs" | "adam">;
}

const PARAMS: ParamSpec<LogisticRegressionParams> = {
  ...CLASSIFIER,
  ...PENALTY,
  ...MINI_BATCH,
  family: param.choice("auto", "binomial", "multinomial"),
  threshold: param.double(0.5, 0, 1),
  solver: notInSpark(param.choice("l-bfgs", "adam")),
};

interface Lines {
  /** The coefficients of each line: one for two classes, or one for each class. */
  lines: number[][];
  intercepts: number[];
  isMultinomial: boolean;
  summary?: (model: LogisticRegressionModel) => ClassificationSummary;
  device?: string;
}

const DATA = new StructType(
  Object.entries({
    numClasses: INTEGER,
    numFeatures: INTEGER,
    interceptVector: VECTOR,
    coefficientMatrix: MATRIX,
    isMultinomial: BOOLEAN,
  }).map(([name, type]) => new StructField(name, type, type === VECTOR || type === MATRIX)),
);

/**
 * A fitted LogisticRegression.
 *
 * @example
 * model.coefficients.toArray();
 * model.summary.areaUnderROC;
 */
export class LogisticRegressionModel extends classificationModel<LogisticRegressionParams, Lines>(
  "classification.LogisticRegressionModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<Lines> {
    const [row] = await saved.table("data");
    const lines = savedValue<DenseMatrix>(row, "coefficientMatrix", (it: DenseMatrix) => it.numRows > 0).toArray();
    return { lines, intercepts: savedVector(row, "interceptVector", lines.length), isMultinomial: row.isMultinomial };
  }

  /** What each feature adds to the log-odds of the second of two classes. */
  get coefficients(): DenseVector {
    return new DenseVector(this.#binomial("coefficientMatrix").lines[0]);
  }

  get intercept(): number {
    return this.#binomial("interceptVector").intercepts[0];
  }

  /** A row for each class, or one row for two classes. */
  get coefficientMatrix(): DenseMatrix {
    return DenseMatrix.ofRows(this.fitted.lines);
  }

  get interceptVector(): DenseVector {
    return new DenseVector(this.fitted.intercepts);
  }

  /** Where the solver "adam" trained it. */
  get device(): string | undefined {
    return this.fitted.device;
  }

  get hasSummary(): boolean {
    return this.fitted.summary !== undefined;
  }

  /** How well it fits the rows that it learnt from. */
  get summary(): ClassificationSummary {
    if (this.fitted.summary) return this.fitted.summary(this);
    throw this.failure("INVALID_ARGUMENT", "was loaded, and a summary is not saved. Use an evaluator.");
  }

  override toString(): string {
    return `LogisticRegressionModel: uid=${this.uid}, numClasses=${this.numClasses}, numFeatures=${this.numFeatures}`;
  }

  /** @internal */
  override savedContent(): SavedContent {
    const row = [
      this.numClasses,
      this.numFeatures,
      this.interceptVector,
      this.coefficientMatrix,
      this.fitted.isMultinomial,
    ];
    return { tables: { data: { schema: DATA, rows: [row] } } };
  }

  /** @internal */
  protected override classThresholds(): readonly number[] | undefined {
    const threshold = this.getThreshold();
    return (
      super.classThresholds() ??
      (this.fitted.isMultinomial || threshold === 0.5 ? undefined : [1 - threshold, threshold])
    );
  }

  /** @internal */
  protected scorer(): ClassScorer {
    const { lines, intercepts, isMultinomial } = this.fitted;
    return {
      size: lines[0].length,
      classCount: isMultinomial ? lines.length : 2,
      score(features, scores) {
        for (let i = 0; i < lines.length; i++) scores[i] = dot(lines[i], features) + intercepts[i];
        if (!isMultinomial) [scores[0], scores[1]] = [-scores[0], scores[0]];
      },
      toProbabilities(scores) {
        if (isMultinomial) softmax(scores);
        else [scores[0], scores[1]] = [sigmoid(scores[0]), 1 - sigmoid(scores[0])];
      },
    };
  }

  #binomial(instead: string): Lines {
    if (!this.fitted.isMultinomial) return this.fitted;
    throw this.failure("INVALID_ARGUMENT", `has a line for each class. Use ${instead}.`);
  }
}

/**
 * A linear model of each class's odds, with an optional ridge, lasso or mix of the two.
 *
 * @example
 * const model = await new LogisticRegression({ labelCol: "Churned", regParam: 0.01 }).fit(train);
 */
export class LogisticRegression extends estimator<LogisticRegressionParams & BoundParams, LogisticRegressionModel>(
  "classification.LogisticRegression",
  { ...PARAMS, ...BOUNDS },
) {
  protected async _fit(df: DataFrame): Promise<LogisticRegressionModel> {
    const params = this.extractParamMap() as LogisticRegressionParams;
    const { family, fitIntercept, regParam, elasticNetParam, standardization, maxIter, tol } = params;
    const data = await readClasses(
      this,
      df,
      family === "binomial" ? { count: 2, because: 'its family is "binomial"' } : undefined,
    );
    const isMultinomial = family === "multinomial" || data.classCount > 2;
    const count = isMultinomial ? data.classCount : 1;
    const size = data.columns.length;
    const totals = classWeightsOf(data);
    const { values, shifts, factors } = standardize(data, fitIntercept, true);

    const odds = isMultinomial ? centred(totals.map(Math.log1p)) : [Math.log((totals[1] ?? 0) / totals[0])];
    const perUnknown = (ofFeature: (factor: number) => number, ofIntercepts = odds.map(() => 0)): number[] => [
      ...factors.flatMap((factor) => Array(count).fill(ofFeature(standardization ? 1 : factor))),
      ...ofIntercepts,
    ];
    const problem: LinearProblem = {
      ...{ values, labels: data.labels, weights: data.weights, lines: count, fitIntercept, maxIter, tol },
      start: perUnknown(() => 0, fitIntercept ? odds : undefined),
      ridge: perUnknown((unit) => regParam * (1 - elasticNetParam) * unit * unit),
      lasso: perUnknown((unit) => regParam * elasticNetParam * unit),
    };
    // With one class the odds are infinite, as in Spark, and there is nothing to search for.
    const solution = problem.start.every(Number.isFinite)
      ? await this.#solve(problem, df)
      : { x: problem.start, history: [0] };

    let lines = odds.map((_, line) => factors.map((factor, i) => solution.x[i * count + line] * factor));
    let intercepts = lines.map((line, i) => solution.x[size * count + i] - dot(line, shifts));
    if (isMultinomial) {
      // Adding one amount to every class changes nothing, so Spark takes the solution that sums to zero.
      const columns = factors.map((_, i) => centred(lines.map((line) => line[i])));
      if (regParam === 0) lines = lines.map((_, line) => columns.map((column) => column[line]));
      intercepts = centred(intercepts);
    }
    const model = new LogisticRegressionModel({ lines, intercepts, isMultinomial, device: solution.device });
    model.fitted.summary = summarize(data, df, solution.history);
    return model;
  }

  /** @internal */
  protected override async fetchSummary(
    { fitted }: LogisticRegressionModel,
    fetch: FetchAttribute,
    df: DataFrame,
  ): Promise<void> {
    fitted.summary = await summaryFromCluster(fetch, df, !fitted.isMultinomial);
  }

  async #solve(problem: LinearProblem, df: DataFrame): Promise<{ x: number[]; history: number[]; device?: string }> {
    if (this.getSolver() === "adam") {
      return (await import("../../tensors/linear-on-tensors.js")).solveOnTensors(this, problem, "classes");
    }
    const steps = problem.values.length * problem.lines * Math.min(problem.maxIter, 30);
    return (await runJobs("fitLogistic", [problem], { threads: df.sparkSession.threads, steps }))[0];
  }
}

const centred = (values: readonly number[]): number[] => values.map((value) => value - sumOf(values) / values.length);
