import { tensorflow } from "kindlab";

const tf = await tensorflow();
const network = tf.sequential({
  layers: [
    tf.layers.dense({ inputShape: [3], units: 4 }),
    tf.layers.dropout({ rate: 0.2 }),
    tf.layers.dense({ units: 1, activation: "sigmoid" }),
  ],
});

/**
 * For each stage, parameters that suit the prepared orders, and a column that it reads. Beside contract.test.ts, the long
 * tests cluster-ml and saved-models put all that Spark has in one pipeline. So each needs an `outputCol` that no other
 * has, and must be saved in Spark's own layout.
 */
export const STAGES = {
  StringIndexer: { params: { inputCol: "item", outputCol: "code" }, reads: "item" },
  OneHotEncoder: { params: { inputCol: "units", outputCol: "hot" }, reads: "units" },
  Binarizer: { params: { inputCol: "price", outputCol: "dear", threshold: 20.5 }, reads: "price" },
  VectorAssembler: { params: { inputCols: ["price", "noise"], outputCol: "both" }, reads: "price" },
  StandardScaler: { params: { inputCol: "features", outputCol: "standard", withMean: true }, reads: "features" },
  MinMaxScaler: { params: { inputCol: "features", outputCol: "bounded" }, reads: "features" },
  LinearRegression: { params: { regParam: 0.3, elasticNetParam: 0.5, weightCol: "weight" }, reads: "features" },
  DecisionTreeRegressor: { params: { maxDepth: 4 }, reads: "features" },
  RandomForestRegressor: { params: { numTrees: 7, seed: 3 }, reads: "features" },
  GBTRegressor: { params: { maxIter: 5, subsamplingRate: 0.8, seed: 3 }, reads: "features" },
  LogisticRegression: { params: { labelCol: "size", regParam: 0.01, weightCol: "weight" }, reads: "features" },
  DecisionTreeClassifier: { params: { labelCol: "size", maxDepth: 4 }, reads: "features" },
  RandomForestClassifier: { params: { labelCol: "size", numTrees: 7, seed: 3 }, reads: "features" },
  GBTClassifier: { params: { labelCol: "large", maxIter: 5, seed: 3 }, reads: "features" },
  NaiveBayes: { params: { labelCol: "size", modelType: "gaussian" }, reads: "features" },
  MultilayerPerceptronClassifier: {
    params: { labelCol: "size", layers: [3, 4, 3], maxIter: 5, seed: 3 },
    reads: "features",
  },
  MultilayerPerceptronRegressor: { params: { layers: [3, 4, 1], maxIter: 5, seed: 3 }, reads: "features" },
  TensorFlowEstimator: {
    params: { model: network, labelCol: "large", loss: "binaryCrossentropy", maxIter: 3 },
    reads: "features",
  },
  Imputer: { params: { inputCol: "units", outputCol: "filled", missingValue: 1 }, reads: "units" },
  Bucketizer: {
    params: { inputCol: "price", outputCol: "band", splits: [-Infinity, 10, 30, Infinity] },
    reads: "price",
  },
  QuantileDiscretizer: {
    params: { inputCols: ["price", "noise"], outputCols: ["third", "half"], numBucketsArray: [3, 2] },
    reads: "price",
  },
  RobustScaler: { params: { inputCol: "features", outputCol: "robust", withCentering: true }, reads: "features" },
  Normalizer: { params: { inputCol: "features", outputCol: "unit" }, reads: "features" },
  PCA: { params: { inputCol: "features", outputCol: "plane", k: 2 }, reads: "features" },
  IndexToString: { params: { inputCol: "index", outputCol: "text", labels: ["a", "b", "c", "d"] }, reads: "index" },
  KMeans: { params: { k: 3, seed: 3 }, reads: "features" },
};

/** One of each stage that Spark has too, with outputs that do not clash. */
export function everyStage(ml) {
  const stages = Object.entries(STAGES).map(([name, { params }]) => {
    const stage = new ml[name](params);
    const columns = ["predictionCol", "rawPredictionCol", "probabilityCol"].filter((param) => stage.hasParam(param));
    return stage.setParams(Object.fromEntries(columns.map((param) => [param, `${name}_${param}`])));
  });
  return stages.filter(({ definition }) => definition.sparkPackage.startsWith("org.apache.spark"));
}

/** Every value of every column, as numbers that are equal to 10 digits. */
export async function contentOf(df) {
  const plain = (value) => {
    if (value?.toArray) return value.toArray().map(plain);
    return typeof value === "number" ? Number(value.toPrecision(10)) : value;
  };
  return { columns: df.dtypes, rows: (await df.collect()).map(plain) };
}
