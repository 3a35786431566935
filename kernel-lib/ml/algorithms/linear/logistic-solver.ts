import { sigmoid, softmax, sumOf } from "../../numerics/arrays.js";
import { type Evaluation, lbfgs, runSearch, type Stopping } from "../../numerics/lbfgs.js";
import { minimize } from "../../numerics/owlqn.js";

/**
 * A linear model to fit on scaled features. Its unknowns are laid out as a dense layer's are: for each feature one for
 * each line, and then the lines' intercepts.
 */
export interface LinearProblem extends Stopping {
  readonly values: Float64Array;
  readonly labels: Float64Array;
  readonly weights: Float64Array | undefined;
  /** One for a regression or two classes, and otherwise one for each class. */
  readonly lines: number;
  readonly fitIntercept: boolean;
  readonly start: number[];
  /** Each unknown's penalties: ridge·x²/2 + lasso·|x|. */
  readonly ridge: number[];
  readonly lasso: number[];
}

export function fitLogistic(problem: LinearProblem): { x: number[]; history: number[] } {
  const { start, lasso } = problem;
  const evaluate = (x: readonly number[]): Evaluation => logLoss(problem, x);
  return lasso.some((it) => it > 0)
    ? minimize(evaluate, lasso, problem, start)
    : runSearch(lbfgs(start, problem), evaluate);
}

function logLoss(
  { values, labels, weights, lines, fitIntercept, ridge }: LinearProblem,
  at: readonly number[],
): Evaluation {
  const x = new Float64Array(at);
  const gradient = new Float64Array(at.length);
  const errors = new Float64Array(lines);
  const size = at.length / lines - 1;
  let loss = 0;
  for (let row = 0; row < labels.length; row++) {
    const label = labels[row];
    const weight = weights ? weights[row] : 1;
    const first = row * size;
    for (let line = 0; line < lines; line++) {
      let margin = x[size * lines + line];
      for (let i = 0; i < size; i++) margin += values[first + i] * x[i * lines + line];
      errors[line] = margin;
    }
    if (lines === 1) {
      const against = label === 1 ? -errors[0] : errors[0];
      loss += weight * (Math.max(against, 0) + Math.log1p(Math.exp(-Math.abs(against))));
      errors[0] = sigmoid(errors[0]) - label;
    } else {
      const own = errors[label];
      loss += weight * (softmax(errors) - own);
      errors[label] -= 1;
    }
    for (let line = 0; line < lines; line++) {
      const error = weight * errors[line];
      for (let i = 0; i < size; i++) gradient[i * lines + line] += error * values[first + i];
      if (fitIntercept) gradient[size * lines + line] += error;
    }
  }
  const total = weights ? sumOf(weights) : labels.length;
  return {
    value: loss / total + sumOf(at.map((it, i) => (ridge[i] * it * it) / 2)),
    gradient: at.map((it, i) => gradient[i] / total + ridge[i] * it),
  };
}
