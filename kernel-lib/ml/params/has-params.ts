import { type ParamSpec, param } from "./param-spec.js";

// PySpark's mixins of shared parameters, for `withParams`.

/**
 * The parameter `inputCol`: the column to read.
 *
 * @example
 * const Base = Transformer.withParams(HasInputCol, HasOutputCol);
 */
export const HasInputCol: ParamSpec<{ inputCol: string }> = { inputCol: param.column("input") };

/**
 * The parameter `outputCol`: the column to add. Unless given, it is named after the stage's uid.
 *
 * @example
 * const Base = Transformer.withParams(HasInputCol, HasOutputCol);
 */
export const HasOutputCol: ParamSpec<{ outputCol: string }> = {
  outputCol: { ...param.column("output"), fallbackFor: (uid) => `${uid}__output` },
};

/**
 * The parameter `inputCols`: the columns to read.
 *
 * @example
 * const Base = Transformer.withParams(HasInputCols, HasOutputCol);
 */
export const HasInputCols: ParamSpec<{ inputCols: readonly string[] }> = { inputCols: param.columns("input") };

/**
 * The parameter `outputCols`: the columns to add.
 *
 * @example
 * const Base = Transformer.withParams(HasInputCols, HasOutputCols);
 */
export const HasOutputCols: ParamSpec<{ outputCols: readonly string[] }> = { outputCols: param.columns("output") };

/**
 * The parameter `featuresCol`: "features" unless given.
 *
 * @example
 * const Base = Estimator.withParams(HasFeaturesCol, HasLabelCol, HasPredictionCol);
 */
export const HasFeaturesCol: ParamSpec<{ featuresCol: string }> = { featuresCol: param.column("features", "features") };

/**
 * The parameter `labelCol`: "label" unless given.
 *
 * @example
 * const Base = Estimator.withParams(HasFeaturesCol, HasLabelCol, HasPredictionCol);
 */
export const HasLabelCol: ParamSpec<{ labelCol: string }> = { labelCol: param.column("label", "label") };

/**
 * The parameter `weightCol`: a column that says how much each row counts.
 *
 * @example
 * const Base = Estimator.withParams(HasLabelCol, HasWeightCol);
 */
export const HasWeightCol: ParamSpec<{ weightCol: string }> = { weightCol: param.column("weight") };

/**
 * The parameter `predictionCol`: "prediction" unless given.
 *
 * @example
 * const Base = Model.withParams(HasFeaturesCol, HasPredictionCol);
 */
export const HasPredictionCol: ParamSpec<{ predictionCol: string }> = {
  predictionCol: param.column("prediction", "prediction"),
};

/**
 * The parameter `rawPredictionCol`: "rawPrediction" unless given.
 *
 * @example
 * const Base = Evaluator.withParams(HasLabelCol, HasRawPredictionCol);
 */
export const HasRawPredictionCol: ParamSpec<{ rawPredictionCol: string }> = {
  rawPredictionCol: param.column("rawPrediction", "rawPrediction"),
};

/**
 * The parameter `probabilityCol`: "probability" unless given.
 *
 * @example
 * const Base = Model.withParams(HasFeaturesCol, HasProbabilityCol);
 */
export const HasProbabilityCol: ParamSpec<{ probabilityCol: string }> = {
  probabilityCol: param.column("probability", "probability"),
};

/**
 * The parameter `seed`: 0 unless given.
 *
 * @example
 * const Base = Estimator.withParams(HasSeed);
 */
export const HasSeed: ParamSpec<{ seed: number | bigint }> = { seed: param.seed() };
