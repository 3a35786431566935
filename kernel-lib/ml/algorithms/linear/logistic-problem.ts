import { classWeightsOf } from "../../data/read-classes.js";
import type { TrainingSet } from "../../data/read-training.js";
import { standardize } from "../../data/standardize.js";
import { sumOf } from "../../numerics/arrays.js";
import { dot } from "../../numerics/solve.js";
import type { Penalty } from "./elastic-net.js";
import type { LinearProblem } from "./logistic-solver.js";

/** A logistic regression's problem on scaled features, and the way from its solution back to the features' own units. */
export interface LogisticProblem {
  readonly problem: LinearProblem;
  linesOf(solution: readonly number[]): { lines: number[][]; intercepts: number[] };
}

export function logisticProblem(
  data: TrainingSet & { classCount: number },
  penalty: Penalty,
  isMultinomial: boolean,
): LogisticProblem {
  const { fitIntercept, regParam, elasticNetParam, standardization, maxIter, tol } = penalty;
  const lineCount = isMultinomial ? data.classCount : 1;
  const { values, shifts, factors } = standardize(data, fitIntercept, true);

  // The unknowns are each feature's coefficient on each line, and then the intercepts, which are not penalised.
  const units = factors.flatMap((factor) => new Array<number>(lineCount).fill(standardization ? 1 : factor));
  const zeros = new Array<number>(lineCount).fill(0);
  const startingIntercepts = fitIntercept ? priorLogOdds(classWeightsOf(data), isMultinomial) : zeros;
  const problem: LinearProblem = {
    values,
    labels: data.labels,
    weights: data.weights,
    lines: lineCount,
    fitIntercept,
    maxIter,
    tol,
    start: [...units.map(() => 0), ...startingIntercepts],
    ridge: [...units.map((unit) => regParam * (1 - elasticNetParam) * unit * unit), ...zeros],
    lasso: [...units.map((unit) => regParam * elasticNetParam * unit), ...zeros],
  };

  const linesOf: LogisticProblem["linesOf"] = (solution) => {
    const lines = zeros.map((_, line) => factors.map((factor, i) => solution[i * lineCount + line] * factor));
    const intercepts = lines.map((line, i) => solution[units.length + i] - dot(line, shifts));
    if (!isMultinomial) return { lines, intercepts };
    // Adding one amount to every class changes nothing, so Spark takes the solution that sums to zero.
    return { lines: regParam === 0 ? centredByFeature(lines) : lines, intercepts: centred(intercepts) };
  };
  return { problem, linesOf };
}

function priorLogOdds(classWeights: readonly number[], isMultinomial: boolean): number[] {
  if (isMultinomial) return centred(classWeights.map(Math.log1p));
  return [Math.log((classWeights[1] ?? 0) / classWeights[0])];
}

const centred = (values: readonly number[]): number[] => values.map((value) => value - sumOf(values) / values.length);

function centredByFeature(lines: readonly number[][]): number[][] {
  const columns = lines[0].map((_, i) => centred(lines.map((line) => line[i])));
  return lines.map((_, line) => columns.map((column) => column[line]));
}
