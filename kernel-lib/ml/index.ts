import { registerStages } from "./saving/load-stage.js";
import * as stages from "./stages/index.js";

registerStages(Object.values(stages));

export { DenseMatrix } from "../core/values/matrix.js";
export { DenseVector, SparseVector, type Vector, Vectors } from "../core/values/vector.js";
export { Estimator } from "./base/estimator.js";
export { Evaluator } from "./base/evaluator.js";
export { Model } from "./base/model.js";
export { Transformer } from "./base/transformer.js";
export * from "./params/has-params.js";
export { ParamMap } from "./params/param-map.js";
export { param } from "./params/param-spec.js";
export { Correlation } from "./stages/correlation.js";
export * from "./stages/index.js";
export { ParamGridBuilder } from "./stages/tuning/param-grid-builder.js";
