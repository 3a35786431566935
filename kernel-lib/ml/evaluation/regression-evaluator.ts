import type { DataFrame } from "../../api/data-frame.js";
import { evaluator } from "../core/define.js";
import type { Choice } from "../core/param-spec.js";
import { param } from "../core/param-spec.js";
import { measure } from "./regression-metrics.js";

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
  labelCol: param.column("label"),
  predictionCol: param.column("prediction"),
  weightCol: param.column(),
  metricName: param.choice("rmse", "mse", "r2", "mae", "var"),
  throughOrigin: param.flag(false),
}) {
  isLargerBetter(): boolean {
    return ["r2", "var"].includes(this.getMetricName());
  }

  /** @internal */
  protected async score(df: DataFrame): Promise<number> {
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
