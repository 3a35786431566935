import { oneHot, type Tensor, type Tf, type Variable } from "../../extensions/tensors/tfjs.js";
import type { Activation } from "./dense-layers.js";
import type { Network } from "./trainer.js";

export type Task = "amounts" | "classes";

/** Dense layers of these sizes, whose weights start as given, in the layout of dense-layers.ts. */
export function denseNetwork(
  tf: Tf,
  sizes: readonly number[],
  start: readonly number[],
  activation: Activation,
  task: Task,
): Network {
  let at = 0;
  const nextVariable = (shape: number[]): Variable => {
    const values = start.slice(at, at + shape.reduce((product, size) => product * size));
    at += values.length;
    return tf.tidy(() => tf.variable(tf.tensor(values, shape)));
  };
  // Each layer's weights, and then its biases.
  const variables = sizes.slice(1).flatMap((units, i) => [nextVariable([sizes[i], units]), nextVariable([units])]);
  return {
    variables,
    losses(x, y) {
      let signal = x;
      for (let i = 0; i < variables.length; i += 2) {
        const input = i === 0 ? x : tf[activation](signal);
        signal = tf.add(tf.matMul(input, variables[i]), variables[i + 1]);
      }
      return lossesOf(tf, signal, y, task);
    },
    dispose: () => tf.dispose(variables),
  };
}

/** Half the squared error, or the log loss of scores that are not yet probabilities: one for two classes, or one for each. */
function lossesOf(tf: Tf, outputs: Tensor, y: Tensor, task: Task): Tensor {
  const units = outputs.shape[1] as number;
  if (units > 1) return tf.neg(tf.sum(tf.mul(tf.logSoftmax(outputs), oneHot(tf, y, units)), 1));
  const output = tf.reshape(outputs, [-1]);
  return task === "amounts"
    ? tf.mul(tf.squaredDifference(output, y), 0.5)
    : tf.sub(tf.softplus(output), tf.mul(output, y));
}
