import type { DataFrame } from "../../../api/data-frame.js";
import { DenseVector } from "../../../core/values/vector.js";
import { estimator, model } from "../../base/define.js";
import { columnStatistics } from "../../data/column-statistics.js";
import { checkIsNew } from "../../data/stage-columns.js";
import { type Details, figure, LEARNT } from "../../params/describe-stage.js";
import { type ParamSpec, param } from "../../params/param-spec.js";
import { ONE_COLUMN, type OneColumnParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedVector, vectorData } from "../../saving/saved-values.js";
import { scaleVectors } from "./scale-vectors.js";

export interface MinMaxScalerParams extends OneColumnParams {
  /** What each feature's smallest value becomes: 0 unless given. */
  min: number;
  /** What its largest becomes: 1 unless given. */
  max: number;
}

const PARAMS: ParamSpec<MinMaxScalerParams> = { ...ONE_COLUMN, min: param.double(0), max: param.double(1) };

/**
 * A fitted MinMaxScaler.
 *
 * @example
 * model.originalMax.toArray();
 */
export class MinMaxScalerModel extends model<MinMaxScalerParams, Record<"originalMin" | "originalMax", number[]>>(
  "feature.MinMaxScalerModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    const [row] = await saved.table("data");
    const originalMin = savedVector(row, "originalMin");
    return { originalMin, originalMax: savedVector(row, "originalMax", originalMin.length) };
  }

  /** Each feature's smallest value in the training rows. */
  get originalMin(): DenseVector {
    return new DenseVector(this.fitted.originalMin);
  }

  /** Each feature's largest value in the training rows. */
  get originalMax(): DenseVector {
    return new DenseVector(this.fitted.originalMax);
  }

  /** @internal */
  override savedContent(): SavedContent {
    return vectorData(this.fitted);
  }

  /** @internal */
  override [LEARNT](): Details {
    return { originalMin: this.fitted.originalMin.map(figure), originalMax: this.fitted.originalMax.map(figure) };
  }

  protected _transform(df: DataFrame): DataFrame {
    const { originalMin, originalMax } = this.fitted;
    const low = this.getMin();
    const high = this.getMax();
    const ranges = originalMax.map((value, i) => value - originalMin[i]);
    return scaleVectors(this, df, {
      shifts: originalMin,
      factors: ranges.map((range) => (range === 0 ? 0 : (high - low) / range)),
      // A constant feature goes to the middle.
      offsets: ranges.map((range) => (range === 0 ? 0.5 * (high + low) : low)),
      storage: "smaller",
    });
  }
}

/**
 * Scales each feature to run from 0 to 1 over the training rows.
 *
 * @example
 * new MinMaxScaler({ inputCol: "amounts", outputCol: "scaled" });
 */
export class MinMaxScaler extends estimator<MinMaxScalerParams, MinMaxScalerModel>("feature.MinMaxScaler", PARAMS) {
  protected async _fit(df: DataFrame): Promise<MinMaxScalerModel> {
    if (this.getMin() >= this.getMax()) {
      throw this.failure("INVALID_ARGUMENT", `needs min below max, not ${this.getMin()} and ${this.getMax()}.`);
    }
    checkIsNew(this, df, this.getOutputCol());
    const { min, max } = await columnStatistics(this, df, this.getInputCol());
    return new MinMaxScalerModel({ originalMin: min, originalMax: max });
  }
}
