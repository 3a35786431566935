/** The chance that Student's t, with `freedom` degrees of freedom, is at least this far from zero. */
export function twoSidedPValue(t: number, freedom: number): number {
  if (Number.isNaN(t) || !(freedom > 0)) return Number.NaN;
  const x = freedom / (freedom + t * t);
  const a = freedom / 2;
  const b = 0.5;
  if (x === 0 || x === 1) return x;
  const front = Math.exp(logGamma(a + b) - logGamma(a) - logGamma(b) + a * Math.log(x) + b * Math.log1p(-x));
  // The fraction converges quickly only on one side of the mean, so the other uses the function's symmetry.
  if (x < (a + 1) / (a + b + 2)) return front / (a * betaFraction(x, a, b));
  return 1 - front / (b * betaFraction(1 - x, b, a));
}

/** The continued fraction under the incomplete beta function, by Lentz's method. */
function betaFraction(x: number, a: number, b: number): number {
  let value = 1;
  let c = 1;
  let d = 0;
  for (let n = 1; n < 100_000; n++) {
    const m = Math.floor(n / 2);
    const numerator = n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    const term = (x * numerator) / ((a + n - 1) * (a + n));
    d = 1 / (1 + term * d || Number.MIN_VALUE);
    c = 1 + term / c || Number.MIN_VALUE;
    value *= c * d;
    if (Math.abs(c * d - 1) < 1e-15) break;
  }
  return value;
}

/** Stirling's series, after stepping up to where it is exact to a double. */
function logGamma(x: number): number {
  if (x < 20) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7);
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}
