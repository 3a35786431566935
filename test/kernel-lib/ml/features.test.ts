import { sparkCorpus } from "../../support/spark-corpus/index.ts";
import { sales, values } from "../../support/spark-corpus/tables.ts";
import { prepared } from "./orders.ts";

// The feature stages that stages.test.ts does not have, and the tuners. A new feature stage goes here.

const imputed =
  (params) =>
  async ({ spark, ml }) => {
    const model = await new ml.Imputer({
      inputCols: ["price", "units"],
      outputCols: ["price", "filled"],
      ...params,
    }).fit(sales(spark));
    return [model.surrogateDF, model.transform(sales(spark))];
  };
const bucketed =
  (params) =>
  ({ spark, ml }) =>
    new ml.Bucketizer({ inputCol: "v", outputCol: "b", splits: [-Infinity, 0.5, 2.5], ...params }).transform(
      values(spark, "DOUBLE", -9.5, 0.5, 2.5, Number.NaN, null),
    );
const scaled =
  (name, params, report = () => []) =>
  async ({ spark, ml }) => {
    const data = await prepared(spark, ml);
    const stage = new ml[name]({ inputCol: "features", outputCol: "out", ...params });
    const model = name === "Normalizer" ? stage : await stage.fit(data);
    return [...report(model), model.transform(data).select("out").limit(5)];
  };
const tuned =
  (name, params, report) =>
  async ({ spark, ml }) => {
    const line = new ml.LinearRegression({ featuresCol: "scaled" });
    const scaler = new ml.StandardScaler({ inputCol: "features", outputCol: "scaled" });
    const estimatorParamMaps = new ml.ParamGridBuilder()
      .addGrid(line.regParam, [5.5, 0.01])
      .addGrid(line.fitIntercept, [true, false])
      .addGrid(scaler.withMean, [true])
      .build();
    const evaluator = new ml.RegressionEvaluator({ metricName: "r2" });
    const data = (await prepared(spark, ml)).selectExpr("*", "units % 3 AS fold");
    const model = await new ml[name]({
      estimator: new ml.Pipeline({ stages: [scaler, line] }),
      estimatorParamMaps,
      evaluator,
      seed: 7,
      ...params,
    }).fit(data);
    return [
      ...report(model),
      model.bestModel.stages[1].coefficients,
      model.transform(data).select("prediction").limit(3),
    ];
  };

sparkCorpus(
  import.meta.url,
  {
    "Imputer by the mean": imputed({}),
    "Imputer by the median, of a marked value": imputed({ strategy: "median", missingValue: 2.5 }),
    "Imputer by the mode": imputed({ strategy: "mode" }),
    "Bucketizer keeps NaN": bucketed({ handleInvalid: "keep" }),
    "Bucketizer skips NaN": bucketed({ handleInvalid: "skip" }),
    QuantileDiscretizer: async ({ spark, ml }) => {
      const data = await prepared(spark, ml);
      const model = await new ml.QuantileDiscretizer({
        inputCols: ["price", "units"],
        outputCols: ["a", "b"],
        numBucketsArray: [5, 20],
      }).fit(data);
      return [model.getSplitsArray(), model.transform(data).groupBy("a", "b").count()];
    },
    RobustScaler: scaled("RobustScaler", { withCentering: true, lower: 0.1 }, (model) => [model.median, model.range]),
    Normalizer: scaled("Normalizer", {}),
    "Normalizer by the largest": scaled("Normalizer", { p: Infinity }),
    "PCA, up to its signs": async ({ spark, ml, F }) => {
      const data = await prepared(spark, ml);
      const model = await new ml.PCA({ inputCol: "features", outputCol: "plane", k: 2 }).fit(data);
      const distances = await new ml.LinearRegression({ featuresCol: "plane" }).fit(model.transform(data));
      return [model.explainedVariance, distances.transform(model.transform(data)).select(F.col("prediction")).limit(5)];
    },
    IndexToString: async ({ spark, ml }) =>
      new ml.IndexToString({ inputCol: "index", outputCol: "text" })
        .transform(await prepared(spark, ml))
        .select("item", "text")
        .limit(7),
    CrossValidator: tuned("CrossValidator", {}, (model) => [model.avgMetrics, model.stdMetrics]),
    "CrossValidator on given folds": tuned("CrossValidator", { foldCol: "fold" }, (model) => [model.avgMetrics]),
    TrainValidationSplit: tuned("TrainValidationSplit", { trainRatio: 0.6 }, (model) => [model.validationMetrics]),
  },
  { tolerance: 1e-6 },
);
