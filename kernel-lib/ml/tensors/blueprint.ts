import type { Value } from "../../core/values/row.js";
import type { Param } from "../params/param-spec.js";

/** A layers model as plain data, so that a stage can be copied and saved, and never changes the user's own. */
export interface Blueprint {
  readonly className: string;
  readonly config: object;
  readonly weights: readonly number[];
  /** How many values go in and come out, for one row. */
  readonly inputSize: number;
  readonly outputSize: number;
}

/** A shape's first size is the number of rows. */
const valuesPerRow = (shape: readonly number[]): number => shape.slice(1).reduce((product, size) => product * size, 1);

function blueprintOf(model: Value): Blueprint | undefined {
  if (typeof model?.getConfig !== "function" || model.inputs?.length !== 1 || model.outputs?.length !== 1) {
    return undefined;
  }
  const inputSize = valuesPerRow(model.inputs[0].shape);
  const outputSize = valuesPerRow(model.outputs[0].shape);
  if (!inputSize || !outputSize) return undefined;
  const weights = model.weights.flatMap((it: Value) => [...it.read().dataSync()]);
  return { className: model.getClassName(), config: model.getConfig(), weights, inputSize, outputSize };
}

/** It takes a model, and keeps its blueprint as JSON. */
export const LAYERS_MODEL: Param<object | string> = {
  kind: "text",
  expects: "a tfjs layers model with one input and one output, both of a known shape",
  accept(value) {
    if (typeof value === "string") return value.startsWith('{"className"') ? value : undefined;
    return JSON.stringify(blueprintOf(value));
  },
};
