import {
  CURVATURE,
  type Evaluation,
  hasConverged,
  lengthOf,
  type Memory,
  minus,
  newtonStep,
  remember,
  type Stopping,
  SUFFICIENT_DECREASE,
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

// The line search's constants are those of Breeze, which Spark uses.
const MAX_TRIALS = 20;
const LEAST_STEP = 1e-10;
const MOST_STEP = 1e10;
const STEP_GROWTH = 2.1;
const STEP_SHRINK = 0.5;
const FIRST_STEP_SHRINK = 0.1;

/** The slope of f(x) + penalty·|x|, where f's is `gradient`. At 0 it is the side that goes downhill, if one does. */
function pseudoGradient(x: number, gradient: number, penalty: number): number {
  if (x !== 0) return gradient + Math.sign(x) * penalty;
  return Math.sign(gradient) * Math.max(Math.abs(gradient) - penalty, 0);
}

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
    const slope = smooth.gradient.map((gradient, i) => pseudoGradient(x[i], gradient, penalties[i]));
    return { x, smooth, slope, total: smooth.value + dot(penalties, x.map(Math.abs)) };
  };

  let point = at(start);
  let memory: Memory = [];
  const history = [point.total];
  while (history.length <= maxIter && !hasConverged(point.total, point.slope, history, tol)) {
    const next = searchLine(point, descent(point.slope, memory), history.length === 1, at);
    if (!next) {
      // A search that fails is tried once more, straight downhill.
      if (memory.length === 0) break;
      memory = [];
      continue;
    }
    memory = remember(memory, minus(next.x, point.x), minus(next.smooth.gradient, point.smooth.gradient));
    point = next;
    history.push(next.total);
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
  const shrink = isFirst ? FIRST_STEP_SHRINK : STEP_SHRINK;
  for (let trial = 1; size >= LEAST_STEP && size <= MOST_STEP; trial++) {
    const stepped = from.x.map((value, i) => value + size * direction[i]);
    const point = at(stepped.map((value, i) => (Math.sign(value) === sides[i] ? value : 0)));
    // Spark judges its first trial by the smooth value at the start, instead of the value that it reached.
    const reached = trial === 1 ? from.smooth.value : point.total;
    const slope = dot(point.slope, direction);
    const isTooFar = reached > from.total + SUFFICIENT_DECREASE * size * startSlope;
    const isTooNear = !isTooFar && slope < CURVATURE * startSlope;
    const overshoots = slope > -CURVATURE * startSlope;
    if (trial === MAX_TRIALS || !(isTooFar || isTooNear || overshoots)) return point;
    size *= isTooNear ? STEP_GROWTH : shrink;
  }
  return undefined;
}
