import { F, SparkSession, tensorflow } from "kindlab";
import { Vectors } from "kindlab/ml";
import { expect, test } from "vitest";
import { captureOutput } from "../../../support/capture-output.ts";

const spark = SparkSession.builder.getOrCreate();

test("numbers, flags, nulls and vectors make a tensor, with no set-up first", async () => {
  const df = spark.createDataFrame([
    { a: 1.5, v: Vectors.dense([2, 3]), b: true },
    { a: null, v: Vectors.sparse(2, [1], [4]), b: false },
  ]);
  expect(await (await df.toTensor()).array()).toEqual([
    [1.5, 2, 3, 1],
    [Number.NaN, 0, 4, 0],
  ]);
  expect((await df.toTensor("a")).mul(2).shape).toEqual([2]);
  expect((await df.limit(0).toTensor(["a", "b"])).shape).toEqual([0, 2]);
  await expect(df.toTensor([F.lit("x").alias("name")])).rejects.toThrow(/`name` is STRING.*StringIndexer/s);
});

test("a tensor makes a DataFrame, and may then be disposed of", async () => {
  const tf = await tensorflow();
  const tensor = tf.tensor2d(
    [
      [1, 2],
      [3, 4],
    ],
    undefined,
    "int32",
  );
  const df = spark.createDataFrame(tensor, ["x"]);
  tensor.dispose();
  tf.tensor([9, 9, 9, 9]);
  expect([df.dtypes, (await df.collect()).map((row) => [...row])]).toEqual([
    [
      ["x", "int"],
      ["_2", "int"],
    ],
    [
      [1, 2],
      [3, 4],
    ],
  ]);
  expect(() => spark.createDataFrame(tf.zeros([1, 2, 3]))).toThrow(/shape \[1,2,3\]/);
});

test("an integer that float32 changes is warned of once", async () => {
  const shown = await captureOutput(async () => {
    await spark
      .range(2 ** 24)
      .limit(3)
      .toTensor("id");
    for (const _ of [1, 2]) await spark.range(2 ** 24, 2 ** 24 + 5000).toTensor("id");
  });
  expect(shown.map((it) => it["text/plain"])).toEqual([
    expect.stringContaining("16777217 in column `id` into 16777216"),
  ]);
});

test("a dataset gives every row in batches, trains a model, and streams", async () => {
  const tf = await tensorflow();
  const rows = (count) =>
    spark
      .range(count)
      .selectExpr("id % 10 / 10 AS x", "id % 10 / 5 AS y")
      .toDataset({ features: "x", label: "y", batchSize: 1500 });
  const dataset = await rows(5000);
  const sizes = [];
  const before = tf.memory().numTensors;
  await dataset.forEachAsync(({ xs, ys }) => {
    sizes.push([xs.shape, ys.shape].join());
    tf.dispose([xs, ys]);
  });
  expect([sizes, tf.memory().numTensors]).toEqual([[...Array(3).fill("1500,1,1500,1"), "500,1,500,1"], before]);

  const line = tf.sequential({ layers: [tf.layers.dense({ inputShape: [1], units: 1 })] });
  line.compile({ optimizer: tf.train.sgd(0.6), loss: "meanSquaredError" });
  await line.fitDataset(dataset, { epochs: 25, verbose: 0 });
  expect(line.getWeights()[0].dataSync()[0]).toBeCloseTo(2, 2);
  expect(await (await rows(1e12)).take(2).toArray()).toHaveLength(2);
});
