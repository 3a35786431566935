import { registerStages } from "./saving/load-stage.js";
import * as stages from "./stages.js";

registerStages(Object.values(stages));

export { DenseMatrix } from "../core/values/matrix.js";
export { DenseVector, SparseVector, type Vector, Vectors } from "../core/values/vector.js";
export { ParamMap } from "./core/param-map.js";
export { Estimator, Evaluator, Model, Transformer } from "./core/stage.js";
export { Correlation } from "./correlation.js";
export * from "./stages.js";
export { ParamGridBuilder } from "./tuning/param-grid-builder.js";
