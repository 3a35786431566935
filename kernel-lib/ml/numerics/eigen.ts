import type * as MlMatrix from "ml-matrix";
import { host } from "../../host/index.js";

export interface Eigenpair {
  readonly value: number;
  /** Of length 1. */
  readonly vector: number[];
}

/** The eigenvalues of a symmetric matrix, largest first, each with its vector. */
export function eigenOf(matrix: readonly (readonly number[])[]): Eigenpair[] {
  const { EigenvalueDecomposition } = host.packages.load("ml-matrix") as typeof MlMatrix;
  // The QL algorithm keeps the digits of small eigenvalues only if the diagonal rises, and features' scales can lie far apart.
  const order = [...matrix.keys()].sort((a, b) => matrix[a][a] - matrix[b][b]);
  const graded = order.map((row) => order.map((column) => matrix[row][column]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(graded, { assumeSymmetric: true });
  const pairs = realEigenvalues.map((value, column) => {
    const vector = new Array<number>(order.length);
    for (const [row, original] of order.entries()) vector[original] = eigenvectorMatrix.get(row, column);
    return { value, vector };
  });
  return pairs.sort((a, b) => b.value - a.value);
}
