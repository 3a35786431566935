const MAX_SWEEPS = 60;

/** The eigenvalues of a symmetric matrix, largest first, each with its vector of length 1. It uses Jacobi's rotations. */
export function eigenOf(matrix: readonly (readonly number[])[]): { value: number; vector: number[] }[] {
  const a = matrix.map((row) => new Float64Array(row));
  const vectors = a.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let [sweep, hasMoved] = [0, true]; hasMoved && sweep < MAX_SWEEPS; sweep++) {
    hasMoved = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = p + 1; q < a.length; q++) {
        if (Math.abs(a[p][q]) <= Number.EPSILON * Math.sqrt(Math.abs(a[p][p] * a[q][q]))) continue;
        hasMoved = true;
        const ratio = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(ratio, 1));
        const cosine = 1 / Math.hypot(tangent, 1);
        const sine = tangent * cosine;
        const first = a[p][p] - tangent * a[p][q];
        const second = a[q][q] + tangent * a[p][q];
        for (const rows of [a, vectors]) rotate(rows[p], rows[q], cosine, sine);
        [a[p][p], a[q][q], a[p][q], a[q][p]] = [first, second, 0, 0];
        for (let i = 0; i < a.length; i++) [a[i][p], a[i][q]] = [a[p][i], a[q][i]];
      }
    }
  }
  return vectors.map((vector, i) => ({ value: a[i][i], vector: [...vector] })).sort((x, y) => y.value - x.value);
}

function rotate(x: Float64Array, y: Float64Array, cosine: number, sine: number): void {
  for (let i = 0; i < x.length; i++) {
    const before = x[i];
    x[i] = cosine * before - sine * y[i];
    y[i] = sine * before + cosine * y[i];
  }
}
