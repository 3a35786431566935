import { inspect } from "node:util";
import { F, Row, SparkSession } from "kindlab";
import * as ml from "kindlab/ml";
import { describe, expect, test } from "vitest";

const spark = SparkSession.builder.getOrCreate();
const orders = spark
  .range(24)
  .selectExpr("double(id) AS price", "double(id * 7 % 5) AS units", "concat('item', id % 2) AS item")
  .selectExpr("*", "2 * price - units + 3 AS label", "double(price + units > 12) AS large", "price % 3 AS size");
const assembler = new ml.VectorAssembler({ inputCols: ["price", "units"], outputCol: "features" });
const df = assembler.transform(orders);
const printed = (value) => inspect(value).replace(/_[\da-f]{12}/g, "");

describe("a model", () => {
  test("prints PySpark's line, then what it learnt and the parameters that were set", async () => {
    const model = await new ml.LinearRegression({ maxIter: 7 }).fit(df);
    expect(printed(model)).toBe(
      [
        "LinearRegressionModel: uid=LinearRegression, numFeatures=2 {",
        "  coefficients: price=2, units=-1",
        "  intercept: 3",
        "  params: maxIter=7",
        "}",
      ].join("\n"),
    );
    expect(`${model}`).toBe(`LinearRegressionModel: uid=${model.uid}, numFeatures=2`);
    expect(printed([model])).not.toContain("coefficients");
  });

  const scaling = { inputCol: "features", outputCol: "out" };
  test.each([
    ["LogisticRegression", { labelCol: "large", regParam: 0.1 }, /coefficients: price=0\.\d+, units=/],
    ["LogisticRegression", { labelCol: "size" }, /class 2: price=/],
    ["DecisionTreeRegressor", { maxDepth: 1 }, /If \(price <= [\d.]+\)/],
    ["DecisionTreeClassifier", { labelCol: "large" }, /featureImportances: price=/],
    ["RandomForestRegressor", { numTrees: 2 }, /trees: 2, depth up to \d/],
    ["RandomForestClassifier", { labelCol: "large", numTrees: 2 }, /trees: 2/],
    ["GBTRegressor", { maxIter: 2 }, /trees: 2/],
    ["GBTClassifier", { labelCol: "large", maxIter: 2 }, /trees: 2/],
    ["NaiveBayes", { labelCol: "size" }, /class priors: 0.333333/],
    ["KMeans", { k: 2 }, /1: price=.*clusterSizes: \d+, \d+/s],
    ["StringIndexer", { inputCol: "item", outputCol: "out" }, /^StringIndexerModel.*labels: "item0", "item1"/s],
    ["OneHotEncoder", { inputCol: "size", outputCol: "out" }, /categorySizes: 3/],
    ["Imputer", { inputCol: "price", outputCol: "out" }, /surrogates: price=11.5/],
    ["StandardScaler", scaling, /mean: 11.5, /],
    ["MinMaxScaler", scaling, /originalMax: 23, 4/],
    ["RobustScaler", scaling, /median: 11, /],
    ["PCA", { ...scaling, k: 1 }, /explainedVariance: 0\.9/],
  ])("of %s tells what it learnt, and its summary its figures", async (name, params, expected) => {
    const model = await new ml[name](params).fit(df);
    expect(printed(model)).toMatch(expected);
    if (!model.hasSummary) return;
    expect(`${model.summary}`).toMatch(/^\w+Summary \{\s+(accuracy|k): \d/);
    expect(inspect(model.summary)).toBe(`${model.summary}`);
  });

  test("of many features stays brief", async () => {
    const wide = spark.createDataFrame(
      [0, 1, 2].map((i) => Row({ label: i, features: ml.Vectors.dense(Array(40).fill(i)) })),
    );
    expect(printed(await new ml.LinearRegression({ regParam: 1 }).fit(wide))).toMatch(/Feature 11=\S+,\s+… 28 more/);
  });

  test("in a pipeline or a search is printed with it", async () => {
    const line = new ml.LinearRegression();
    const search = new ml.TrainValidationSplit({
      estimator: new ml.Pipeline({ stages: [assembler, line] }),
      estimatorParamMaps: new ml.ParamGridBuilder().addGrid(line.regParam, [0, 5]).build(),
      evaluator: new ml.RegressionEvaluator(),
      seed: 1,
    });
    expect(printed(await search.fit(orders))).toMatch(
      /bestModel:\s+PipelineModel.*0: VectorAssembler\n.*price=2, units=-1.*\d for \{ regParam: 5 \}/s,
    );
  });
});

test("a matrix prints by rows, on one line in a Row, and by its corner if it is large", () => {
  const matrix = new ml.DenseMatrix(2, 2, [1, 20, 3, 4]);
  expect(inspect(matrix)).toBe("DenseMatrix([[ 1.0, 3.0],\n             [20.0, 4.0]])");
  expect(`${Row({ matrix })}`).toBe("Row(matrix=DenseMatrix([[1.0, 3.0], [20.0, 4.0]]))");
  expect(inspect(new ml.DenseMatrix(30, 30, Array(900).fill(0)))).toMatch(/^.{0,400}…\], 30 × 30\)$/s);
});

test.each([
  [SparkSession.builder.config("password", "secret"), /^<SparkSession.Builder options=\[.*password\]>$/],
  [spark.read.option("password", "secret"), /^<DataFrameReader format=parquet options=\[password\]>$/],
  [spark.catalog, /^<Catalog /],
  [spark.conf, /^<RuntimeConfig /],
  [spark.streams, /^<StreamingQueryManager active=\[\]>$/],
  [df.na, /^DataFrameNaFunctions of DataFrame\[price/],
  [spark.sparkContext.accumulator(4), /^Accumulator \{ value: 4 \}$/],
  [spark.sparkContext.broadcast([1]), /^Broadcast \{ value: \[ 1 \] \}$/],
  [F.udf(Math.abs, "double"), /^<UserDefinedFunction abs returnType=DoubleType\(\)>$/],
  [assembler.write(), /^<StageWriter stage=VectorAssembler/],
])("a handle prints alike in a console and in a template: %#", (value, expected) => {
  expect(`${value}`).toMatch(expected);
  expect(inspect(value)).toBe(`${value}`);
});
