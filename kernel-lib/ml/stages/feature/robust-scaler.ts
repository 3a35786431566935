import type { DataFrame } from "../../../api/data-frame.js";
import { DenseVector } from "../../../core/values/vector.js";
import { approximateQuantiles } from "../../../query/functions/java/quantile-sketch.js";
import { estimator, model } from "../../base/define.js";
import { readTraining } from "../../data/read-training.js";
import { checkIsNew } from "../../data/stage-columns.js";
import { type Details, figure, LEARNT } from "../../params/describe-stage.js";
import { type ParamSpec, param } from "../../params/param-spec.js";
import { ONE_COLUMN, type OneColumnParams } from "../../params/shared-params.js";
import type { SavedContent, SavedStage } from "../../saving/saved-stage.js";
import { savedVector, vectorData } from "../../saving/saved-values.js";
import { centreAndDivide } from "./scale-vectors.js";

export interface RobustScalerParams extends OneColumnParams {
  /** The two quantiles whose distance is the scale: 0.25 and 0.75 unless given. */
  lower: number;
  upper: number;
  /** Whether to subtract each feature's median. False unless given. */
  withCentering: boolean;
  /** Whether to divide by that distance. True unless given. */
  withScaling: boolean;
  /** How far, as a share of the rows, a quantile may be from the true one. */
  relativeError: number;
}

const PARAMS: ParamSpec<RobustScalerParams> = {
  ...ONE_COLUMN,
  lower: param.double(0.25, 0, 1),
  upper: param.double(0.75, 0, 1),
  withCentering: param.flag(false),
  withScaling: param.flag(true),
  relativeError: param.double(0.001, 0, 1),
};

/**
 * A fitted RobustScaler.
 *
 * @example
 * model.median.toArray();
 */
export class RobustScalerModel extends model<RobustScalerParams, Record<"range" | "median", number[]>>(
  "feature.RobustScalerModel",
  PARAMS,
) {
  /** @internal */
  static async restore(saved: SavedStage): Promise<unknown> {
    const [row] = await saved.table("data");
    const range = savedVector(row, "range");
    return { range, median: savedVector(row, "median", range.length) };
  }

  /** The distance between each feature's two quantiles. */
  get range(): DenseVector {
    return new DenseVector(this.fitted.range);
  }

  get median(): DenseVector {
    return new DenseVector(this.fitted.median);
  }

  /** @internal */
  override savedContent(): SavedContent {
    return vectorData(this.fitted);
  }

  /** @internal */
  override [LEARNT](): Details {
    return { median: this.fitted.median.map(figure), range: this.fitted.range.map(figure) };
  }

  protected _transform(df: DataFrame): DataFrame {
    const { median, range } = this.fitted;
    return centreAndDivide(this, df, {
      size: range.length,
      centres: this.getWithCentering() ? median : undefined,
      spreads: this.getWithScaling() ? range : undefined,
    });
  }
}

/**
 * Scales each feature by its interquartile range, which a few extreme rows cannot move.
 *
 * @example
 * new RobustScaler({ inputCol: "unscaled", outputCol: "features", withCentering: true });
 */
export class RobustScaler extends estimator<RobustScalerParams, RobustScalerModel>("feature.RobustScaler", PARAMS) {
  protected async _fit(df: DataFrame): Promise<RobustScalerModel> {
    checkIsNew(this, df, this.getOutputCol());
    const lower = this.getLower();
    const upper = this.getUpper();
    if (lower >= upper) {
      throw this.failure("INVALID_ARGUMENT", `needs lower to be below upper, but they are ${lower} and ${upper}.`);
    }
    const shares = [lower, 0.5, upper];
    const { columns } = await readTraining(this, df, { features: this.getInputCol(), allowsNaN: true });
    const quantiles = columns.map((column) => {
      const values = [...column].filter((value) => !Number.isNaN(value));
      return values.length
        ? approximateQuantiles(values, shares, this.getRelativeError())
        : shares.map(() => Number.NaN);
    });
    return new RobustScalerModel({
      range: quantiles.map(([low, , high]) => high - low),
      median: quantiles.map(([, middle]) => middle),
    });
  }
}
