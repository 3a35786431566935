import { dot } from "./solve.js";

/** A smooth function's value and gradient at a point. */
export type Smooth = (x: readonly number[]) => { value: number; gradient: number[] };

export interface Stopping {
  readonly maxIter: number;
  readonly tol: number;
}

interface Point {
  readonly x: number[];
  readonly smooth: ReturnType<Smooth>;
  /** The value with its penalties. */
  readonly total: number;
  /** The total's gradient, or at a kink its slope downhill, if there is one. */
  readonly slope: number[];
}

type Memory = readonly { step: number[]; change: number[] }[];

const MEMORY = 10;
const COMPARED_VALUES = 20;
const MAX_TRIALS = 20;

const minus = (a: readonly number[], b: readonly number[]): number[] => a.map((value, i) => value - b[i]);
const lengthOf = (a: readonly number[]): number => Math.sqrt(dot(a, a));

/**
 * Minimises f(x) + Σ penalty·|x| from zero, by Andrew and Gao's orthant-wise L-BFGS. Its steps and its tests for
 * stopping are those that Spark uses, so a fit that is cut short by `maxIter` ends where Spark's does.
 */
export function minimize(
  f: Smooth,
  penalties: readonly number[],
  { maxIter, tol }: Stopping,
): { x: number[]; history: number[] } {
  const at = (x: number[]): Point => {
    const smooth = f(x);
    const slope = smooth.gradient.map((g, i) =>
      x[i] === 0 ? Math.sign(g) * Math.max(Math.abs(g) - penalties[i], 0) : g + Math.sign(x[i]) * penalties[i],
    );
    return { x, smooth, slope, total: smooth.value + dot(penalties, x.map(Math.abs)) };
  };

  let point = at(penalties.map(() => 0));
  let memory: Memory = [];
  const history = [point.total];
  while (history.length <= maxIter && !hasConverged(point, history, tol)) {
    const next = searchLine(point, descent(point.slope, memory), history.length === 1, at);
    // A search that fails is tried once more, straight downhill.
    if (!next && memory.length === 0) break;
    memory = next
      ? [{ step: minus(next.x, point.x), change: minus(next.smooth.gradient, point.smooth.gradient) }, ...memory].slice(
          0,
          MEMORY,
        )
      : [];
    if (next) history.push(next.total);
    point = next ?? point;
  }
  return { x: point.x, history };
}

function hasConverged({ total, slope }: Point, history: readonly number[], tol: number): boolean {
  if (lengthOf(slope) <= Math.max(tol * Math.abs(total), 1e-8)) return true;
  return (
    history.length > COMPARED_VALUES &&
    Math.abs(total - Math.max(...history.slice(-COMPARED_VALUES))) <= tol * Math.abs(history[0])
  );
}

/** The two-loop estimate of Newton's step, without any part that would go uphill. */
function descent(slope: readonly number[], memory: Memory): number[] {
  let direction = [...slope];
  const shares = memory.map(({ step, change }) => {
    const share = dot(step, direction) / dot(step, change);
    direction = direction.map((value, i) => value - share * change[i]);
    return share;
  });
  const scale = memory.length ? dot(memory[0].step, memory[0].change) / dot(memory[0].change, memory[0].change) : 1;
  direction = direction.map((value) => value * scale);
  for (let k = memory.length - 1; k >= 0; k--) {
    const { step, change } = memory[k];
    const share = shares[k] - dot(change, direction) / dot(step, change);
    direction = direction.map((value, i) => value + share * step[i]);
  }
  return direction.map((value, i) => (Number.isNaN(value) || value * slope[i] > 0 ? -value : 0));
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
