import {
  HasFeaturesCol,
  HasInputCol,
  HasInputCols,
  HasLabelCol,
  HasOutputCol,
  HasOutputCols,
  HasPredictionCol,
  HasWeightCol,
} from "./has-params.js";
import { type ParamSpec, param } from "./param-spec.js";
import type { Params } from "./params.js";

export interface OneColumnParams {
  /** The column to read. */
  inputCol: string;
  /** The column to add. */
  outputCol: string;
}

export const ONE_COLUMN: ParamSpec<OneColumnParams> = { ...HasInputCol, ...HasOutputCol };

export interface ManyColumnParams extends OneColumnParams {
  /** Several columns to read, instead of `inputCol`. */
  inputCols: readonly string[];
  /** The column to add for each of `inputCols`. */
  outputCols: readonly string[];
}

export const MANY_COLUMNS: ParamSpec<ManyColumnParams> = {
  ...ONE_COLUMN,
  ...HasInputCols,
  ...HasOutputCols,
};

/** Each input with its output, from whichever form was given. */
export function columnPairs(stage: Params<ManyColumnParams>): [input: string, output: string][] {
  if (!stage.isSet("inputCols")) {
    if (stage.isSet("outputCols")) {
      throw stage.failure("INVALID_ARGUMENT", "takes outputCols only with inputCols. Use outputCol.");
    }
    return [[stage.getOrDefault("inputCol"), stage.getOrDefault("outputCol")]];
  }
  const inputs = stage.getOrDefault("inputCols");
  const outputs = stage.getOrDefault("outputCols");
  if (stage.isSet("inputCol")) throw stage.failure("INVALID_ARGUMENT", "takes inputCol or inputCols, not both.");
  if (inputs.length !== outputs.length) {
    throw stage.failure("INVALID_ARGUMENT", `has ${inputs.length} inputCols but ${outputs.length} outputCols.`);
  }
  return inputs.map((input, i) => [input, outputs[i]]);
}

export interface FeatureParams {
  /** The vector column to learn from: "features" unless given. */
  featuresCol: string;
  /** The column that `transform` adds: "prediction" unless given. */
  predictionCol: string;
  /** A column that says how much each row counts. */
  weightCol: string;
}

export const FEATURES: ParamSpec<FeatureParams> = {
  ...HasFeaturesCol,
  ...HasPredictionCol,
  ...HasWeightCol,
};

export interface SupervisedParams extends FeatureParams {
  /** The numeric column to predict: "label" unless given. */
  labelCol: string;
}

export const SUPERVISED: ParamSpec<SupervisedParams> = { ...FEATURES, ...HasLabelCol };

export interface PenaltyParams {
  /** How strongly large coefficients are penalised: 0, for not at all, unless given. */
  regParam: number;
  /** The penalty's mix: 0 (the default) is ridge, and 1 is lasso, which sets weak coefficients to zero. */
  elasticNetParam: number;
  /** True unless given. */
  fitIntercept: boolean;
  /** Whether the penalty treats features as scaled alike. True unless given. */
  standardization: boolean;
  /** The most steps of the search, or passes over the rows: 100 unless given. */
  maxIter: number;
  /** How little the objective may change before the search stops. */
  tol: number;
  /** This and the next only tune a cluster. */
  aggregationDepth: number;
  maxBlockSizeInMB: number;
}

export const PENALTY: ParamSpec<PenaltyParams> = {
  regParam: param.double(0, 0),
  elasticNetParam: param.double(0, 0, 1),
  fitIntercept: param.flag(true),
  standardization: param.flag(true),
  maxIter: param.int(100, 0),
  tol: param.double(1e-6, 0),
  aggregationDepth: param.int(2, 2),
  maxBlockSizeInMB: param.double(0, 0),
};
