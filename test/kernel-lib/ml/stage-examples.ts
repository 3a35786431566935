/** For each stage, parameters that suit the prepared orders, and a column that it reads. */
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
  KMeans: { params: { k: 3, seed: 3 }, reads: "features" },
};

/** One of each stage that Spark has too, with outputs that do not clash. */
export function everyStage(ml) {
  const stages = Object.entries(STAGES).map(([name, { params }]) => {
    const stage = new ml[name](params);
    const columns = ["predictionCol", "rawPredictionCol", "probabilityCol"].filter((param) => stage.hasParam(param));
    return stage.setParams(Object.fromEntries(columns.map((param) => [param, `${name}_${param}`])));
  });
  return stages.filter((stage) => stage.runsOnCluster);
}

/** Every value of every column, as numbers that are equal to 10 digits. */
export async function contentOf(df) {
  const plain = (value) =>
    value?.toArray ? value.toArray().map(plain) : typeof value === "number" ? Number(value.toPrecision(10)) : value;
  return { columns: df.dtypes, rows: (await df.collect()).map(plain) };
}
