import type { LinearFit } from "../../algorithms/linear/elastic-net.js";
import type { TrainingSet } from "../../data/read-training.js";
import { standardize } from "../../data/standardize.js";
import { dot } from "../../numerics/solve.js";
import type { Params } from "../../params/params.js";
import type { PenaltyParams } from "../../params/shared-params.js";
import { solveOnTensors } from "../../tensors/linear-on-tensors.js";
import type { MiniBatchParams } from "../../tensors/training-params.js";

/** Minimises the objective of `fitElasticNet` on tensors, with the features and the label scaled as it scales them. */
export async function fitByMiniBatches(
  stage: Params<PenaltyParams & MiniBatchParams>,
  data: TrainingSet,
): Promise<LinearFit> {
  const { regParam, elasticNetParam, fitIntercept, standardization, maxIter, tol } =
    stage.extractParamMap() as PenaltyParams;
  const { values, shifts, factors } = standardize(data, fitIntercept, false);
  const label = standardize({ ...data, columns: [data.labels] }, fitIntercept, false);
  const strength = regParam * label.factors[0];
  const units = [...factors.map((factor) => (standardization ? 1 : factor)), 0];
  const problem = {
    values,
    labels: label.values,
    weights: data.weights,
    lines: 1,
    fitIntercept,
    maxIter,
    tol,
    start: units.map(() => 0),
    ridge: units.map((unit) => strength * (1 - elasticNetParam) * unit * unit),
    lasso: units.map((unit) => strength * elasticNetParam * unit),
  };
  const { x, history, device } = await solveOnTensors(stage, problem, "amounts");
  const spread = label.factors[0] === 0 ? 0 : 1 / label.factors[0];
  const coefficients = factors.map((factor, i) => x[i] * factor * spread);
  return {
    coefficients,
    intercept: label.shifts[0] + x[factors.length] * spread - dot(coefficients, shifts),
    history,
    device,
  };
}
