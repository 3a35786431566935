import type { DataFrame } from "../../../api/data-frame.js";
import { evaluator } from "../../base/define.js";
import { measure } from "../../metrics/regression-metrics.js";
import { HasLabelCol, HasPredictionCol, HasWeightCol } from "../../params/has-params.js";
import { type Choice, param } from "../../params/param-spec.js";

export interface RegressionEvaluatorParams {
  /** The true values: "label" unless given. */
  labelCol: string;
  /** The model's values: "prediction" unless given. */
  predictionCol: string;
  /** A column that says how much each row counts. */
  weightCol: string;
  /** "rmse" (the default), "mse", "mae", "r2", or "var" for the explained variance. */
  metricName: Choice<"rmse" | "mse" | "r2" | "mae" | "var">;
  /** Whether r2 compares with predicting zero, instead of the mean. */
  throughOrigin: boolean;
}

/**
 * Scores a regression.
 *
 * @example
 * const r2 = await new RegressionEvaluator({ labelCol: "Sales", metricName: "r2" }).evaluate(model.transform(test));
 */
export class RegressionEvaluator extends evaluator<RegressionEvaluatorParams>("evaluation.RegressionEvaluator", {
  ...HasLabelCol,
  ...HasPredictionCol,
  ...HasWeightCol,
  metricName: param.choice("rmse", "mse", "r2", "mae", "var"),
  throughOrigin: param.flag(false),
}) {
  isLargerBetter(): boolean {
    return ["r2", "var"].includes(this.getMetricName());
  }

  protected async _evaluate(df: DataFrame): Promise<number> {
    const metrics = await measure(
      this,
      df,
      this.getLabelCol(),
      this.getPredictionCol(),
      this.optionalColumn("weightCol"),
    );
    const { mse, mae, explainedVariance } = metrics;
    const all: Record<string, number> = {
      rmse: Math.sqrt(mse),
      mse,
      mae,
      r2: metrics.r2(this.getThroughOrigin()),
      var: explainedVariance,
    };
    return all[this.getMetricName()];
  }
}
