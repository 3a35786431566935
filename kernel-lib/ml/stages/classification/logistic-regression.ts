import type { DataFrame } from "../../../api/data-frame.js";
import { BOOLEAN, INTEGER, MATRIX, StructField, StructType, VECTOR } from "../../../core/plan/data-type.js";
import { DenseMatrix } from "../../../core/values/matrix.js";
import { DenseVector } from "../../../core/values/vector.js";
import { logisticProblem } from "../../algorithms/linear/logistic-problem.js";
import type { LinearProblem } from "../../algorithms/linear/logistic-solver.js";
import { estimator } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import type { FetchAttribute } from "../../connect/on-cluster.js";
import { readClasses } from "../../data/read-classes.js";
import { sigmoid, softmax } from "../../numerics/arrays.js";
import { dot } from "../../numerics/solve.js";
import { BOUNDS, type BoundParams } from "../../params/absent-params.js";
import { briefList, type Details, figure, LEARNT, namedFigures } from "../../params/describe-stage.js";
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

const DATA = new StructType([
  new StructField("numClasses", INTEGER, false),
  new StructField("numFeatures", INTEGER, false),
  new StructField("interceptVector", VECTOR),
  new StructField("coefficientMatrix", MATRIX),
  new StructField("isMultinomial", BOOLEAN, false),
]);

/** For weighing the work: about how many steps a search takes. */
const USUAL_ITERATIONS = 30;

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
  override [LEARNT](): Details {
    const names = slotNames(this, this.numFeatures);
    const { lines, intercepts, isMultinomial } = this.fitted;
    if (!isMultinomial) return { coefficients: namedFigures(names, lines[0]), intercept: [figure(intercepts[0])] };
    const byClass = lines.map((line, label) => `class ${label}: ${briefList(namedFigures(names, line))}`);
    return { coefficientMatrix: { lines: byClass }, interceptVector: intercepts.map(figure) };
  }

  /** @internal */
  protected override classThresholds(): readonly number[] | undefined {
    const thresholds = super.classThresholds();
    if (thresholds || this.fitted.isMultinomial) return thresholds;
    const threshold = this.getThreshold();
    return threshold === 0.5 ? undefined : [1 - threshold, threshold];
  }

  /** @internal */
  protected scorer(): ClassScorer {
    const { lines, intercepts, isMultinomial } = this.fitted;
    return {
      size: lines[0].length,
      classCount: isMultinomial ? lines.length : 2,
      score(features, scores) {
        for (let i = 0; i < lines.length; i++) scores[i] = dot(lines[i], features) + intercepts[i];
        if (isMultinomial) return;
        scores[1] = scores[0];
        scores[0] = -scores[1];
      },
      toProbabilities(scores) {
        if (isMultinomial) {
          softmax(scores);
          return;
        }
        scores[0] = sigmoid(scores[0]);
        scores[1] = 1 - scores[0];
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
    const expected = params.family === "binomial" ? { count: 2, because: 'its family is "binomial"' } : undefined;
    const data = await readClasses(this, df, expected);
    const isMultinomial = params.family === "multinomial" || data.classCount > 2;
    const { problem, linesOf } = logisticProblem(data, params, isMultinomial);
    // With one class the odds are infinite, as in Spark, and there is nothing to search for.
    const solution = problem.start.every(Number.isFinite)
      ? await this.#solve(problem, df)
      : { x: problem.start, history: [0] };

    const { lines, intercepts } = linesOf(solution.x);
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
      const { solveOnTensors } = await import("../../tensors/linear-on-tensors.js");
      return solveOnTensors(this, problem, "classes");
    }
    const steps = problem.values.length * problem.lines * Math.min(problem.maxIter, USUAL_ITERATIONS);
    const [solution] = await runJobs("fitLogistic", [problem], { threads: df.sparkSession.threads, steps });
    return solution;
  }
}
