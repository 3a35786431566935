import type { DataFrame } from "../../../api/data-frame.js";
import { evaluator } from "../../base/define.js";
import { Confusion } from "../../metrics/confusion.js";
import { forEachScored } from "../../metrics/scored-rows.js";
import { HasLabelCol, HasPredictionCol, HasProbabilityCol, HasWeightCol } from "../../params/has-params.js";
import { type Choice, param } from "../../params/param-spec.js";

type Figure = "Precision" | "Recall" | "FMeasure" | "TruePositiveRate" | "FalsePositiveRate";

const FIGURES: Record<Figure, (confusion: Confusion, label: number, beta: number) => number> = {
  Precision: (it, label) => it.precision(label),
  Recall: (it, label) => it.recall(label),
  FMeasure: (it, label, beta) => it.fMeasure(label, beta),
  TruePositiveRate: (it, label) => it.recall(label),
  FalsePositiveRate: (it, label) => it.falsePositiveRate(label),
};

interface Metric {
  /** The figure that it takes of each label. Without one, it is about all the rows at once. */
  readonly figure?: Figure;
  /** Whether it is that figure's weighted mean, and not its value for `metricLabel`. */
  readonly isWeighted?: boolean;
  readonly isSmallerBetter?: boolean;
}

/** The first is the default. */
const METRICS: Record<string, Metric> = {
  f1: { figure: "FMeasure", isWeighted: true },
  accuracy: {},
  logLoss: { isSmallerBetter: true },
  hammingLoss: { isSmallerBetter: true },
  weightedPrecision: { figure: "Precision", isWeighted: true },
  precisionByLabel: { figure: "Precision" },
  weightedRecall: { figure: "Recall", isWeighted: true },
  recallByLabel: { figure: "Recall" },
  weightedFMeasure: { figure: "FMeasure", isWeighted: true },
  fMeasureByLabel: { figure: "FMeasure" },
  weightedTruePositiveRate: { figure: "TruePositiveRate", isWeighted: true },
  truePositiveRateByLabel: { figure: "TruePositiveRate" },
  weightedFalsePositiveRate: { figure: "FalsePositiveRate", isWeighted: true, isSmallerBetter: true },
  falsePositiveRateByLabel: { figure: "FalsePositiveRate", isSmallerBetter: true },
};

export interface MulticlassClassificationEvaluatorParams {
  /** The column of true classes: "label" unless given. */
  labelCol: string;
  predictionCol: string;
  /** Only "logLoss" reads it. */
  probabilityCol: string;
  /** A column that says how much each row counts. */
  weightCol: string;
  /** "f1" unless given. */
  metricName: Choice<
    "f1" | "accuracy" | "logLoss" | "hammingLoss" | `weighted${Figure}` | `${Uncapitalize<Figure>}ByLabel`
  >;
  /** The class that a metric "…ByLabel" is about: 0 unless given. */
  metricLabel: number;
  /** How much more recall counts than precision, in an F-measure: 1 unless given. */
  beta: number;
  /** How near 0 or 1 a probability may count in "logLoss". */
  eps: number;
}

/**
 * How often the predicted class is right.
 *
 * @example
 * await new MulticlassClassificationEvaluator({ metricName: "accuracy" }).evaluate(model.transform(test));
 */
export class MulticlassClassificationEvaluator extends evaluator<MulticlassClassificationEvaluatorParams>(
  "evaluation.MulticlassClassificationEvaluator",
  {
    ...HasLabelCol,
    ...HasPredictionCol,
    ...HasProbabilityCol,
    ...HasWeightCol,
    metricName: param.choice(...Object.keys(METRICS)),
    metricLabel: param.double(0, 0),
    beta: param.double(1, Number.MIN_VALUE),
    eps: param.double(1e-15, Number.MIN_VALUE, 0.5),
  },
) {
  isLargerBetter(): boolean {
    return !METRICS[this.getMetricName()].isSmallerBetter;
  }

  protected async _evaluate(df: DataFrame): Promise<number> {
    const name = this.getMetricName();
    if (name === "logLoss") return this.#logLoss(df);
    const confusion = new Confusion();
    await forEachScored(this, df, { ...this.#columns(), score: this.getPredictionCol() }, (label, prediction, weight) =>
      confusion.add(label, prediction, weight),
    );
    const { figure, isWeighted } = METRICS[name];
    if (!figure) return name === "accuracy" ? confusion.accuracy : 1 - confusion.accuracy;

    const beta = name === "f1" ? 1 : this.getBeta();
    const figureOf = (label: number): number => FIGURES[figure](confusion, label, beta);
    if (isWeighted) return confusion.weighted(figureOf);
    if (confusion.labels.includes(this.getMetricLabel())) return figureOf(this.getMetricLabel());
    throw this.failure(
      "INVALID_ARGUMENT",
      `has metricLabel ${this.getMetricLabel()}, but the labels are ${confusion.labels.slice(0, 20).join(", ")}.`,
    );
  }

  #columns(): { label: string; weight: string | undefined } {
    return { label: this.getLabelCol(), weight: this.optionalColumn("weightCol") };
  }

  async #logLoss(df: DataFrame): Promise<number> {
    let loss = 0;
    let total = 0;
    const least = this.getEps();
    await forEachScored(
      this,
      df,
      { ...this.#columns(), score: this.getProbabilityCol(), slotOf: (label) => label },
      (_, chance, weight) => {
        loss -= weight * Math.log(Math.min(Math.max(chance, least), 1 - least));
        total += weight;
      },
    );
    return loss / total;
  }
}
