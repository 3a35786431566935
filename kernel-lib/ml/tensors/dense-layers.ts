import { sigmoid } from "../numerics/arrays.js";
import { Random } from "../numerics/random.js";

// A network's weights are one list, as in Spark: for each layer, every input's weight to each unit, and then the biases.

export type Activation = "sigmoid" | "relu" | "tanh";

const ACTIVATIONS: Record<Activation, (value: number) => number> = {
  sigmoid,
  relu: (value) => Math.max(value, 0),
  tanh: Math.tanh,
};

export const weightCount = (sizes: readonly number[]): number =>
  sizes.slice(1).reduce((sum, units, i) => sum + (sizes[i] + 1) * units, 0);

/** Small random weights, scaled so that signals neither die nor swell from layer to layer. Sigmoids get Spark's range. */
export function initialWeights(sizes: readonly number[], activation: Activation, seed: number | bigint): number[] {
  const random = new Random(seed);
  return sizes.slice(1).flatMap((units, i) => {
    const limit = activation === "sigmoid" ? 2.4 / Math.sqrt(sizes[i]) : Math.sqrt(6 / (sizes[i] + units));
    const draw = (): number => limit * (2 * random.next() - 1);
    const weights = Array.from({ length: sizes[i] * units }, draw);
    const biases = Array.from({ length: units }, () => (activation === "sigmoid" ? draw() : 0));
    return weights.concat(biases);
  });
}

/** A function from features to the last layer's values, in an array that it reuses. Predicting so needs no tfjs. */
export function forwardPass(
  sizes: readonly number[],
  given: readonly number[],
  activation: Activation,
): (features: Float64Array) => Float64Array {
  const weights = new Float64Array(given);
  const layers = sizes.slice(1).map((units) => new Float64Array(units));
  const activate = ACTIVATIONS[activation];
  return (features) => {
    let inputs = features;
    let at = 0;
    for (const units of layers) {
      units.fill(0);
      for (let i = 0; i < inputs.length; i++) {
        const input = inputs === features ? inputs[i] : activate(inputs[i]);
        for (let unit = 0; unit < units.length; unit++) units[unit] += input * weights[at++];
      }
      for (let unit = 0; unit < units.length; unit++) units[unit] += weights[at++];
      inputs = units;
    }
    return inputs;
  };
}
