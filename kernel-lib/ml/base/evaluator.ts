import type { DataFrame } from "../../api/data-frame.js";
import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { planOf } from "../../frame/frame.js";
import { evaluateOnCluster } from "../connect/on-cluster.js";
import { attributeWithRole } from "../data/stage-columns.js";
import { setAbstractDefinition } from "../params/definition.js";
import type { ExtraParams } from "../params/extra-params.js";
import type { ParamSet } from "../params/param-spec.js";
import { Stage } from "./stage.js";
import {
  callMethod,
  checkHasMethod,
  extendWithParams,
  type ValuesOf,
  type WithParams,
  wrongResult,
} from "./user-stage.js";

/** Scores predictions. To write your own, extend it and give it an `_evaluate` and an `isLargerBetter`. */
export abstract class Evaluator<Values extends object = object> extends Stage<Values> {
  /**
   * The class to extend for an evaluator with these parameters.
   *
   * @example
   * class WorstError extends Evaluator.withParams(HasLabelCol, HasPredictionCol) {
   *   isLargerBetter() { return false; }
   *   async _evaluate(df: DataFrame) {
   *     const [worst] = await df.agg(F.max(F.abs(F.col(this.getLabelCol()).minus(F.col(this.getPredictionCol()))))).first();
   *     return worst;
   *   }
   * }
   */
  static withParams<Sets extends readonly ParamSet[]>(
    ...sets: Sets
  ): WithParams<Evaluator<ValuesOf<Sets>>, ValuesOf<Sets>> {
    // biome-ignore lint/complexity/noThisInStatic: it may be a subclass.
    return extendWithParams(this, sets);
  }

  /**
   * The metric, over the rows of a DataFrame that a model has transformed.
   *
   * @example
   * const rmse = await new RegressionEvaluator({ labelCol: "Sales" }).evaluate(model.transform(test));
   */
  async evaluate(df: DataFrame, params?: ExtraParams<Values>): Promise<number> {
    planOf(df);
    checkHasMethod(this, "isLargerBetter");
    const stage = this.copy(params);
    const { cluster, checks } = df.sparkSession;
    const score =
      cluster && stage.runsOnCluster
        ? await evaluateOnCluster(cluster, stage, df)
        : await callMethod(stage, "_evaluate", df);
    if (typeof score !== "number") throw wrongResult(stage, "_evaluate", "a number", score);

    const prediction = attributeWithRole(stage, df, stage.hasRole("rawPrediction") ? "rawPrediction" : "prediction");
    if (prediction && stage.columnWithRole("label")) await checks.inspectScoring(df.plan, prediction);
    return score;
  }

  /** Whether a higher value of the metric means a better model. */
  abstract isLargerBetter(): boolean;

  /** Computes the metric. */
  protected abstract _evaluate(df: DataFrame): number | Promise<number>;
}

setAbstractDefinition(Evaluator, "Evaluator");
applySignatures(Evaluator, { evaluate: "dataset {params}" });
