import type { DataFrame } from "../../api/data-frame.js";
import type { Metadata } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import { noteFittedColumns } from "../../extensions/checks/fitted-columns.js";
import { transformOnCluster } from "../connect/on-cluster.js";
import { featureNamesOf } from "../data/slots.js";
import { isSparkClass, isUserDefined, setAbstractDefinition } from "../params/definition.js";
import type { ParamSet } from "../params/param-spec.js";
import { ModelPlots } from "./model-plots.js";
import { Transformer } from "./transformer.js";
import { extendWithParams, type ValuesOf, type WithParams } from "./user-stage.js";

/** The rows that a model learnt from. */
export interface FittedOn {
  readonly plan: Plan;
  /** What that plan said of its features, such as their names. */
  readonly featuresMetadata: Metadata | undefined;
}

/**
 * A transformer that was fitted. One of your own keeps what it learnt in its fields, or in its parameters.
 *
 * @example
 * class MeanModel extends Model {
 *   constructor(readonly mean: number) { super(); }
 *   _transform(df: DataFrame) { return df.withColumn("prediction", F.lit(this.mean)); }
 * }
 */
export abstract class Model<Values extends object = object, Fitted = unknown> extends Transformer<Values> {
  /** @internal What a built-in model learnt. */
  readonly fitted: Fitted;
  #fittedOn: FittedOn | undefined;

  /** A built-in model comes from its estimator's `fit`, or from `load`. One of your own takes its parameters here. */
  constructor(fitted?: Fitted) {
    super();
    if (isUserDefined(this)) this.setParams(fitted ?? {});
    else if (fitted === undefined) {
      throw this.failure("INVALID_ARGUMENT", "cannot be made directly. Fit its estimator, or load a saved one.");
    }
    this.fitted = (isUserDefined(this) ? undefined : fitted) as Fitted;
  }

  /**
   * The class to extend for a model with these parameters. Those that it shares with its estimator get their values.
   *
   * @example
   * class MeanModel extends Model.withParams(HasPredictionCol, { mean: param.double() }) {
   *   _transform(df: DataFrame) { return df.withColumn(this.getPredictionCol(), F.lit(this.getMean())); }
   * }
   */
  static override withParams<Sets extends readonly ParamSet[]>(
    ...sets: Sets
  ): WithParams<Model<ValuesOf<Sets>>, ValuesOf<Sets>> {
    // biome-ignore lint/complexity/noThisInStatic: it may be a subclass.
    return extendWithParams(this, sets);
  }

  /**
   * Charts of its residuals, importances, ROC curve and confusion matrix.
   *
   * @example
   * await model.plot.residuals(test).show();
   */
  get plot(): ModelPlots {
    return new ModelPlots(this as Transformer);
  }

  /** A model has its estimator's uid, which alone would name the wrong class. */
  override toString(): string {
    return isUserDefined(this) ? this.uid : `${this.definition.name}: uid=${this.uid}`;
  }

  /** @internal Unknown for a model that was loaded. */
  get fittedOn(): FittedOn | undefined {
    return this.#fittedOn;
  }

  /** @internal */
  set fittedOn(rows: FittedOn | undefined) {
    this.#fittedOn = rows;
  }

  /** @internal How a model was trained makes no difference to what it predicts, so its parameters do not matter. */
  override get runsOnCluster(): boolean {
    return isSparkClass(this.definition);
  }

  /** @internal */
  protected override annotatePlan(df: DataFrame, result: DataFrame): void {
    if (df.sparkSession.cluster && this.runsOnCluster) transformOnCluster(this, this, df, result);
    if (isUserDefined(this) && this.#fittedOn) {
      noteFittedColumns({ name: this.definition.name, source: this.#fittedOn.plan }, df.plan, result.plan);
    }
  }

  /** @internal */
  protected override blank(): this {
    const copy = isUserDefined(this) ? super.blank() : super.blank(this.fitted);
    copy.#fittedOn = this.#fittedOn;
    return copy;
  }
}

setAbstractDefinition(Model, "Model");

/** @internal The names of the slots that a model was fitted on. Those of a loaded model are only numbered. */
export function slotNames({ fittedOn }: Pick<Model, "fittedOn">, count: number): string[] {
  return featureNamesOf(fittedOn?.featuresMetadata ?? {}, count);
}
