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
import { centreAndDivide } from "./scale-vectors.js";

export interface StandardScalerParams extends OneColumnParams {
  /** Whether to subtract each feature's mean. False unless given, as in Spark. */
  withMean: boolean;
  /** Whether to divide by each feature's standard deviation. True unless given. */
  withStd: boolean;
}

const PARAMS: ParamSpec<StandardScalerParams> = {
  ...ONE_COLUMN,
  withMean: param.flag(false),
  withStd: param.flag(true),
};

/**
 * A fitted StandardScaler.
 *
 * @example
 * model.std.toArray();
 */
export class StandardScalerModel extends model<StandardScalerParams, Record<"std" | "mean", number[]>>(
  "feature.StandardScalerModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    const [row] = await saved.table("data");
    const std = savedVector(row, "std");
    return { std, mean: savedVector(row, "mean", std.length) };
  }

  /** Each feature's sample standard deviation. */
  get std(): DenseVector {
    return new DenseVector(this.fitted.std);
  }

  /** Each feature's mean. */
  get mean(): DenseVector {
    return new DenseVector(this.fitted.mean);
  }

  /** @internal */
  override savedContent(): SavedContent {
    return vectorData(this.fitted);
  }

  /** @internal */
  override [LEARNT](): Details {
    return { mean: this.fitted.mean.map(figure), std: this.fitted.std.map(figure) };
  }

  protected _transform(df: DataFrame): DataFrame {
    const { std, mean } = this.fitted;
    return centreAndDivide(this, df, {
      size: std.length,
      centres: this.getWithMean() ? mean : undefined,
      spreads: this.getWithStd() ? std : undefined,
    });
  }
}

/**
 * Scales each feature to a standard deviation of 1, so that none outweighs the others by its units.
 *
 * @example
 * new StandardScaler({ inputCol: "unscaled", outputCol: "features", withMean: true });
 */
export class StandardScaler extends estimator<StandardScalerParams, StandardScalerModel>(
  "feature.StandardScaler",
  PARAMS,
) {
  protected async _fit(df: DataFrame): Promise<StandardScalerModel> {
    checkIsNew(this, df, this.getOutputCol());
    const { deviation, mean } = await columnStatistics(this, df, this.getInputCol());
    return new StandardScalerModel({ std: deviation, mean });
  }
}
