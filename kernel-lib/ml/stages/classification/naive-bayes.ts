import type { DataFrame } from "../../../api/data-frame.js";
import { MATRIX, StructField, StructType, VECTOR } from "../../../core/plan/data-type.js";
import { DenseMatrix } from "../../../core/values/matrix.js";
import { DenseVector } from "../../../core/values/vector.js";
import { estimator } from "../../base/define.js";
import { classWeightsOf, readClasses } from "../../data/read-classes.js";
import type { TrainingSet } from "../../data/read-training.js";
import { softmax, sumOf } from "../../numerics/arrays.js";
import { momentsOf } from "../../numerics/moments.js";
import { dot } from "../../numerics/solve.js";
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

const fitsType = (type: string, value: number): boolean =>
  type === "bernoulli" ? value === 0 || value === 1 : type === "gaussian" || value >= 0;

function misfit(type: string, value: number): string {
  return `of type "${type}" needs features that are ${type === "bernoulli" ? "0 or 1" : "counts"}, but found ${value}.\nFor measurements, set modelType to "gaussian".`;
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
  protected scorer(): ClassScorer {
    const { pi, theta, sigma } = this.fitted;
    const type = this.getModelType();
    const absent = type === "bernoulli" ? theta.map((row) => row.map((it) => Math.log1p(-Math.exp(it)))) : [];
    const scoreOf = (features: Float64Array, c: number): number => {
      if (type === "bernoulli") return pi[c] + sumOf(features.map((value, i) => (value ? theta : absent)[c][i]));
      if (type === "gaussian") {
        return (
          pi[c] -
          sumOf(features.map((value, i) => (value - theta[c][i]) ** 2 / sigma[c][i] + Math.log(sigma[c][i]))) / 2
        );
      }
      return dot(theta[c], features) + (type === "complement" ? 0 : pi[c]);
    };
    return {
      size: theta[0].length,
      classCount: pi.length,
      score: (features, scores) => {
        const odd = features.find((value) => !fitsType(type, value));
        if (odd !== undefined) throw this.failure("INVALID_FEATURE", misfit(type, odd));
        for (let c = 0; c < pi.length; c++) scores[c] = scoreOf(features, c);
        const shift = type === "complement" ? softmax(scores.slice()) : 0;
        for (let c = 0; c < pi.length; c++) scores[c] -= shift;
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
    const smoothing = this.getSmoothing();
    const odd = data.columns
      .map((column) => column.find((value) => !fitsType(type, value)))
      .find((it) => it !== undefined);
    if (odd !== undefined) throw this.failure("INVALID_FEATURE", misfit(type, odd));
    const all = classWeightsOf(data);
    const totals = all.slice(0, all.findLastIndex(Boolean) + 1);
    // Spark would number the remaining classes anew, and so predict the wrong ones.
    if (totals.includes(0)) {
      throw this.failure(
        "INVALID_LABEL",
        `needs rows of every class from 0, but column \`${this.getLabelCol()}\` has no ${totals.indexOf(0)}.\nRun a StringIndexer on it first.`,
      );
    }
    if (type === "gaussian") return new NaiveBayesModel(gaussian(data, totals));

    const sums = totals.map(() => data.columns.map(() => smoothing));
    for (const [i, column] of data.columns.entries()) {
      for (const [row, label] of data.labels.entries()) {
        if (label < sums.length) sums[label][i] += column[row] * (data.weights?.[row] ?? 1);
      }
    }
    const others = (own: number[]): number[] =>
      own.map((it, i) => sumOf(sums.map((row) => row[i] - smoothing)) - it + 2 * smoothing);
    const theta = sums.map((own, c) => {
      const counts = type === "complement" ? others(own) : own;
      const whole = Math.log(type === "bernoulli" ? totals[c] + 2 * smoothing : sumOf(counts));
      return counts.map((count) => (type === "complement" ? whole - Math.log(count) : Math.log(count) - whole));
    });
    const pi = totals.map((total) => Math.log(total + smoothing) - Math.log(sumOf(totals) + totals.length * smoothing));
    return new NaiveBayesModel({ pi, theta, sigma: [] });
  }
}

function gaussian({ columns, labels, weights }: TrainingSet, totals: readonly number[]): Chances {
  const floor = VARIANCE_FLOOR * Math.max(...columns.map((column) => momentsOf([column], weights).covariances[0][0]));
  const moments = totals.map((_, c) => {
    const own = labels.map((label, row) => (label === c ? (weights?.[row] ?? 1) : 0));
    return columns.map((column) => momentsOf([column], own));
  });
  return {
    pi: totals.map((total) => Math.log(total) - Math.log(sumOf(totals))),
    theta: moments.map((row) => row.map(({ means }) => means[0])),
    sigma: moments.map((row) => row.map(({ covariances }) => covariances[0][0] + floor)),
  };
}
