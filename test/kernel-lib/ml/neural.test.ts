import { SparkSession, tensorflow } from "kindlab";
import * as ml from "kindlab/ml";
import { afterEach, beforeEach, expect, test } from "vitest";
import { NOTICE_MIME, VEGA_LITE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { interrupt } from "#dist/kernel-lib/runtime/interrupt.js";
import { captureOutput } from "../../support/capture-output.ts";
import { prepared } from "./orders.ts";

const spark = SparkSession.builder.getOrCreate();
const tf = await tensorflow();
const unscaled = await prepared(spark, ml);
const scaler = await new ml.StandardScaler({ inputCol: "features", outputCol: "scaled", withMean: true }).fit(unscaled);
const data = scaler.transform(unscaled).drop("features").withColumnRenamed("scaled", "features").cache();
const regressor = (params) => new ml.MultilayerPerceptronRegressor({ layers: [3, 16, 1], blockSize: 32, ...params });
const r2 = (model) => new ml.RegressionEvaluator({ metricName: "r2" }).evaluate(model.transform(data));

let tensors = 0;
beforeEach(() => {
  tensors = tf.memory().numTensors;
});
afterEach(() => expect(tf.memory().numTensors, "tensors that leaked").toBe(tensors));

test.each(["adam", "gd", "l-bfgs"])(
  "a network learns by %s what a line cannot, on the default device",
  async (solver) => {
    const model = await regressor({ solver, ...(solver === "gd" && { stepSize: 0.1 }) }).fit(data);
    expect(model.device).toBe("wasm");
    expect(await r2(model)).toBeGreaterThan((await r2(await new ml.LinearRegression().fit(data))) + 0.03);
  },
);

test.each([
  ["LinearRegression", { regParam: 2, weightCol: "weight" }],
  ["LinearRegression", { regParam: 1, elasticNetParam: 0.5, fitIntercept: false }],
  ["LogisticRegression", { labelCol: "large", regParam: 0.02 }],
  ["LogisticRegression", { labelCol: "size", regParam: 0.02, weightCol: "weight" }],
])("%s by mini-batches comes close to its exact answer, given %o", async (name, params) => {
  const exact = await new ml[name](params).fit(unscaled);
  const near = await new ml[name]({ ...params, solver: "adam", maxIter: 300 }).fit(unscaled);
  const [wanted, found] = [exact, near].map((it) => it.coefficientMatrix?.values ?? it.coefficients.toArray());
  const scale = Math.max(...wanted.map(Math.abs));
  expect(found.map((it) => it / scale)).toEqual(wanted.map((it) => expect.closeTo(it / scale, 1.5)));
  expect(near.device).toBe("wasm");
});

test("early stopping keeps the weights that did best on held-out rows, and the loss curve shows both", async () => {
  const params = { validationFraction: 0.3, patience: 3, maxIter: 1000, stepSize: 0.05 };
  let model = {};
  const [curve] = await captureOutput(async () => {
    model = await regressor(params).fit(data);
  });
  const { validationHistory, totalIterations } = model.summary();
  expect(validationHistory.indexOf(Math.min(...validationHistory))).toBe(totalIterations - 4);
  expect((await regressor({ ...params, maxIter: totalIterations - 3 }).fit(data)).weights).toEqual(model.weights);
  expect(curve[VEGA_LITE_MIME].data.values).toHaveLength(2 * totalIterations);
});

test("a layers model trains from the seed, is left as it was, and may use what WASM lacks", async () => {
  const layers = [
    tf.layers.conv1d({ inputShape: [3, 1], filters: 4, kernelSize: 2 }),
    tf.layers.batchNormalization(),
    tf.layers.flatten(),
    tf.layers.dense({ units: 3, activation: "softmax", kernelRegularizer: "l1l2" }),
  ];
  const network = tf.sequential({ layers });
  const before = network.getWeights().map((it) => it.arraySync());
  const stage = new ml.TensorFlowEstimator({
    model: network,
    labelCol: "size",
    loss: "categoricalCrossentropy",
    maxIter: 25,
    stepSize: 0.05,
    lossCurve: false,
  });
  const scores = [];
  const shown = await captureOutput(async () => {
    for (const seed of [1, 1, 2])
      scores.push(
        await new ml.MulticlassClassificationEvaluator({ labelCol: "size", metricName: "logLoss" }).evaluate(
          (await stage.fit(data, { seed })).transform(data),
        ),
      );
  });
  expect([scores[0] < 0.8, scores[1] === scores[0], scores[2] === scores[0]]).toEqual([true, true, false]);
  expect(shown[0][NOTICE_MIME].message).toContain("plain JavaScript");
  expect(network.getWeights().map((it) => it.arraySync())).toEqual(before);
  network.dispose();
});

test("an interrupt stops training", async () => {
  setTimeout(interrupt, 300);
  await expect(regressor({ maxIter: 1e9, patience: 1e9 }).fit(data)).rejects.toThrow(/INTERRUPTED/);
});

test.each([
  [{ solver: "gd", stepSize: 1e6 }, /no longer a number.*StandardScaler/s],
  [{ layers: [5, 8, 1] }, /first layer of 5.*has 3 features.*\[3, 8, 1\]/s],
  [{ layers: [3, 8] }, /last layer must be 1/],
  [{ device: "gpu" }, /"gpu" is not available.*npm install webgpu @tensorflow\/tfjs-backend-webgpu@4\.22\.0/s],
])("%o is refused with the way out", async (params, message) => {
  await expect(regressor(params).fit(data)).rejects.toThrow(message);
});

test("a label that the last layer has no unit for is named", async () => {
  await expect(new ml.MultilayerPerceptronClassifier({ labelCol: "size", layers: [3, 2] }).fit(data)).rejects.toThrow(
    /last layer has 2 units.*`size` holds 2/,
  );
});
