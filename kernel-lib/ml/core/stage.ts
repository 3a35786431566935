import type { DataFrame } from "../../api/data-frame.js";
import type { Attribute } from "../../core/plan/attribute.js";
import type { Metadata } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { planOf } from "../../frame/frame.js";
import { isSameName } from "../../query/analysis/scope.js";
import { meetFate } from "../../query/settings/fate.js";
import { withProgress } from "../../runtime/display/progress.js";
import { evaluateOnCluster, type FetchAttribute, fitOnCluster, transformOnCluster } from "../cluster/on-cluster.js";
import { inputOf } from "../data/stage-columns.js";
import { ModelPlots } from "../plots/model-plots.js";
import type { SavedContent } from "../saving/saved-stage.js";
import { StageWriter } from "../saving/stage-writer.js";
import type { ExtraParams } from "./extra-params.js";
import { Params } from "./params.js";

/** What can be saved, and loaded again by its class's `load`. */
export class Stage<Values extends object = object> extends Params<Values> {
  /**
   * Saves to a new folder, in Spark's own layout.
   *
   * @example
   * await model.save("models/profit");
   */
  save(path: string): Promise<void> {
    return this.write().save(path);
  }

  /**
   * For saving over an earlier copy.
   *
   * @example
   * await model.write().overwrite().save("models/profit");
   */
  write(): StageWriter {
    return new StageWriter(this);
  }

  /** @internal Whether Spark has this stage with these parameters, and runs it in one command. */
  get runsOnCluster(): boolean {
    const { sparkPackage, params } = this.definition;
    const isOwn = ([name, value]: [string, unknown]): boolean => Boolean(params[name].isOwn?.(value));
    // How a model was trained makes no difference to what it predicts.
    return sparkPackage.startsWith("org.apache.") && (this instanceof Model || ![...this.paramMaps.given].some(isOwn));
  }

  /** @internal What is saved beside the parameters. */
  savedContent(): SavedContent {
    return {};
  }
}

/** A stage that adds columns to a DataFrame. */
export abstract class Transformer<Values extends object = object> extends Stage<Values> {
  /**
   * The DataFrame with this stage's columns added. It returns at once, and the work is done by the next action.
   *
   * @example
   * await model.transform(test).select("label", "prediction").show();
   */
  transform(df: DataFrame, params?: ExtraParams<Values>): DataFrame {
    planOf(df);
    // A copy, so that setting a parameter later does not change a DataFrame that was already made.
    const settled: Transformer<Values> = this.copy(params);
    const result = settled.addColumns(df);
    if (df.sparkSession.cluster && settled.runsOnCluster)
      transformOnCluster(settled, settled instanceof Model ? settled : undefined, df, result);
    return result;
  }

  /** @internal The stage that makes the predictions: itself, or the last model inside it. */
  get lastStage(): Transformer {
    return this as Transformer;
  }

  /** @internal */
  protected abstract addColumns(df: DataFrame): DataFrame;
}

/** A transformer that was fitted. */
export abstract class Model<Values extends object = object, Fitted = unknown> extends Transformer<Values> {
  /** @internal What it learnt. */
  readonly fitted: Fitted;
  /** @internal The plan that it was fitted on, unless it was loaded. */
  source: Plan | undefined;
  /** @internal What that plan said of its features, such as their names. */
  featuresMetadata: Metadata | undefined;

  /** A model comes from its estimator's `fit`, or from `load`. */
  constructor(fitted: Fitted) {
    super();
    if (fitted === undefined)
      throw this.failure("INVALID_ARGUMENT", "cannot be made directly. Fit its estimator, or load a saved one.");
    this.fitted = fitted;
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

  /** @internal */
  protected override blank(): this {
    return Object.assign(new (this.constructor as new (fitted: Fitted) => this)(this.fitted), {
      source: this.source,
      featuresMetadata: this.featuresMetadata,
    });
  }
}

// Overloads would be plainer, but could not be called on a list of different estimators.
export type FitParams<Values, Item> = ExtraParams<Values> | readonly Item[];

/** A list of models for a list of parameters, and otherwise one. An untyped argument is taken to be no list. */
export type FitResult<Item, Result> = unknown extends Item ? Result : Result[];

/** A stage that learns a model from data. */
export abstract class Estimator<
  Values extends object = object,
  Result extends Transformer = Transformer,
> extends Stage<Values> {
  /**
   * Learns a model from the rows. Given a list of sets of parameters, it learns one for each.
   *
   * @example
   * const model = await new RandomForestRegressor({ labelCol: "Sales", seed: 42 }).fit(train);
   */
  async fit<Item>(df: DataFrame, params?: FitParams<Values, Item>): Promise<FitResult<Item, Result>> {
    if (!Array.isArray(params))
      return (await this.#fitOne(df, params as ExtraParams<Values>)) as FitResult<Item, Result>;
    const models: Result[] = [];
    for (const each of params) models.push(await this.#fitOne(df, each));
    return models as FitResult<Item, Result>;
  }

  async #fitOne(df: DataFrame, params: ExtraParams<Values> | undefined): Promise<Result> {
    const source = planOf(df);
    const settled = this.copy(params);
    const model = await withProgress(`Fitting ${this.definition.name}`, () => settled.#learnThere(df));
    const { given, defaults } = settled.paramMaps;
    const { featuresCol, labelCol, seed } = settled.extractParamMap() as {
      featuresCol?: string;
      labelCol?: string;
      seed?: number;
    };
    const [features, label] = [featuresCol, labelCol].map((name) => columnIn(df, name));
    if (seed !== undefined) df.sparkSession.checks.noteSeed(this.definition.name, seed);
    if (features && this.hasParam("predictionCol"))
      await df.sparkSession.checks.inspectFit({ estimator: this.definition.name, plan: source, features, label });
    if (model instanceof Model)
      Object.assign(model, { source, featuresMetadata: featuresCol && inputOf(this, df, featuresCol).metadata });
    return model.adopt(this.uid, new Map([...given].filter(([name]) => model.hasParam(name))), defaults);
  }

  /** @internal */
  protected abstract learn(df: DataFrame): Promise<Result>;

  /** @internal Gives a model from the cluster what is not saved with it, such as its summary. */
  protected complete?(model: Result, fetch: FetchAttribute, df: DataFrame): Promise<void>;

  #meetFates(): void {
    for (const [name, value] of this.paramMaps.given) {
      const { entry } = this.definition.params[name];
      if (entry) meetFate(`${this.definition.name}'s ${name}`, String(value), entry);
    }
  }

  async #learnThere(df: DataFrame): Promise<Result> {
    const { cluster } = df.sparkSession;
    if (!this.runsOnCluster && this.hasParam("device")) cluster?.clientSteps.note("Training on tensors");
    if (!cluster || !this.runsOnCluster) {
      this.#meetFates();
      return this.learn(df);
    }
    const { model, fetch } = await fitOnCluster(cluster, this, df);
    await this.complete?.(model as unknown as Result, fetch, df);
    return model as unknown as Result;
  }
}

Object.defineProperty(Estimator.prototype, "transform", {
  value(this: Estimator): never {
    throw this.failure(
      "INVALID_ARGUMENT",
      "must be fitted before it can transform: (await stage.fit(train)).transform(df).",
    );
  },
});

/** Scores predictions. */
export abstract class Evaluator<Values extends object = object> extends Stage<Values> {
  /**
   * The metric, over the rows of a DataFrame that a model has transformed.
   *
   * @example
   * const rmse = await new RegressionEvaluator({ labelCol: "Sales" }).evaluate(model.transform(test));
   */
  async evaluate(df: DataFrame, params?: ExtraParams<Values>): Promise<number> {
    planOf(df);
    const settled = this.copy(params);
    const { cluster } = df.sparkSession;
    const score = await (cluster ? evaluateOnCluster(cluster, settled, df) : settled.score(df));
    const { labelCol, predictionCol, rawPredictionCol } = settled.extractParamMap() as Record<
      string,
      string | undefined
    >;
    const prediction = labelCol && columnIn(df, rawPredictionCol ?? predictionCol);
    if (prediction) await df.sparkSession.checks.inspectScoring(df.plan, prediction);
    return score;
  }

  /** Whether a higher value of the metric means a better model. */
  abstract isLargerBetter(): boolean;

  /** @internal */
  protected abstract score(df: DataFrame): Promise<number>;
}

applySignatures(Stage, { save: "path" });
applySignatures(Transformer, { transform: "dataset {params}" });
applySignatures(Estimator, { fit: "dataset {params}" });
applySignatures(Evaluator, { evaluate: "dataset {params}" });

const columnIn = (df: DataFrame, name: string | undefined): Attribute | undefined =>
  df.plan.output.find((it) => name !== undefined && isSameName(it.name, name));
