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

const namesOf = (figure: string): string[] => [
  `weighted${figure}`,
  `${figure[0].toLowerCase()}${figure.slice(1)}ByLabel`,
];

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
    metricName: param.choice("f1", "accuracy", "logLoss", "hammingLoss", ...Object.keys(FIGURES).flatMap(namesOf)),
    metricLabel: param.double(0, 0),
    beta: param.double(1, Number.MIN_VALUE),
    eps: param.double(1e-15, Number.MIN_VALUE, 0.5),
  },
) {
  isLargerBetter(): boolean {
    return !/Loss|alsePositive/.test(this.getMetricName());
  }

  protected async _evaluate(df: DataFrame): Promise<number> {
    const name = this.getMetricName();
    const confusion = new Confusion();
    if (name === "logLoss") return this.#logLoss(df);
    await forEachScored(this, df, { ...this.#columns(), score: this.getPredictionCol() }, (label, prediction, weight) =>
      confusion.add(label, prediction, weight),
    );
    if (name === "accuracy" || name === "hammingLoss") {
      return name === "accuracy" ? confusion.accuracy : 1 - confusion.accuracy;
    }
    if (name === "f1") return confusion.weighted((label) => confusion.fMeasure(label, 1));

    const figure = FIGURES[Object.keys(FIGURES).find((it) => namesOf(it).includes(name)) as Figure];
    const of = (label: number): number => figure(confusion, label, this.getBeta());
    if (name.startsWith("weighted")) return confusion.weighted(of);
    if (confusion.labels.includes(this.getMetricLabel())) return of(this.getMetricLabel());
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
