/** The weighted means of some columns, and their covariances as a population. */
export interface Moments {
  readonly totalWeight: number;
  readonly means: number[];
  readonly covariances: number[][];
}

/** Two passes, since sums of squares lose their digits on a column such as a year. */
export function momentsOf(columns: readonly Float64Array[], weights?: Float64Array): Moments {
  const rowCount = columns[0].length;
  const totalWeight = weights ? weights.reduce((sum, weight) => sum + weight, 0) : rowCount;
  const means = columns.map((values) => {
    // Counting from one of its own values leaves a constant column with exactly no spread.
    const origin = values[Math.max(0, weights?.findIndex((weight) => weight > 0) ?? 0)];
    let sum = 0;
    for (let row = 0; row < rowCount; row++) sum += (weights ? weights[row] : 1) * (values[row] - origin);
    return origin + sum / totalWeight;
  });

  const covariances = columns.map(() => new Array<number>(columns.length));
  const centred = new Float64Array(rowCount);
  for (const [i, values] of columns.entries()) {
    for (let row = 0; row < rowCount; row++) centred[row] = (weights ? weights[row] : 1) * (values[row] - means[i]);
    for (let j = 0; j <= i; j++) {
      const other = columns[j];
      const mean = means[j];
      let sum = 0;
      for (let row = 0; row < rowCount; row++) sum += centred[row] * (other[row] - mean);
      covariances[i][j] = sum / totalWeight;
      covariances[j][i] = sum / totalWeight;
    }
  }
  return { totalWeight, means, covariances };
}
