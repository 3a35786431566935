import { loadStage } from "../saving/load-stage.js";
import { ParamHandle } from "./param-map.js";
import type { ParamSpec } from "./param-spec.js";
import type { Params } from "./params.js";
import { Estimator, Evaluator, Model, Transformer } from "./stage.js";

// Each function here makes the base class for one stage: it knows the stage's parameters, and has PySpark's
// `setName` and `getName` for each of them.

/** `setName(value)` and `getName()` for each parameter. */
export type Accessors<Values> = {
  [Name in keyof Values & string as `set${Capitalize<Name>}`]: <Self>(this: Self, value: Values[Name]) => Self;
} & { [Name in keyof Values & string as `get${Capitalize<Name>}`]: () => Values[Name] };

/** Each parameter by its name, as `forest.maxDepth`, for a ParamGridBuilder. */
export type Handles<Values> = { readonly [Name in keyof Values]: ParamHandle<Values[Name]> };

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
  class Defined extends (Base as typeof Params) {
    static override readonly definition = {
      name,
      sparkPackage: fullName.slice(0, -name.length - 1),
      params: { ...params },
    };

    static load(path: string): Promise<unknown> {
      return loadStage(path, Defined.definition);
    }

    static read(): { load(path: string): Promise<unknown> } {
      return { load: Defined.load };
    }
  }
  for (const key of Object.keys(params)) {
    Object.defineProperty(Defined.prototype, key, {
      get(this: Params): ParamHandle {
        return new ParamHandle(this.uid, key);
      },
    });
    const suffix = key[0].toUpperCase() + key.slice(1);
    Object.assign(Defined.prototype, {
      [`set${suffix}`](this: Params, value: unknown): Params {
        return this.setParams({ [key]: value });
      },
      [`get${suffix}`](this: Params<Record<string, unknown>>): unknown {
        return this.getOrDefault(key);
      },
    });
  }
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
