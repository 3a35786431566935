import { chooseDevice } from "../../extensions/tensors/devices.js";
import type { LinearProblem } from "../algorithms/linear/logistic-solver.js";
import type { Params } from "../params/params.js";
import { denseNetwork, type Task } from "./dense-network.js";
import { type Network, Trainer, type TrainingSettings } from "./trainer.js";
import type { MiniBatchParams } from "./training-params.js";

/** Minimises a linear model's objective by mini-batches. A lasso's weak coefficients end near zero, and not at it. */
export async function solveOnTensors(
  stage: Params<MiniBatchParams>,
  problem: LinearProblem,
  task: Task,
): Promise<{ x: number[]; history: number[]; device: string }> {
  const { values, labels, weights: rowWeights, lines, start, ridge, lasso, fitIntercept } = problem;
  const device = await chooseDevice(stage.getOrDefault("device"));
  const { tf } = device;
  const size = start.length / lines - 1;
  const build = (): Network => {
    const network = denseNetwork(tf, [size, lines], start, "relu", task);
    const [slopes, intercepts] = network.variables;
    intercepts.trainable = fitIntercept;
    const squareCosts = Float32Array.from(ridge.slice(0, size * lines), (it) => it / 2);
    const sizeCosts = Float32Array.from(lasso.slice(0, size * lines));
    const isPenalised = squareCosts.some(Boolean) || sizeCosts.some(Boolean);
    const penalty: Network["penalty"] = () => {
      const all = tf.reshape(slopes, [-1]);
      return tf.sum(tf.add(tf.mul(tf.square(all), squareCosts), tf.mul(tf.abs(all), sizeCosts)));
    };
    return isPenalised ? { ...network, penalty } : network;
  };
  const examples = { features: new Float32Array(values), labels: new Float32Array(labels), weights: rowWeights };
  const settings = { ...(stage.extractParamMap() as TrainingSettings), anneals: true };
  const { weights, record } = await new Trainer(stage, device, examples, settings).train(build);
  return { x: weights, history: record.objectiveHistory, device: record.device };
}
