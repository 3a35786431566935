import type { DeviceChoice } from "../kernel-lib/extensions/tensors/device-names.js";
import { type DataFrame, SparkSession, tensorflow } from "../kernel-lib/index.js";
import { MultilayerPerceptronRegressor, VectorAssembler } from "../kernel-lib/ml/index.js";
import { printTable, spreadOf } from "./figures.js";
import { repeat, secondsOf } from "./measure.js";
import type { Suite } from "./suite.js";

const ROWS = 20_000;
const LAYERS = [16, 64, 32, 1];
const PASSES = 5;
const BATCH = 256;

function trainingData(): DataFrame {
  const names = Array.from({ length: LAYERS[0] }, (_, i) => `x${i}`);
  const rows = SparkSession.builder
    .getOrCreate()
    .range(ROWS)
    .selectExpr(...names.map((name, i) => `rand(${i}) - 0.5 AS ${name}`))
    .selectExpr("*", "x0 * x1 + x2 AS label");
  return new VectorAssembler({ inputCols: names, outputCol: "features" }).transform(rows).cache();
}

function secondsInKindlab(data: DataFrame, device: DeviceChoice): Promise<number> {
  const params = { layers: LAYERS, maxIter: PASSES, blockSize: BATCH, device };
  return secondsOf(() => new MultilayerPerceptronRegressor(params).fit(data));
}

async function secondsInTfjs(data: DataFrame, device: DeviceChoice): Promise<number> {
  const tf = await tensorflow({ device });
  const x = await data.toTensor("features");
  const y = await data.toTensor(["label"]);
  const seconds = await secondsOf(() => {
    const layers = LAYERS.slice(1).map((units, i) =>
      tf.layers.dense({ inputShape: [LAYERS[i]], units, activation: units > 1 ? "relu" : "linear" }),
    );
    const network = tf.sequential({ layers });
    network.compile({ optimizer: tf.train.adam(0.01), loss: "meanSquaredError" });
    return network.fit(x, y, { epochs: PASSES, batchSize: BATCH, verbose: 0, yieldEvery: "never" });
  });
  tf.dispose([x, y]);
  return seconds;
}

/** One network through our API, from a cached DataFrame, beside the same in bare tfjs, from tensors. */
export const tensors: Suite = async ({ runs, isWanted }) => {
  if (!isWanted("tensors")) return;
  const data = trainingData();
  const runRound = async () => ({
    ours: await secondsInKindlab(data, "wasm"),
    wasm: await secondsInTfjs(data, "wasm"),
    javascript: await secondsInTfjs(data, "javascript"),
  });
  // The first round warms each side, and is left out.
  await runRound();
  const rounds = await repeat(runs, runRound);
  printTable([
    {
      "kindlab on WASM, s": spreadOf(rounds, ({ ours }) => ours),
      "tfjs on WASM, s": spreadOf(rounds, ({ wasm }) => wasm),
      "tfjs on JavaScript, s": spreadOf(rounds, ({ javascript }) => javascript),
      "Share of tfjs's time": spreadOf(rounds, ({ ours, wasm }) => ours / wasm),
      "Times as fast as JavaScript": spreadOf(rounds, ({ ours, javascript }) => javascript / ours),
    },
  ]);
};
