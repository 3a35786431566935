import type { DataFrame } from "../../../api/data-frame.js";
import type { Value } from "../../../core/values/row.js";
import { host } from "../../../host/index.js";
import { defineStage, type StageClass } from "../../base/define.js";
import { Model } from "../../base/model.js";
import type { Transformer } from "../../base/transformer.js";
import { briefValue, type Details, figure, LEARNT } from "../../params/describe-stage.js";
import { type ExtraParams, innerParams } from "../../params/extra-params.js";
import type { ParamSpec } from "../../params/param-spec.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { restoreSearch, savedSearch } from "./saved-search.js";
import type { SearchParams } from "./search.js";

export interface Tuned {
  readonly bestModel: Transformer;
  /** Lists of one figure for each combination, under their names in Spark's metadata. */
  readonly metrics: Readonly<Record<string, number[]>>;
  readonly subModels?: Transformer[][];
}

const METRICS = ["avgMetrics", "stdMetrics", "validationMetrics"];

/** What a tuner gives. It transforms as its best model does. */
export class TunedModel<Values extends SearchParams = SearchParams> extends Model<Values, Tuned> {
  /** @internal */
  static async restore(saved: SavedStage): Promise<Tuned> {
    const metrics = Object.fromEntries(
      METRICS.filter((name) => name in saved.metadata).map((name) => [name, saved.numbers(name)]),
    );
    return { bestModel: (await saved.part("bestModel")) as Transformer, metrics };
  }

  /** @internal */
  static readonly restoreParams = restoreSearch;

  /** The model of the best combination, fitted on all the rows. */
  get bestModel(): Value {
    return this.fitted.bestModel;
  }

  override copy(extra?: ExtraParams<Values>): this {
    const copy = super.copy(extra);
    const inner = innerParams(extra, this.uid);
    if (inner.size === 0) return copy;
    return Object.assign(copy, { fitted: { ...this.fitted, bestModel: this.fitted.bestModel.copy(inner) } });
  }

  /** @internal */
  override get runsOnCluster(): boolean {
    return false;
  }

  /** @internal */
  override get lastStage(): Transformer {
    return this.fitted.bestModel.lastStage;
  }

  /** @internal */
  override savedContent(): SavedContent {
    const { parts, params } = savedSearch(this as TunedModel);
    return {
      parts: { ...parts, bestModel: this.fitted.bestModel },
      params,
      fields: { ...this.fitted.metrics, persistSubModels: false },
    };
  }

  /** @internal */
  override [LEARNT](): Details {
    const { bestModel, metrics } = this.fitted;
    const scores = metrics.avgMetrics ?? metrics.validationMetrics ?? [];
    const grid = this.isDefined("estimatorParamMaps") ? this.getOrDefault("estimatorParamMaps") : [];
    return {
      bestModel: { lines: [host.inspect(bestModel)] },
      [metrics.avgMetrics ? "avgMetrics" : "validationMetrics"]: {
        lines: scores.map((score, i) => `${figure(score)} for ${briefValue(grid[i])}`),
      },
      // Each is beside its score.
      estimatorParamMaps: [],
    };
  }

  protected _transform(df: DataFrame): DataFrame {
    return this.fitted.bestModel.transform(df);
  }
}

export function tunedModel<Values extends SearchParams>(
  sparkName: string,
  params: ParamSpec<Values>,
): StageClass<TunedModel<Values>, Values, Tuned> {
  return defineStage(TunedModel, sparkName, params);
}
