import type { TrainingSet } from "../data/read-training.js";
import { momentsOf } from "../numerics/moments.js";
import { choleskySolver, dot, lassoSolution, shortestSolution } from "../numerics/solve.js";

export interface Penalty {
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
  iterations: number;
  /** Spark's objective at the solution, on the scaled label. */
  objective: number;
}

/**
 * Minimises Spark's objective exactly, from the data's covariances. With s the features' deviations and d the label's:
 * (1/2W) Σ w (y − xβ − b)² + λα Σ s|β| + (λ(1−α) / 2d) Σ (sβ)².
 */
export function fitElasticNet({ columns, labels, weights }: TrainingSet, penalty: Penalty): LinearFit {
  const { regParam, elasticNetParam, fitIntercept, standardization } = penalty;
  const { totalWeight, means, covariances } = momentsOf([...columns, labels], weights);
  const label = columns.length;
  const deviations = covariances.map((row, i) => Math.sqrt(row[i]));
  if (deviations[label] === 0 && (fitIntercept || means[label] === 0)) {
    return { coefficients: columns.map(() => 0), intercept: means[label], iterations: 0, objective: 0 };
  }
  deviations[label] ||= Math.abs(means[label]);

  // The problem is solved on scaled columns. A constant feature is left out, and gets 0.
  const used = [...columns.keys()].filter((i) => deviations[i] > 0);
  const product = (i: number, j: number): number =>
    (covariances[i][j] + (fitIntercept ? 0 : means[i] * means[j])) / (deviations[i] * deviations[j]);
  const strength = regParam / deviations[label];
  const units = used.map((i) => (standardization ? 1 : deviations[i]));
  const a = used.map((i, row) =>
    used.map((j) => product(i, j) + (i === j ? (strength * (1 - elasticNetParam)) / units[row] ** 2 : 0)),
  );
  const b = used.map((i) => product(i, label));
  const lasso = units.map((unit) => (strength * elasticNetParam) / unit);

  const hasLasso = regParam * elasticNetParam > 0;
  const solve = hasLasso ? undefined : choleskySolver(a);
  const { x, sweeps } = hasLasso
    ? lassoSolution(a, b, lasso)
    : { x: solve ? solve(b) : shortestSolution(a, b), sweeps: 0 };

  const coefficients = columns.map(() => 0);
  for (const [k, i] of used.entries()) coefficients[i] = (x[k] * deviations[label]) / deviations[i];
  const intercept = fitIntercept ? means[label] - dot(coefficients, means) : 0;
  const objective =
    (product(label, label) +
      dot(
        x,
        a.map((row) => dot(row, x)),
      )) /
      2 -
    dot(b, x) +
    dot(lasso, x.map(Math.abs));
  if (!solve || used.length < columns.length) return { coefficients, intercept, iterations: sweeps, objective };

  const variances = used.map((i) => solve(used.map((j) => Number(i === j)))[i] / (totalWeight * deviations[i] ** 2));
  const centre = used.map((i) => means[i] / deviations[i]);
  if (fitIntercept) variances.push((1 + dot(centre, solve(centre))) / totalWeight);
  return { coefficients, intercept, variances, iterations: 0, objective };
}
