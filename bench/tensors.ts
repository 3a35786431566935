import type { DeviceChoice } from "../kernel-lib/extensions/tensors/device-names.js";
import { SparkSession, tensorflow } from "../kernel-lib/index.js";
import { MultilayerPerceptronRegressor, VectorAssembler } from "../kernel-lib/ml/index.js";
import { printTable, secondsOf, withSpread } from "./measure.js";
import type { Suite } from "./suite.js";

const ROWS = 20_000;
const LAYERS = [16, 64, 32, 1];
const PASSES = 5;
const BATCH = 256;

/** One network through our API, from a cached DataFrame, beside the same in bare tfjs, from tensors. */
export const tensors: Suite = async ({ runs, isWanted }) => {
  if (!isWanted("tensors")) return;
  const names = Array.from({ length: LAYERS[0] }, (_, i) => `x${i}`);
  const rows = SparkSession.builder
    .getOrCreate()
    .range(ROWS)
    .selectExpr(...names.map((name, i) => `rand(${i}) - 0.5 AS ${name}`))
    .selectExpr("*", "x0 * x1 + x2 AS label");
  const data = new VectorAssembler({ inputCols: names, outputCol: "features" }).transform(rows).cache();
  const ours = (device: DeviceChoice): Promise<number> =>
    secondsOf(() =>
      new MultilayerPerceptronRegressor({ layers: LAYERS, maxIter: PASSES, blockSize: BATCH, device }).fit(data),
    );
  const bare = async (device: DeviceChoice): Promise<number> => {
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
  };
  const times: number[][] = [];
  // The first round warms each side, and is left out.
  for (let run = 0; run <= runs; run++) times.push([await ours("wasm"), await bare("wasm"), await bare("javascript")]);
  const column = (of: (row: number[]) => number): string => withSpread(times.slice(1).map(of), 2);
  printTable(
    [
      "kindlab on WASM, s",
      "tfjs on WASM, s",
      "tfjs on JavaScript, s",
      "Share of tfjs's time",
      "Times as fast as JavaScript",
    ],
    [
      [
        column(([a]) => a),
        column(([, b]) => b),
        column(([, , c]) => c),
        column(([a, b]) => a / b),
        column(([a, , c]) => c / a),
      ],
    ],
  );
};
