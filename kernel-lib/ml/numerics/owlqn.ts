import {
  type Evaluation,
  hasConverged,
  lengthOf,
  type Memory,
  minus,
  newtonStep,
  remember,
  type Stopping,
} from "./lbfgs.js";
import { dot } from "./solve.js";

/** A smooth function's value and gradient at a point. */
export type Smooth = (x: readonly number[]) => Evaluation;

interface Point {
  readonly x: number[];
  readonly smooth: ReturnType<Smooth>;
  /** The value with its penalties. */
  readonly total: number;
  /** The total's gradient, or at a kink its slope downhill, if there is one. */
  readonly slope: number[];
}

const MAX_TRIALS = 20;

/**
 * Minimises f(x) + Σ penalty·|x|, by Andrew and Gao's orthant-wise L-BFGS. Its steps and its tests for
 * stopping are those that Spark uses, so a fit that is cut short by `maxIter` ends where Spark's does.
 */
export function minimize(
  f: Smooth,
  penalties: readonly number[],
  { maxIter, tol }: Stopping,
  start: number[] = penalties.map(() => 0),
): { x: number[]; history: number[] } {
  const at = (x: number[]): Point => {
    const smooth = f(x);
    const slope = smooth.gradient.map((g, i) =>
      x[i] === 0 ? Math.sign(g) * Math.max(Math.abs(g) - penalties[i], 0) : g + Math.sign(x[i]) * penalties[i],
    );
    return { x, smooth, slope, total: smooth.value + dot(penalties, x.map(Math.abs)) };
  };

  let point = at(start);
  let memory: Memory = [];
  const history = [point.total];
  while (history.length <= maxIter && !hasConverged(point.total, point.slope, history, tol)) {
    const next = searchLine(point, descent(point.slope, memory), history.length === 1, at);
    // A search that fails is tried once more, straight downhill.
    if (!next && memory.length === 0) break;
    memory = next ? remember(memory, minus(next.x, point.x), minus(next.smooth.gradient, point.smooth.gradient)) : [];
    if (next) history.push(next.total);
    point = next ?? point;
  }
  return { x: point.x, history };
}

/** Newton's step, without any part that would go uphill. */
function descent(slope: readonly number[], memory: Memory): number[] {
  return newtonStep(slope, memory).map((value, i) => (Number.isNaN(value) || value * slope[i] < 0 ? value : 0));
}

/** A step that meets the strong Wolfe conditions. No coordinate crosses zero within one step. */
function searchLine(
  from: Point,
  direction: readonly number[],
  isFirst: boolean,
  at: (x: number[]) => Point,
): Point | undefined {
  if (direction.some(Number.isNaN)) return undefined;
  const sides = from.x.map((value, i) => Math.sign(value || -from.slope[i]));
  const startSlope = dot(from.slope, direction);
  let size = isFirst ? 0.5 / lengthOf(from.smooth.gradient) : 1;
  for (let trial = 1; size >= 1e-10 && size <= 1e10; trial++) {
    const stepped = from.x.map((value, i) => value + size * direction[i]);
    const point = at(stepped.map((value, i) => (Math.sign(value) === sides[i] ? value : 0)));
    // Spark judges its first trial by the smooth value at the start, instead of the value that it reached.
    const reached = trial === 1 ? from.smooth.value : point.total;
    const slope = dot(point.slope, direction);
    const isTooFar = reached > from.total + 1e-4 * size * startSlope;
    const isTooNear = !isTooFar && slope < 0.9 * startSlope;
    if (trial === MAX_TRIALS || !(isTooFar || isTooNear || slope > -0.9 * startSlope)) return point;
    size *= isTooNear ? 2.1 : isFirst ? 0.1 : 0.5;
  }
  return undefined;
}
