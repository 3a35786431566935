import type { DataFrame } from "../../api/data-frame.js";
import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { planOf } from "../../frame/frame.js";
import { transformOnCluster } from "../connect/on-cluster.js";
import { setAbstractDefinition } from "../params/definition.js";
import type { ExtraParams } from "../params/extra-params.js";
import type { ParamSet } from "../params/param-spec.js";
import { Stage } from "./stage.js";
import { callMethod, checkedFrame, extendWithParams, type ValuesOf, type WithParams } from "./user-stage.js";

/**
 * A stage that adds columns to a DataFrame. To write your own, extend it and give it a `_transform`.
 *
 * @example
 * class DropReturns extends Transformer {
 *   _transform(df: DataFrame) { return df.filter("Sales > 0"); }
 * }
 */
export abstract class Transformer<Values extends object = object> extends Stage<Values> {
  /**
   * The class to extend for a transformer with these parameters.
   *
   * @example
   * class Clip extends Transformer.withParams(HasInputCol, HasOutputCol, { limit: param.double(100) }) {
   *   _transform(df: DataFrame) {
   *     return df.withColumn(this.getOutputCol(), F.least(this.getInputCol(), F.lit(this.getLimit())));
   *   }
   * }
   */
  static withParams<Sets extends readonly ParamSet[]>(
    ...sets: Sets
  ): WithParams<Transformer<ValuesOf<Sets>>, ValuesOf<Sets>> {
    // biome-ignore lint/complexity/noThisInStatic: it may be a subclass.
    return extendWithParams(this, sets);
  }

  /**
   * The DataFrame with this stage's columns added. It returns at once, and the work is done by the next action.
   *
   * @example
   * await model.transform(test).select("label", "prediction").show();
   */
  transform(df: DataFrame, params?: ExtraParams<Values>): DataFrame {
    planOf(df);
    // A copy, so that setting a parameter later does not change a DataFrame that was already made.
    const stage = this.copy(params);
    const result = checkedFrame(stage, callMethod(stage, "_transform", df));
    stage.annotatePlan(df, result);
    return result;
  }

  /** @internal The stage that makes the predictions: itself, or the last model inside it. */
  get lastStage(): Transformer {
    return this as Transformer;
  }

  /** Describes the result by DataFrame calls. It is not async, so it reads no rows. */
  protected abstract _transform(df: DataFrame): DataFrame;

  /** @internal Says of the result's plan what its nodes do not, such as how a cluster computes it. */
  protected annotatePlan(df: DataFrame, result: DataFrame): void {
    if (df.sparkSession.cluster && this.runsOnCluster) transformOnCluster(this, undefined, df, result);
  }
}

setAbstractDefinition(Transformer, "Transformer");
applySignatures(Transformer, { transform: "dataset {params}" });
