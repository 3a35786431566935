import { sparkCorpus } from "../../support/spark-corpus/index.ts";
import { prepared } from "./orders.ts";

const fitted =
  (name, params, report, reshape = (data) => data) =>
  async ({ spark, ml }) => {
    const data = await reshape(await prepared(spark, ml), ml);
    const model = await new ml[name](params).fit(data);
    return [
      ...report(model),
      model.transform(data).select("rawPrediction", "probability", "prediction").limit(6),
      model.transform(data).groupBy("prediction").count(),
    ];
  };
const line = (model) => [model.coefficientMatrix, model.interceptVector];
const tree = (model) => [model.numNodes, model.featureImportances];
const bayes = (model) => [model.pi, model.theta];
const flags = (data, ml) =>
  new ml.VectorAssembler({ inputCols: ["a", "b"], outputCol: "features" }).transform(
    data.selectExpr("size", "weight", "price > 20 AS a", "units > 3 AS b"),
  );
const manyCategories = async (data, ml) => {
  const indexer = await new ml.StringIndexer({ inputCol: "units", outputCol: "kind" }).fit(data);
  return new ml.VectorAssembler({ inputCols: ["kind", "noise"], outputCol: "features" }).transform(
    indexer.transform(data.drop("features")),
  );
};
const two = { labelCol: "large" };
const three = { labelCol: "size" };
const weightCol = "weight";

const evaluated =
  (name, params, metrics) =>
  async ({ spark, ml }) => {
    const data = await prepared(spark, ml);
    const scored = (await new ml.NaiveBayes({ labelCol: params.labelCol, modelType: "gaussian" }).fit(data)).transform(
      data,
    );
    const scores = [];
    for (const metricName of metrics) scores.push(await new ml[name]({ ...params, metricName }).evaluate(scored));
    return scores;
  };
const FIGURES = ["Precision", "Recall", "FMeasure", "TruePositiveRate", "FalsePositiveRate"];
const MULTICLASS = [
  "f1",
  "accuracy",
  "logLoss",
  "hammingLoss",
  ...FIGURES.flatMap((it) => [`weighted${it}`, `${it[0].toLowerCase()}${it.slice(1)}ByLabel`]),
];

sparkCorpus(
  import.meta.url,
  {
    "logistic regression": fitted("LogisticRegression", two, (model) => [
      model.coefficients,
      model.intercept,
      model.summary.accuracy,
      model.summary.areaUnderROC,
      model.summary.recallByLabel,
    ]),
    "logistic regression with weights, a ridge and a threshold": fitted(
      "LogisticRegression",
      { ...two, weightCol, regParam: 0.1, threshold: 0.7 },
      line,
    ),
    "logistic regression with no intercept or scaling": fitted(
      "LogisticRegression",
      { ...two, regParam: 0.1, fitIntercept: false, standardization: false },
      line,
    ),
    "logistic regression with an elastic net, cut short": fitted(
      "LogisticRegression",
      { ...two, regParam: 0.05, elasticNetParam: 0.8, maxIter: 10 },
      line,
    ),
    "logistic regression cut short": fitted("LogisticRegression", { ...two, maxIter: 3 }, (model) => [
      ...line(model),
      model.summary.objectiveHistory,
    ]),
    "multinomial regression": fitted("LogisticRegression", { ...three, weightCol, tol: 1e-12 }, line),
    "multinomial regression with an elastic net": fitted(
      "LogisticRegression",
      { ...three, regParam: 0.05, elasticNetParam: 0.5, tol: 1e-12 },
      line,
    ),
    "multinomial regression of two classes": fitted(
      "LogisticRegression",
      { ...two, family: "multinomial", regParam: 0.01, thresholds: [0.2, 0.8] },
      line,
    ),
    "a tree of two classes": fitted("DecisionTreeClassifier", two, tree),
    "a tree of three classes, by entropy": fitted(
      "DecisionTreeClassifier",
      { ...three, impurity: "entropy", minInstancesPerNode: 5 },
      tree,
    ),
    "a tree with weights": fitted("DecisionTreeClassifier", { ...three, weightCol, maxDepth: 3 }, tree),
    "a tree of two classes on many categories": fitted(
      "DecisionTreeClassifier",
      { ...two, maxDepth: 3 },
      tree,
      manyCategories,
    ),
    "a tree of three classes on many categories": fitted(
      "DecisionTreeClassifier",
      { ...three, maxDepth: 3 },
      tree,
      manyCategories,
    ),
    "a forest with nothing left to chance": fitted(
      "RandomForestClassifier",
      { ...three, numTrees: 2, bootstrap: false, featureSubsetStrategy: "all" },
      (model) => [model.featureImportances],
    ),
    boosting: fitted("GBTClassifier", { ...two, maxIter: 6, maxDepth: 2, weightCol }, (model) => [
      model.featureImportances,
      model.treeWeights,
    ]),
    "multinomial Bayes": fitted("NaiveBayes", { ...three, weightCol, smoothing: 0.5 }, bayes),
    "complement Bayes": fitted("NaiveBayes", { ...three, modelType: "complement" }, bayes),
    "Bernoulli Bayes": fitted("NaiveBayes", { ...three, weightCol, modelType: "bernoulli" }, bayes, flags),
    "Gaussian Bayes": fitted("NaiveBayes", { ...three, weightCol, modelType: "gaussian" }, (model) => [
      ...bayes(model),
      model.sigma,
    ]),
    "areas under curves": evaluated("BinaryClassificationEvaluator", { ...two, weightCol }, [
      "areaUnderROC",
      "areaUnderPR",
    ]),
    "areas under coarse curves": evaluated(
      "BinaryClassificationEvaluator",
      { ...two, numBins: 7, rawPredictionCol: "price" },
      ["areaUnderROC", "areaUnderPR"],
    ),
    "multiclass metrics": evaluated(
      "MulticlassClassificationEvaluator",
      { ...three, weightCol, metricLabel: 1, beta: 0.5 },
      MULTICLASS,
    ),
  },
  { tolerance: 1e-6 },
);
