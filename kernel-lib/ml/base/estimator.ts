import type { DataFrame } from "../../api/data-frame.js";
import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { planOf } from "../../frame/frame.js";
import { meetFate } from "../../query/settings/fate.js";
import { withProgress } from "../../runtime/display/progress.js";
import { type FetchAttribute, fitOnCluster } from "../connect/on-cluster.js";
import { attributeWithRole, inputOf } from "../data/stage-columns.js";
import { isUserDefined, setAbstractDefinition } from "../params/definition.js";
import type { ExtraParams } from "../params/extra-params.js";
import { isOutputRole, type Param, type ParamSet } from "../params/param-spec.js";
import { Model } from "./model.js";
import { Stage } from "./stage.js";
import { Transformer } from "./transformer.js";
import { callMethod, extendWithParams, type ValuesOf, type WithParams, wrongResult } from "./user-stage.js";

// Overloads would be plainer, but could not be called on a list of different estimators.
export type FitParams<Values, Item> = ExtraParams<Values> | readonly Item[];

/** A list of models for a list of parameters, and otherwise one. An untyped argument is taken to be no list. */
export type FitResult<Item, Result> = unknown extends Item ? Result : Result[];

/** What a user's estimator returns from its public `_fit`, and otherwise the model that its class declares. */
export type ModelOf<Self, Declared> = Self extends { _fit(df: never): infer Result } ? Awaited<Result> : Declared;

/**
 * A stage that learns a model from data. To write your own, extend it and give it a `_fit`.
 *
 * @example
 * class Quartiles extends Estimator {
 *   async _fit(df: DataFrame) {
 *     const edges = await df.approxQuantile("Sales", [0.25, 0.5, 0.75], 0);
 *     return new Bucketizer({ inputCol: "Sales", outputCol: "Quartile", splits: [-Infinity, ...edges, Infinity] });
 *   }
 * }
 */
export abstract class Estimator<
  Values extends object = object,
  Result extends Transformer = Transformer,
> extends Stage<Values> {
  /**
   * The class to extend for an estimator with these parameters.
   *
   * @example
   * class AboveMedian extends Estimator.withParams(HasInputCol, HasOutputCol) {
   *   async _fit(df: DataFrame) {
   *     const [threshold] = await df.approxQuantile(this.getInputCol(), [0.5], 0);
   *     return new Binarizer({ inputCol: this.getInputCol(), outputCol: this.getOutputCol(), threshold });
   *   }
   * }
   */
  static withParams<Sets extends readonly ParamSet[]>(
    ...sets: Sets
  ): WithParams<Estimator<ValuesOf<Sets>>, ValuesOf<Sets>> {
    // biome-ignore lint/complexity/noThisInStatic: it may be a subclass.
    return extendWithParams(this, sets);
  }

  /**
   * Learns a model from the rows. Given a list of sets of parameters, it learns one for each.
   *
   * @example
   * const model = await new RandomForestRegressor({ labelCol: "Sales", seed: 42 }).fit(train);
   */
  fit<Item, Self = unknown>(
    this: Self,
    df: DataFrame,
    params?: FitParams<Values, Item>,
  ): Promise<FitResult<Item, ModelOf<Self, Result>>>;
  async fit(df: DataFrame, params?: FitParams<Values, ExtraParams<Values>>): Promise<unknown> {
    if (!Array.isArray(params)) return this.copy(params as ExtraParams<Values>).#fit(df);
    const models: Transformer[] = [];
    for (const each of params) models.push(await this.copy(each).#fit(df));
    return models;
  }

  /** Learns from the rows, and returns a model or any other transformer. */
  protected abstract _fit(df: DataFrame): Result | Promise<Result>;

  /** @internal Whether it is a regressor, for which a label of indices is a mistake. */
  protected get predictsAmount(): boolean {
    return false;
  }

  /** @internal Gives a model from the cluster its summary, which is not saved with it. */
  protected fetchSummary?(model: Result, fetch: FetchAttribute, df: DataFrame): Promise<void>;

  async #fit(df: DataFrame): Promise<Transformer> {
    const plan = planOf(df);
    const learnt = await withProgress(`Fitting ${this.definition.name}`, () => this.#learn(df));
    await this.#runMethodChecks(df);
    if (this.#isWhollyUsers()) return this.#finishUsersModel(learnt, df);

    if (learnt instanceof Model) {
      const features = this.columnWithRole("features");
      learnt.fittedOn = { plan, featuresMetadata: features ? inputOf(this, df, features).metadata : undefined };
    }
    const { given, defaults } = this.paramMaps;
    return learnt.adopt(this.uid, sharedWith(learnt, given), defaults);
  }

  /** A user's subclass of a built-in estimator is not: the model from `super._fit` still lacks its parameters. */
  #isWhollyUsers(): boolean {
    return this.definition.libraryBase === Estimator;
  }

  /** What `_fit` itself set on the model stands, and a built-in stage that it returns is complete already. */
  #finishUsersModel(learnt: Transformer, df: DataFrame): Transformer {
    if (!isUserDefined(learnt)) return learnt;
    const model = learnt.copy();
    if (model instanceof Model) {
      model.fittedOn = { plan: df.plan, featuresMetadata: attributeWithRole(this, df, "features")?.metadata };
    }
    const { given, defaults } = this.paramMaps;
    const values = new Map([...sharedWith(model, given), ...model.paramMaps.given]);
    return model.adopt(this.uid, values, sharedWith(model, defaults));
  }

  async #learn(df: DataFrame): Promise<Transformer> {
    const { cluster } = df.sparkSession;
    if (cluster && this.runsOnCluster) {
      // The model that comes back has none of the columns that only Spark's would add.
      this.#warnOfClusterOnlyParams((it) => isOutputRole(it.columnRole));
      const { model, fetch } = await fitOnCluster<Result>(cluster, this, df);
      await this.fetchSummary?.(model, fetch, df);
      return model;
    }
    if (this.findParam((it) => it.isDevice)) cluster?.clientSteps.note("Training on tensors");
    this.#warnOfClusterOnlyParams(() => true);
    const model = await callMethod(this, "_fit", df);
    if (model instanceof Transformer) return model;
    throw wrongResult(this, "_fit", "a Model or another Transformer", model);
  }

  #warnOfClusterOnlyParams(isIgnored: (param: Param) => boolean): void {
    for (const [name, value] of this.paramMaps.given) {
      const param = this.definition.params[name];
      if (param.entry && isIgnored(param)) meetFate(`${this.definition.name}'s ${name}`, String(value), param.entry);
    }
  }

  async #runMethodChecks(df: DataFrame): Promise<void> {
    const { checks } = df.sparkSession;
    const estimator = this.definition.name;
    const seed = this.findParam((it) => it.isSeed);
    if (seed) checks.noteSeed(estimator, this.getOrDefault(seed as keyof Values & string) as number | bigint);
    const features = attributeWithRole(this, df, "features");
    if (!features || !this.hasRole("prediction")) return;
    const label = attributeWithRole(this, df, "label");
    const fit = { estimator, plan: df.plan, features, label, predictsAmount: this.predictsAmount };
    await checks.inspectFit(fit);
  }
}

function sharedWith(model: Transformer, values: ReadonlyMap<string, unknown>): Map<string, unknown> {
  return new Map([...values].filter(([name]) => model.hasParam(name)));
}

Object.defineProperty(Estimator.prototype, "transform", {
  value(this: Estimator): never {
    throw this.failure(
      "INVALID_ARGUMENT",
      "must be fitted before it can transform: (await stage.fit(train)).transform(df).",
    );
  },
});

setAbstractDefinition(Estimator, "Estimator");
applySignatures(Estimator, { fit: "dataset {params}" });
