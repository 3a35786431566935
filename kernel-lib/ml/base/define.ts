import { type Accessors, addAccessors, type Handles } from "../params/accessors.js";
import { setDefinition } from "../params/definition.js";
import type { ParamSpec } from "../params/param-spec.js";
import type { Params } from "../params/params.js";
import { loadStage } from "../saving/load-stage.js";
import { Estimator } from "./estimator.js";
import { Evaluator } from "./evaluator.js";
import { Model } from "./model.js";
import { Transformer } from "./transformer.js";

// Each function here makes the base class for one stage: it knows the stage's parameters, and has PySpark's
// `setName` and `getName` for each of them.

/** Parameters whose names some models give to attributes of their own. */
type ModelAttribute = "device";

export interface Loadable {
  /**
   * Loads what `save` wrote, here or in Spark.
   *
   * @example
   * const model = await PipelineModel.load("models/profit");
   */
  load<Loaded>(this: { prototype: Loaded }, path: string): Promise<Loaded>;
  /** The same as `load`, as in `read().load(path)`. */
  read<Loaded>(this: { prototype: Loaded }): { load(path: string): Promise<Loaded> };
}

export type StageClass<Instance, Values, Argument = Partial<Values>> = (abstract new (
  argument?: Argument,
) => Instance & Accessors<Values>) &
  Loadable;

export function defineStage<Made>(Base: unknown, sparkName: string, params: object): Made {
  const name = sparkName.slice(sparkName.lastIndexOf(".") + 1);
  const fullName = sparkName.startsWith("kindlab.") ? sparkName : `org.apache.spark.ml.${sparkName}`;
  const definition = { name, sparkPackage: fullName.slice(0, -name.length - 1), params: { ...params } };
  class Defined extends (Base as typeof Params) {
    static load(path: string): Promise<unknown> {
      return loadStage(path, definition);
    }

    static read(): { load(path: string): Promise<unknown> } {
      return { load: Defined.load };
    }
  }
  setDefinition(Defined, definition);
  for (const key of Object.keys(params)) addAccessors(Defined.prototype, key);
  return Defined as Made;
}

/** `sparkName` is the class's name under `org.apache.spark.ml`, such as "feature.Binarizer", or starts with "kindlab.". */
export function transformer<Values extends object>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<Transformer<Values> & Handles<Values>, Values> {
  return defineStage(Transformer, sparkName, params);
}

export function estimator<Values extends object, Result extends Transformer>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<Estimator<Values, Result> & Handles<Values>, Values> {
  return defineStage(Estimator, sparkName, params);
}

/** `Fitted` is what it learnt. To be saved, its class writes that in `savedContent()` and reads it in a static `restore()`. */
export function model<Values extends object, Fitted>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<Model<Values, Fitted> & Handles<Omit<Values, ModelAttribute>>, Values, Fitted> {
  return defineStage(Model, sparkName, params);
}

export function evaluator<Values extends object>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<Evaluator<Values> & Handles<Values>, Values> {
  return defineStage(Evaluator, sparkName, params);
}
