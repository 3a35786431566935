import type { DataFrame } from "../../../api/data-frame.js";
import { evaluator } from "../../base/define.js";
import { areaUnder, ScoreCounts, USUAL_BINS } from "../../metrics/score-counts.js";
import { forEachScored } from "../../metrics/scored-rows.js";
import { HasLabelCol, HasRawPredictionCol, HasWeightCol } from "../../params/has-params.js";
import { type Choice, param } from "../../params/param-spec.js";

export interface BinaryClassificationEvaluatorParams {
  /** The column of true classes, 0 and 1: "label" unless given. */
  labelCol: string;
  /** The column of scores, as a number or a vector of two: "rawPrediction" unless given. */
  rawPredictionCol: string;
  /** A column that says how much each row counts. */
  weightCol: string;
  /** "areaUnderROC" (the default), or "areaUnderPR", which says more when one class is rare. */
  metricName: Choice<"areaUnderROC" | "areaUnderPR">;
  /** About how many points the curve has: 1000 unless given. 0 keeps one for each score. */
  numBins: number;
}

/**
 * How well scores rank the rows of class 1 above those of class 0.
 *
 * @example
 * await new BinaryClassificationEvaluator({ labelCol: "Churned" }).evaluate(model.transform(test));
 */
export class BinaryClassificationEvaluator extends evaluator<BinaryClassificationEvaluatorParams>(
  "evaluation.BinaryClassificationEvaluator",
  {
    ...HasLabelCol,
    ...HasRawPredictionCol,
    ...HasWeightCol,
    metricName: param.choice("areaUnderROC", "areaUnderPR"),
    numBins: param.int(USUAL_BINS, 0),
  },
) {
  isLargerBetter(): boolean {
    return true;
  }

  protected async _evaluate(df: DataFrame): Promise<number> {
    const counts = new ScoreCounts();
    const columns = {
      label: this.getLabelCol(),
      score: this.getRawPredictionCol(),
      weight: this.optionalColumn("weightCol"),
      slotOf: () => 1,
    };
    await forEachScored(this, df, columns, (label, score, weight) => counts.add(score, label, weight));
    const bins = this.getNumBins();
    return areaUnder(this.getMetricName() === "areaUnderROC" ? counts.roc(bins) : counts.precisionByRecall(bins));
  }
}
