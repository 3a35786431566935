import { unsupported } from "../../core/errors/kindlab-error.js";
import { clusterOnly, type Param, type ParamSpec, param } from "./param-spec.js";

// Spark's parameters that training here does not honour. Only estimators have them, so Spark's models still load.

export interface PruningParams {
  /** Trees are always pruned here, so false gives a warning. */
  pruneTree: boolean;
}

export const PRUNING: ParamSpec<PruningParams> = {
  pruneTree: clusterOnly(param.flag(true), { fate: "lacking", default: "true" }),
};

export interface VarianceParams {
  /** Not supported: it gives a warning, and no such column is added. */
  varianceCol: string;
}

export const VARIANCE: ParamSpec<VarianceParams> = {
  varianceCol: clusterOnly(param.column("output"), {
    fate: "lacking",
    default: "",
    wayOut: "Group the training rows by their prediction, and take F.var_pop of the label.",
  }),
};

export interface StorageParams {
  /** It only tunes a cluster. */
  intermediateStorageLevel: string;
}

export const STORAGE: ParamSpec<StorageParams> = { intermediateStorageLevel: param.text() };

/** None is supported. They are refused, since a model without its bounds is another model. */
export interface BoundParams {
  lowerBoundsOnCoefficients: unknown;
  upperBoundsOnCoefficients: unknown;
  lowerBoundsOnIntercepts: unknown;
  upperBoundsOnIntercepts: unknown;
}

function bound(name: string): Param {
  return {
    kind: "vector",
    expects: "nothing, since bounds are not supported",
    accept(): never {
      throw unsupported(`LogisticRegression's ${name}`, "To keep coefficients small, use regParam.");
    },
  };
}

export const BOUNDS: ParamSpec<BoundParams> = {
  lowerBoundsOnCoefficients: bound("lowerBoundsOnCoefficients"),
  upperBoundsOnCoefficients: bound("upperBoundsOnCoefficients"),
  lowerBoundsOnIntercepts: bound("lowerBoundsOnIntercepts"),
  upperBoundsOnIntercepts: bound("upperBoundsOnIntercepts"),
};
