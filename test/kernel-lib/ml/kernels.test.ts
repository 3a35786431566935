import { SparkSession } from "kindlab";
import * as ml from "kindlab/ml";
import { expect, test } from "vitest";

const spark = SparkSession.builder.getOrCreate();

// A number of rows that fills no block evenly.
const rows = spark
  .range(2345)
  .selectExpr("string(id % 7) AS kind", "rand(1) AS x", "IF(id % 3 = 0, rand(2), 0) AS y", "id")
  .selectExpr("*", "int(kind) % 3 + 5 * x * y + sin(40 * x) AS label");
const indexed = (await new ml.StringIndexer({ inputCol: "kind", outputCol: "index" }).fit(rows)).transform(rows);
const data = new ml.VectorAssembler({ inputCols: ["index", "x", "y"], outputCol: "features" }).transform(indexed);

test.each([0, 1, 8, 9])("trees of depth %i score a batch as they score each row", async (maxDepth) => {
  const model = await new ml.GBTRegressor({ maxDepth, maxIter: 3, subsamplingRate: 0.7, seed: 1 }).fit(data);
  // The second's vectors come from the engine, and the first's straight from their columns.
  for (const df of [data, data.select("id", "features").cache()]) {
    const predictions = await model.transform(df).select("prediction").collect();
    const expected = (await df.collect()).map(({ features }) => model.predict(features));
    expect(predictions.map(({ prediction }) => prediction)).toEqual(expected);
  }
});

test("a tree with more than 256 bins finds a cut that needs them", async () => {
  const stepped = new ml.VectorAssembler({ inputCols: ["id"], outputCol: "features" }).transform(
    spark.range(1000).selectExpr("id", "double(id > 700) AS label"),
  );
  const model = await new ml.DecisionTreeRegressor({ maxBins: 1000, maxDepth: 1 }).fit(stepped);
  expect([700, 701].map((id) => model.predict([id]))).toEqual([0, 1]);
});

test.each(["random", "k-means||"])("from a %s start, k-means reports its own cost and sizes", async (initMode) => {
  const model = await new ml.KMeans({ k: 5, seed: 1, initMode }).fit(data);
  const centres = model.clusterCenters();
  const sizes = [0, 0, 0, 0, 0];
  let cost = 0;
  for (const { features, prediction } of await model.transform(data).collect()) {
    sizes[prediction]++;
    cost += features.toArray().reduce((sum, value, i) => sum + (value - centres[prediction][i]) ** 2, 0);
  }
  expect([model.summary.trainingCost, model.summary.clusterSizes]).toEqual([expect.closeTo(cost, 8), sizes]);
});

test.each([
  ["plain labels", "0"],
  ["a few labels that dwarf the rest", "IF(a = 12 AND id % 5 = 0, 1e14, 0)"],
])("a large tree's leaves hold the means of their rows, with %s", async (_, outlier) => {
  const large = spark
    .range(150_000)
    .selectExpr("id", "id % 13 AS a", "id * 7 % 29 AS b", "id % 3 AS c", "0.5 + id % 4 AS weight")
    .selectExpr("*", `0.1D * a * c + sin(b) + rand(1) + ${outlier} AS label`);
  const vectors = new ml.VectorAssembler({ inputCols: ["a", "b", "c"], outputCol: "features" }).transform(large);
  const model = await new ml.DecisionTreeRegressor({ maxDepth: 4, weightCol: "weight" }).fit(vectors);
  model.transform(vectors).createOrReplaceTempView("scored");
  const leaves = await spark
    .sql("SELECT prediction, sum(label * weight) / sum(weight) FROM scored GROUP BY prediction")
    .collect();
  expect(leaves.length).toBeGreaterThan(8);
  for (const [prediction, mean] of leaves) expect(Math.abs(prediction / mean - 1)).toBeLessThan(1e-9);
});

test("PCA keeps the digits of a weak component beside a feature on a far larger scale", async () => {
  const scaled = spark
    .range(200)
    .selectExpr("1e8 * (rand(1) + id % 2) AS a", "rand(2) + id % 2 AS b", "1e4 * (rand(3) + id % 2) AS c");
  const shares = [];
  for (const inputCols of [
    ["a", "b", "c"],
    ["b", "c", "a"],
  ]) {
    const vectors = new ml.VectorAssembler({ inputCols, outputCol: "features" }).transform(scaled);
    shares.push((await new ml.PCA({ inputCol: "features", k: 3 }).fit(vectors)).explainedVariance.toArray()[2]);
  }
  expect(shares[0] / shares[1]).toBeCloseTo(1, 9);
});
