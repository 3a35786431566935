// Solvers for A·x = b, where A is symmetric with a diagonal near 1, and has no negative eigenvalue.
// They are not ml-matrix's: its Cholesky solver takes twice as long over the standard errors, and its SVD four times as
// long as conjugate gradients.

type Matrix = readonly (readonly number[])[];

const SINGULAR_PIVOT = 1e-11;
const CONVERGED = 1e-13;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** A function that solves for any b, by Cholesky's method, or `undefined` if A is singular. */
export function choleskySolver(a: Matrix): ((b: readonly number[]) => number[]) | undefined {
  const lower: number[][] = [];
  for (const [i, values] of a.entries()) {
    const row: number[] = [];
    for (let j = 0; j < i; j++) row.push((values[j] - dot(row, lower[j])) / lower[j][j]);
    const pivot = values[i] - dot(row, row);
    if (pivot <= SINGULAR_PIVOT * values[i]) return undefined;
    lower.push([...row, Math.sqrt(pivot)]);
  }
  return (b) => {
    const x: number[] = [];
    for (const [i, row] of lower.entries()) x.push((b[i] - dot(x, row)) / row[i]);
    for (let i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
    }
    return x;
  };
}

/** The shortest of a singular system's solutions. Conjugate gradients from zero never leave A's range. */
export function shortestSolution(a: Matrix, b: readonly number[]): number[] {
  let x = b.map(() => 0);
  let residual = [...b];
  let direction = [...b];
  for (let step = 0; step < 10 * b.length + 50; step++) {
    const size = dot(residual, residual);
    const image = a.map((row) => dot(row, direction));
    const curvature = dot(direction, image);
    if (size <= CONVERGED ** 2 * dot(b, b) || curvature <= SINGULAR_PIVOT * dot(direction, direction)) break;
    x = x.map((value, i) => value + (size / curvature) * direction[i]);
    residual = residual.map((value, i) => value - (size / curvature) * image[i]);
    const turn = dot(residual, residual) / size;
    direction = residual.map((value, i) => value + turn * direction[i]);
  }
  return x;
}
