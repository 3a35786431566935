import type { TrainingSet } from "../../data/read-training.js";
import type { Stopping } from "../../numerics/lbfgs.js";
import { momentsOf } from "../../numerics/moments.js";
import { minimize, type Smooth } from "../../numerics/owlqn.js";
import { choleskySolver, dot, shortestSolution } from "../../numerics/solve.js";

export interface Penalty extends Stopping {
  regParam: number;
  elasticNetParam: number;
  fitIntercept: boolean;
  standardization: boolean;
}

export interface LinearFit {
  coefficients: number[];
  intercept: number;
  /** Each estimate's variance per unit of the errors', the intercept's last. Absent with a lasso, or dependent features. */
  variances?: number[];
  /** The objective after each step, on the scaled label. As in Spark, it is [0] for a direct solution. */
  history: number[];
  /** The back end, if it was fitted on tensors. */
  device?: string;
}

/**
 * Minimises Spark's objective from the data's covariances. With s the features' deviations and d the label's:
 * (1/2W) Σ w (y − xβ − b)² + λα Σ s|β| + (λ(1−α) / 2d) Σ (sβ)².
 */
export function fitElasticNet({ columns, labels, weights }: TrainingSet, penalty: Penalty): LinearFit {
  const { regParam, elasticNetParam, fitIntercept, standardization } = penalty;
  const { totalWeight, means, covariances } = momentsOf([...columns, labels], weights);
  const label = columns.length;
  const deviations = covariances.map((row, i) => Math.sqrt(row[i]));
  if (deviations[label] === 0 && (fitIntercept || means[label] === 0)) {
    return { coefficients: columns.map(() => 0), intercept: means[label], history: [0] };
  }
  deviations[label] ||= Math.abs(means[label]);

  // The problem is solved on scaled columns. A constant feature is left out, and gets 0.
  const used = [...columns.keys()].filter((i) => deviations[i] > 0);
  // a·x = b are the normal equations, with the ridge on the diagonal.
  const product = (i: number, j: number): number =>
    (covariances[i][j] + (fitIntercept ? 0 : means[i] * means[j])) / (deviations[i] * deviations[j]);
  const strength = regParam / deviations[label];
  const units = used.map((i) => (standardization ? 1 : deviations[i]));
  const a = used.map((i) => used.map((j) => product(i, j)));
  for (const [i, unit] of units.entries()) a[i][i] += (strength * (1 - elasticNetParam)) / unit ** 2;
  const b = used.map((i) => product(i, label));
  const lasso = units.map((unit) => (strength * elasticNetParam) / unit);

  const hasLasso = regParam * elasticNetParam > 0;
  const solve = hasLasso ? undefined : choleskySolver(a);
  const squaredError: Smooth = (at) => {
    const gradient = a.map((row, i) => dot(row, at) - b[i]);
    return { value: (product(label, label) + dot(at, gradient) - dot(at, b)) / 2, gradient };
  };
  const solveDirectly = (): number[] => (solve ? solve(b) : shortestSolution(a, b));
  const { x, history } = hasLasso ? minimize(squaredError, lasso, penalty) : { x: solveDirectly(), history: [0] };

  const coefficients = columns.map(() => 0);
  for (const [k, i] of used.entries()) coefficients[i] = (x[k] * deviations[label]) / deviations[i];
  const intercept = fitIntercept ? means[label] - dot(coefficients, means) : 0;
  if (!solve || used.length < columns.length) return { coefficients, intercept, history };

  const inverseDiagonal = used.map((i) => solve(used.map((j) => Number(i === j)))[i]);
  const variances = used.map((i) => inverseDiagonal[i] / (totalWeight * deviations[i] ** 2));
  const centre = used.map((i) => means[i] / deviations[i]);
  if (fitIntercept) variances.push((1 + dot(centre, solve(centre))) / totalWeight);
  return { coefficients, intercept, variances, history };
}
