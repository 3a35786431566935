export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[best]) best = i;
  }
  return best;
}

/** Turns scores into shares that add up to 1, in place, and returns the logarithm of the sum of their exponentials. */
export function softmax(scores: Float64Array): number {
  const most = scores[indexOfLargest(scores)];
  let sum = 0;
  for (let i = 0; i < scores.length; i++) {
    scores[i] = Math.exp(scores[i] - most);
    sum += scores[i];
  }
  for (let i = 0; i < scores.length; i++) scores[i] /= sum;
  return most + Math.log(sum);
}

export const sigmoid = (value: number): number => 1 / (1 + Math.exp(-value));

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}
