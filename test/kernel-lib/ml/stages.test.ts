import { sparkCorpus } from "../../support/spark-corpus/index.ts";
import { sales, values } from "../../support/spark-corpus/tables.ts";
import { prepared } from "./orders.ts";

// The stages of a first pipeline: indexing, encoding, assembling, standard and min-max scaling, regression and k-means.
// Any other feature stage goes in features.test.ts, and a classifier in classifiers.test.ts.

/** A case that fits a stage to the prepared orders, and reports on the model and its first predictions. */
const fitted =
  (name, params, report = () => []) =>
  async ({ spark, ml }) => {
    const data = await prepared(spark, ml);
    const model = await new ml[name](params).fit(data);
    return [
      ...report(model),
      model
        .transform(data)
        .select(params.outputCol ?? "prediction")
        .limit(12),
    ];
  };
const line = (model) => [model.coefficients, model.intercept];
const scaling = { inputCol: "features", outputCol: "scaled" };

const indexed =
  (params, later) =>
  async ({ spark, ml }) => {
    const model = await new ml.StringIndexer({ inputCol: "item", outputCol: "index", ...params }).fit(sales(spark));
    return [model.labels, model.transform(later?.(spark) ?? sales(spark))];
  };
const unseen = (spark) => values(spark, "STRING", "tea", "soup").toDF("item");

sparkCorpus(
  import.meta.url,
  {
    "StringIndexer keeps the unseen": indexed({ handleInvalid: "keep" }, unseen),
    "StringIndexer skips nulls": indexed({ handleInvalid: "skip", stringOrderType: "alphabetDesc" }),
    "StringIndexer on numbers": indexed({ inputCol: "price", handleInvalid: "keep" }),
    OneHotEncoder: fitted("OneHotEncoder", { inputCol: "index", outputCol: "hot" }, (model) => [model.categorySizes]),
    "OneHotEncoder with every slot": fitted("OneHotEncoder", {
      inputCol: "units",
      outputCol: "hot",
      dropLast: false,
      handleInvalid: "keep",
    }),
    Binarizer: ({ spark, ml }) =>
      new ml.Binarizer({ inputCol: "price", outputCol: "dear", threshold: 2.5 }).transform(sales(spark).na.drop()),
    "VectorAssembler goes sparse when it pays": ({ spark, ml }) =>
      new ml.VectorAssembler({ inputCols: ["a", "b", "b", "b", "b", "c"], outputCol: "v" })
        .transform(spark.range(3).selectExpr("id AS a", "id DIV 2 AS b", "id = 1 AS c"))
        .show(3, false),
    "VectorAssembler skips nulls": ({ spark, ml }) =>
      new ml.VectorAssembler({ inputCols: ["store", "price"], outputCol: "v", handleInvalid: "skip" }).transform(
        sales(spark),
      ),
    StandardScaler: fitted("StandardScaler", { ...scaling, withMean: true }, (model) => [model.mean, model.std]),
    MinMaxScaler: fitted("MinMaxScaler", { ...scaling, min: -1 }, (model) => [model.originalMin, model.originalMax]),
    Correlation: async ({ spark, ml }) => {
      const data = await prepared(spark, ml);
      return [await ml.Correlation.corr(data, "features"), await ml.Correlation.corr(data, "features", "spearman")];
    },

    "least squares, with its summary": fitted("LinearRegression", {}, (model) => [
      ...line(model),
      ...["r2", "r2adj", "rootMeanSquaredError", "meanAbsoluteError", "explainedVariance", "degreesOfFreedom"].map(
        (name) => model.summary[name],
      ),
      model.summary.coefficientStandardErrors,
      model.summary.tValues,
    ]),
    "ridge with weights": fitted("LinearRegression", { regParam: 2.5, weightCol: "weight" }, line),
    "ridge with no intercept or scaling": fitted(
      "LinearRegression",
      { regParam: 0.5, fitIntercept: false, standardization: false },
      line,
    ),
    lasso: fitted("LinearRegression", { regParam: 4.5, elasticNetParam: 1, tol: 1e-12 }, line),
    "an elastic net that is cut short": fitted(
      "LinearRegression",
      { regParam: 0.3, elasticNetParam: 0.8, maxIter: 4, weightCol: "weight" },
      (model) => [...line(model), model.summary.objectiveHistory],
    ),
    "an elastic net with no intercept": fitted(
      "LinearRegression",
      { regParam: 0.3, elasticNetParam: 0.5, maxIter: 6, fitIntercept: false },
      line,
    ),

    "a tree": fitted("DecisionTreeRegressor", { maxDepth: 4 }, (model) => [
      model.numNodes,
      model.depth,
      model.featureImportances,
    ]),
    "a tree with weights and limits": fitted("DecisionTreeRegressor", {
      weightCol: "weight",
      minInstancesPerNode: 12,
      maxBins: 8,
    }),
    "a forest that draws nothing at random": fitted("RandomForestRegressor", {
      numTrees: 2,
      bootstrap: false,
      featureSubsetStrategy: "all",
      maxDepth: 3,
    }),
    boosting: fitted("GBTRegressor", { maxIter: 6, maxDepth: 2 }, (model) => [
      model.treeWeights,
      model.featureImportances,
    ]),

    RegressionEvaluator: async ({ spark, ml }) => {
      const data = await prepared(spark, ml);
      const scores = [];
      for (const metricName of ["rmse", "mse", "mae", "r2", "var"]) {
        scores.push(
          await new ml.RegressionEvaluator({ predictionCol: "price", weightCol: "weight", metricName }).evaluate(data),
        );
      }
      return scores;
    },
    ClusteringEvaluator: async ({ spark, ml }) => {
      const data = await prepared(spark, ml);
      return [
        await new ml.ClusteringEvaluator({ predictionCol: "index" }).evaluate(data),
        await new ml.ClusteringEvaluator({ predictionCol: "units", weightCol: "weight" }).evaluate(data),
      ];
    },
    "KMeans on clusters that any start finds": async ({ spark, ml }) => {
      const points = spark.range(90).selectExpr("id % 3 * 100 + rand(4) AS a", "rand(5) AS b");
      const data = new ml.VectorAssembler({ inputCols: ["a", "b"], outputCol: "features" }).transform(points);
      const { summary } = await new ml.KMeans({ k: 3, seed: 1 }).fit(data);
      return [summary.trainingCost, summary.clusterSizes];
    },
  },
  // Fitted values pass through many sums, whose order is not Spark's.
  { tolerance: 1e-6 },
);
