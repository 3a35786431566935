import type { DataFrame } from "../../../api/data-frame.js";
import { MATRIX, StructField, StructType, VECTOR } from "../../../core/plan/data-type.js";
import { DenseMatrix } from "../../../core/values/matrix.js";
import { DenseVector } from "../../../core/values/vector.js";
import { estimator } from "../../base/define.js";
import { slotNames } from "../../base/model.js";
import { classWeightsOf, readClasses } from "../../data/read-classes.js";
import type { TrainingSet } from "../../data/read-training.js";
import type { Reporter } from "../../data/stage-columns.js";
import { softmax, sumOf } from "../../numerics/arrays.js";
import { momentsOf } from "../../numerics/moments.js";
import { dot } from "../../numerics/solve.js";
import { type Details, figure, LEARNT } from "../../params/describe-stage.js";
import { type Choice, type ParamSpec, param } from "../../params/param-spec.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedValue, savedVector } from "../../saving/saved-values.js";
import { CLASSIFIER, type ClassifierParams, type ClassScorer, classificationModel } from "./classifier.js";

export interface NaiveBayesParams extends ClassifierParams {
  /** What is added to every count: 1 unless given. */
  smoothing: number;
  /** "multinomial" (the default) or "complement" for counts, "bernoulli" for 0 and 1, "gaussian" for measurements. */
  modelType: Choice<"multinomial" | "complement" | "bernoulli" | "gaussian">;
}

const PARAMS: ParamSpec<NaiveBayesParams> = {
  ...CLASSIFIER,
  smoothing: param.double(1, 0),
  modelType: param.choice("multinomial", "complement", "bernoulli", "gaussian"),
};

/** What the model learnt, under Spark's names. Its getters say what each is. */
interface Chances {
  pi: number[];
  theta: number[][];
  sigma: number[][];
}

const DATA = new StructType([
  new StructField("pi", VECTOR),
  new StructField("theta", MATRIX),
  new StructField("sigma", MATRIX),
]);
/** This share of the largest variance is added to each, so that none is 0. */
const VARIANCE_FLOOR = 1e-9;

function fitsType(type: string, value: number): boolean {
  if (type === "bernoulli") return value === 0 || value === 1;
  return type === "gaussian" || value >= 0;
}

function checkFeatures(stage: Reporter, type: string, values: Float64Array): void {
  const odd = values.find((value) => !fitsType(type, value));
  if (odd === undefined) return;
  const wanted = type === "bernoulli" ? "0 or 1" : "counts";
  throw stage.failure(
    "INVALID_FEATURE",
    `of type "${type}" needs features that are ${wanted}, but found ${odd}.\nFor measurements, set modelType to "gaussian".`,
  );
}

/** The function that scores one class for a row: the logarithm of its prior times its likelihood, up to a constant. */
function classScore(type: string, { pi, theta, sigma }: Chances): (features: Float64Array, label: number) => number {
  if (type === "bernoulli") {
    const ifAbsent = theta.map((row) => row.map((it) => Math.log1p(-Math.exp(it))));
    return (features, label) =>
      pi[label] + sumOf(features.map((value, i) => (value ? theta[label][i] : ifAbsent[label][i])));
  }
  if (type === "gaussian") {
    return (features, label) => {
      const means = theta[label];
      const variances = sigma[label];
      const terms = features.map((value, i) => (value - means[i]) ** 2 / variances[i] + Math.log(variances[i]));
      return pi[label] - sumOf(terms) / 2;
    };
  }
  if (type === "complement") return (features, label) => dot(theta[label], features);
  return (features, label) => dot(theta[label], features) + pi[label];
}

/**
 * A fitted NaiveBayes.
 *
 * @example
 * model.pi.toArray().map(Math.exp); // each class's share
 */
export class NaiveBayesModel extends classificationModel<NaiveBayesParams, Chances>(
  "classification.NaiveBayesModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<Chances> {
    const [row] = await saved.table("data");
    const theta = savedValue<DenseMatrix>(row, "theta", (it: DenseMatrix) => it.numRows > 0).toArray();
    return { pi: savedVector(row, "pi", theta.length), theta, sigma: row.sigma.toArray() };
  }

  /** The logarithm of each class's share. */
  get pi(): DenseVector {
    return new DenseVector(this.fitted.pi);
  }

  /** For each class, each feature's log-probability, or with "gaussian" its mean. */
  get theta(): DenseMatrix {
    return DenseMatrix.ofRows(this.fitted.theta);
  }

  /** With "gaussian", each feature's variance in each class. */
  get sigma(): DenseMatrix {
    return DenseMatrix.ofRows(this.fitted.sigma);
  }

  override toString(): string {
    return `NaiveBayesModel: uid=${this.uid}, modelType=${this.getModelType()}, numClasses=${this.numClasses}, numFeatures=${this.numFeatures}`;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return { tables: { data: { schema: DATA, rows: [[this.pi, this.theta, this.sigma]] } } };
  }

  /** @internal */
  override [LEARNT](): Details {
    const names = slotNames(this, this.numFeatures);
    return { features: names, "class priors": this.pi.values.map((logarithm) => figure(Math.exp(logarithm))) };
  }

  /** @internal */
  protected scorer(): ClassScorer {
    const { pi, theta } = this.fitted;
    const type = this.getModelType();
    const scoreOf = classScore(type, this.fitted);
    return {
      size: theta[0].length,
      classCount: pi.length,
      score: (features, scores) => {
        checkFeatures(this, type, features);
        for (let label = 0; label < pi.length; label++) scores[label] = scoreOf(features, label);
        const shift = type === "complement" ? softmax(scores.slice()) : 0;
        for (let label = 0; label < pi.length; label++) scores[label] -= shift;
      },
      toProbabilities: softmax,
    };
  }
}

/**
 * A classifier that takes each feature as separate evidence. It learns in one pass.
 *
 * @example
 * const model = await new NaiveBayes({ labelCol: "Churned", modelType: "gaussian" }).fit(train);
 */
export class NaiveBayes extends estimator<NaiveBayesParams, NaiveBayesModel>("classification.NaiveBayes", PARAMS) {
  protected async _fit(df: DataFrame): Promise<NaiveBayesModel> {
    const data = await readClasses(this, df);
    const type = this.getModelType();
    for (const column of data.columns) checkFeatures(this, type, column);
    const all = classWeightsOf(data);
    const totals = all.slice(0, all.findLastIndex(Boolean) + 1);
    // Spark would number the remaining classes anew, and so predict the wrong ones.
    if (totals.includes(0)) {
      throw this.failure(
        "INVALID_LABEL",
        `needs rows of every class from 0, but column \`${this.getLabelCol()}\` has no ${totals.indexOf(0)}.\nRun a StringIndexer on it first.`,
      );
    }
    return new NaiveBayesModel(
      type === "gaussian" ? gaussian(data, totals) : discrete(data, totals, type, this.getSmoothing()),
    );
  }
}

/** `totals` holds each class's weight. */
function discrete(
  { columns, labels, weights }: TrainingSet,
  totals: readonly number[],
  type: string,
  smoothing: number,
): Chances {
  const sums = totals.map(() => columns.map(() => smoothing));
  for (const [i, column] of columns.entries()) {
    for (const [row, label] of labels.entries()) {
      if (label < sums.length) sums[label][i] += column[row] * (weights?.[row] ?? 1);
    }
  }
  const theta = sums.map((counts, label) => {
    if (type === "complement") {
      const inOthers = counts.map((count, i) => sumOf(sums.map((row) => row[i] - smoothing)) - count + 2 * smoothing);
      const logTotal = Math.log(sumOf(inOthers));
      return inOthers.map((count) => logTotal - Math.log(count));
    }
    const logTotal = Math.log(type === "bernoulli" ? totals[label] + 2 * smoothing : sumOf(counts));
    return counts.map((count) => Math.log(count) - logTotal);
  });
  const pi = totals.map((total) => Math.log(total + smoothing) - Math.log(sumOf(totals) + totals.length * smoothing));
  return { pi, theta, sigma: [] };
}

function gaussian({ columns, labels, weights }: TrainingSet, totals: readonly number[]): Chances {
  const floor = VARIANCE_FLOOR * Math.max(...columns.map((column) => momentsOf([column], weights).covariances[0][0]));
  const moments = totals.map((_, ownLabel) => {
    const ownWeights = labels.map((label, row) => (label === ownLabel ? (weights?.[row] ?? 1) : 0));
    return columns.map((column) => momentsOf([column], ownWeights));
  });
  return {
    pi: totals.map((total) => Math.log(total) - Math.log(sumOf(totals))),
    theta: moments.map((row) => row.map(({ means }) => means[0])),
    sigma: moments.map((row) => row.map(({ covariances }) => covariances[0][0] + floor)),
  };
}
