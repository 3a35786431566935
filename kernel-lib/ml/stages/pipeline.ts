import type { DataFrame } from "../../api/data-frame.js";
import type { Value } from "../../core/values/row.js";
import { host } from "../../host/index.js";
import { estimator, model } from "../base/define.js";
import { Estimator, type FitParams, type FitResult, type ModelOf } from "../base/estimator.js";
import { Transformer } from "../base/transformer.js";
import { type Details, LEARNT } from "../params/describe-stage.js";
import { type ExtraParams, innerParams } from "../params/extra-params.js";
import type { Param } from "../params/param-spec.js";
import type { SavedContent, SavedStage } from "../saving/saved-stage.js";

/** An estimator or a transformer. */
export type PipelineStage = { fit(df: DataFrame): Promise<unknown> } | { transform(df: DataFrame): DataFrame };

/** Each stage as it is once fitted. */
export type Fitted<Stages extends readonly unknown[]> = {
  readonly [Index in keyof Stages]: FittedStage<Stages[Index]>;
};

type FittedStage<Stage> = Stage extends { fit(df: DataFrame): Promise<infer Result> } ? ModelOf<Stage, Result> : Stage;

type Last<Stages> = Stages extends readonly [...unknown[], infer Stage] ? Stage : Value;

/** Fitted stages. One whose place the compiler cannot follow may be used as any stage. */
export type StageList<Stages> = {
  at(index: -1): Last<Stages>;
  at(index: number): Value;
  readonly [index: number]: Value;
} & Stages;

declare global {
  interface Array<T> {
    /** Stages of different classes make one list, as in Python. */
    concat(this: readonly PipelineStage[], ...stages: (PipelineStage | readonly PipelineStage[])[]): (T | Value)[];
  }
}

export interface PipelineParams {
  /** The steps, in order. */
  stages: readonly PipelineStage[];
}

const STAGES: Param<readonly PipelineStage[]> = {
  kind: "stages",
  expects: "an array of estimators and transformers",
  accept: (value) =>
    Array.isArray(value) && value.every((it) => it instanceof Estimator || it instanceof Transformer)
      ? [...value]
      : undefined,
};

/**
 * A fitted pipeline.
 *
 * @example
 * const scored = model.transform(test);
 * model.stages.at(-1);
 */
export class PipelineModel<Stages extends readonly unknown[] = readonly Value[]> extends model<
  object,
  readonly Transformer[]
>("PipelineModel", {}) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    const stages = await saved.stages();
    if (stages.every((stage) => stage instanceof Transformer)) return stages;
    throw new TypeError("A stage is not fitted.");
  }

  /** The fitted stages, in order. */
  get stages(): StageList<Stages> {
    const stages = [...this.fitted];
    // PySpark's `stages[-1]`.
    for (const [i, stage] of this.fitted.entries()) Object.defineProperty(stages, i - stages.length, { value: stage });
    return stages as unknown as StageList<Stages>;
  }

  override copy(extra?: ExtraParams<object>): this {
    const copy = super.copy(extra);
    const inner = innerParams(extra, this.uid);
    if (inner.size === 0) return copy;
    return Object.assign(copy, { fitted: this.fitted.map((stage) => stage.copy(inner)) });
  }

  /** @internal Each of its stages does instead. */
  override get runsOnCluster(): boolean {
    return false;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return { stages: this.fitted };
  }

  /** @internal */
  override get lastStage(): Transformer {
    const predicts = (stage: Transformer): boolean => stage.lastStage.hasRole("prediction");
    return this.fitted.findLast(predicts)?.lastStage ?? (this as Transformer);
  }

  /** @internal */
  override [LEARNT](): Details {
    return stageDetails(this.fitted);
  }

  protected _transform(df: DataFrame): DataFrame {
    return this.fitted.reduce((current, stage) => stage.transform(current), df);
  }
}

/**
 * Steps that are fitted and applied as one. Each is fitted on what the steps before it give.
 *
 * @example
 * const model = await new Pipeline({ stages: [indexer, assembler, forest] }).fit(train);
 */
export class Pipeline<Stages extends readonly PipelineStage[] = readonly Value[]> extends estimator<
  PipelineParams,
  PipelineModel
>("Pipeline", { stages: STAGES }) {
  // Its type makes `model.stages[2]` the model of the third stage.
  constructor(params?: { stages?: readonly [...Stages] }) {
    super(params);
  }

  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    return { stages: await saved.stages() };
  }

  override copy(extra?: ExtraParams<PipelineParams>): this {
    const copy = super.copy(extra);
    const inner = innerParams(extra, this.uid);
    if (inner.size === 0) return copy;
    return copy.setStages((copy.getStages() as readonly Transformer[]).map((stage) => stage.copy(inner)));
  }

  override fit<Item, Self = unknown>(
    this: Self,
    df: DataFrame,
    params?: FitParams<PipelineParams, Item>,
  ): Promise<FitResult<Item, ModelOf<Self, PipelineModel<Fitted<Stages>>>>> {
    return super.fit(df, params) as Promise<never>;
  }

  /** @internal Each of its stages does instead. */
  override get runsOnCluster(): boolean {
    return false;
  }

  /** @internal */
  override savedContent(): SavedContent {
    return { stages: this.getStages() as readonly Transformer[] };
  }

  /** @internal */
  override [LEARNT](): Details {
    return stageDetails(this.isDefined("stages") ? this.getOrDefault("stages") : []);
  }

  protected async _fit(df: DataFrame): Promise<PipelineModel> {
    const stages = this.getStages() as readonly (Estimator | Transformer)[];
    const lastEstimator = stages.findLastIndex((stage) => stage instanceof Estimator);
    const fitted: Transformer[] = [];
    let current = df;
    for (const [i, stage] of stages.entries()) {
      fitted.push(stage instanceof Estimator ? await stage.fit(current) : stage.copy());
      if (i < lastEstimator) current = fitted[i].transform(current);
    }
    return new PipelineModel(fitted);
  }
}

/** Each stage under its index in `stages`. Only the last, which is usually the model, has its details. */
function stageDetails(stages: readonly object[]): Details {
  const lines = stages.map((stage, i) => `${i}: ${i === stages.length - 1 ? host.inspect(stage) : stage}`);
  return { stages: { lines } };
}
