import type { LayersModel } from "@tensorflow/tfjs";
import type { Device } from "../../extensions/tensors/devices.js";
import { oneHot, type Tensor, type Tf, tfjs, type Variable } from "../../extensions/tensors/tfjs.js";
import type { Blueprint } from "./blueprint.js";
import type { Network } from "./trainer.js";

/** A new model of this design. It takes `weights` for all its variables, or with `onlyFrozen` for those that do not train. */
function build({ className, config }: Blueprint, weights: readonly number[], onlyFrozen: boolean): LayersModel {
  const tf = tfjs();
  const Class = className === "Sequential" ? tf.Sequential : tf.LayersModel;
  const model = Class.fromConfig(Class as never, structuredClone(config) as never) as LayersModel;
  let at = 0;
  for (const variable of model.weights) {
    const values = weights.slice(at, at + variable.read().size);
    at += values.length;
    if (!onlyFrozen || !variable.trainable) {
      tf.tidy(() => void variable.write(tf.tensor(values, variable.shape as number[])));
    }
  }
  return model;
}

/** The model's outputs, a flat row for each flat row of `x`. */
function applied(tf: Tf, model: LayersModel, x: Tensor, training: boolean): Tensor {
  const rowShape = model.inputs[0].shape.slice(1) as number[];
  const outputs = model.apply(tf.reshape(x, [-1, ...rowShape]), { training }) as Tensor;
  return tf.reshape(outputs, [x.shape[0], -1]);
}

export function layersNetwork(blueprint: Blueprint, loss: string, warmStart: boolean): Network {
  const tf = tfjs();
  const model = build(blueprint, blueprint.weights, !warmStart);
  const lossOf = tf.metrics[loss as "meanSquaredError"];
  const isByClass = loss === "categoricalCrossentropy";
  return {
    variables: model.weights.map((it) => it.read() as Variable),
    losses(x, y, isTraining) {
      const truth = isByClass ? oneHot(tf, y, blueprint.outputSize) : tf.reshape(y, [-1, 1]);
      return lossOf(truth, applied(tf, model, x, isTraining));
    },
    penalty() {
      const penalties = model.calculateLosses();
      return penalties.length > 0 ? tf.addN(penalties) : undefined;
    },
    dispose: () => void model.dispose(),
  };
}

/** The outputs for some rows' features. The model lives only for this call, so a fitted stage holds no tensor. */
export function predictWith(
  device: Device,
  blueprint: Blueprint,
  weights: readonly number[],
  features: Float32Array,
): Float32Array {
  return device.use(() => {
    const tf = tfjs();
    const model = build(blueprint, weights, false);
    try {
      const shape: [number, number] = [features.length / blueprint.inputSize, blueprint.inputSize];
      return tf.tidy(() => applied(tf, model, tf.tensor2d(features, shape), false).dataSync().slice()) as Float32Array;
    } finally {
      model.dispose();
    }
  });
}
