import { dot } from "./solve.js";

/** A smooth function's value and gradient at a point. */
export interface Evaluation {
  readonly value: number;
  readonly gradient: number[];
}

export interface Stopping {
  readonly maxIter: number;
  readonly tol: number;
}

export type Memory = readonly { step: number[]; change: number[] }[];

/** A search that yields each point to evaluate, so that the caller may do so on tensors, and await them. */
export type Search<Result> = Generator<number[], Result, Evaluation>;

type Point = Evaluation & { readonly x: number[] };
/** A point on a line: how far along it is, and the slope there. */
type Trial = Point & { readonly size: number; readonly slope: number };

const MEMORY = 10;
const COMPARED_VALUES = 20;
const MAX_TRIALS = 10;
const GRADIENT_TOLERANCE = 1e-8;
const STEP_GROWTH = 1.5;
/** The constants of the two Wolfe conditions. */
export const SUFFICIENT_DECREASE = 1e-4;
export const CURVATURE = 0.9;

export const minus = (a: readonly number[], b: readonly number[]): number[] => a.map((value, i) => value - b[i]);
export const lengthOf = (a: readonly number[]): number => Math.sqrt(dot(a, a));

/**
 * Minimises a smooth function by L-BFGS, with the steps and the tests for stopping that Spark uses. `afterStep` is told
 * of each point that is reached.
 */
export function* lbfgs(
  start: number[],
  { maxIter, tol }: Stopping,
  afterStep?: (x: number[], value: number) => unknown,
): Search<{ x: number[]; history: number[] }> {
  let point: Point = { x: start, ...(yield start) };
  let memory: Memory = [];
  const history = [point.value];
  while (history.length <= maxIter && !hasConverged(point.value, point.gradient, history, tol)) {
    const direction = newtonStep(point.gradient, memory);
    const firstSize = history.length === 1 ? 1 / lengthOf(direction) : 1;
    const next: Point | undefined = yield* searchLine(point, direction, firstSize);
    if (!next) {
      // A search that fails is tried once more, straight downhill.
      if (memory.length === 0) break;
      memory = [];
      continue;
    }
    memory = remember(memory, minus(next.x, point.x), minus(next.gradient, point.gradient));
    point = next;
    history.push(next.value);
    afterStep?.(next.x, next.value);
  }
  return { x: point.x, history };
}

export function runSearch<Result>(search: Search<Result>, evaluate: (x: number[]) => Evaluation): Result {
  let step = search.next();
  while (!step.done) step = search.next(evaluate(step.value));
  return step.value;
}

export const remember = (memory: Memory, step: number[], change: number[]): Memory =>
  [{ step, change }, ...memory].slice(0, MEMORY);

export function hasConverged(
  value: number,
  slope: readonly number[],
  history: readonly number[],
  tol: number,
): boolean {
  if (lengthOf(slope) <= Math.max(tol * Math.abs(value), GRADIENT_TOLERANCE)) return true;
  if (history.length <= COMPARED_VALUES) return false;
  const recentWorst = Math.max(...history.slice(-COMPARED_VALUES));
  return Math.abs(value - recentWorst) <= tol * Math.abs(history[0]);
}

/** The two-loop estimate of Newton's step. */
export function newtonStep(slope: readonly number[], memory: Memory): number[] {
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
  return direction.map((value) => -value);
}

/** A step that meets the strong Wolfe conditions: it widens until one is bracketed, and then closes in. */
function* searchLine(from: Point, direction: readonly number[], firstSize: number): Search<Point | undefined> {
  const origin: Trial = { ...from, size: 0, slope: dot(from.gradient, direction) };
  if (!(origin.slope < 0)) return undefined;
  let low = origin;
  let high: Trial | undefined;
  let size = firstSize;
  for (let trialsLeft = MAX_TRIALS; trialsLeft > 0; trialsLeft--) {
    if (high) size = high.size < low.size ? cubicMinimum(high, low) : cubicMinimum(low, high);
    const x = from.x.map((value, i) => value + size * direction[i]);
    const evaluation = yield x;
    const trial: Trial = { ...evaluation, x, size, slope: dot(evaluation.gradient, direction) };
    const wasBracketed: boolean = high !== undefined;
    if (!Number.isFinite(trial.value)) {
      high = undefined;
      size /= 2;
    } else if (trial.value > from.value + SUFFICIENT_DECREASE * size * origin.slope || trial.value >= low.value) {
      high = trial;
    } else if (Math.abs(trial.slope) <= -CURVATURE * origin.slope) {
      return trial;
    } else {
      const towardHigh = high ? high.size - low.size : 1;
      if (trial.slope * towardHigh >= 0) high = low;
      low = trial;
      size *= STEP_GROWTH;
    }
    // Closing in gets as many trials as widening did.
    if (!wasBracketed && high) trialsLeft = MAX_TRIALS + 1;
  }
  return undefined;
}

/** The lowest point of the cubic through two trials, kept away from both. */
function cubicMinimum(near: Trial, far: Trial): number {
  const width = far.size - near.size;
  const bend = near.slope + far.slope - (3 * (far.value - near.value)) / width;
  const root = Math.sqrt(bend * bend - near.slope * far.slope);
  const share = 1 - (far.slope + root - bend) / (far.slope - near.slope + 2 * root);
  return near.size + width * (Number.isNaN(share) ? 0.5 : Math.min(Math.max(share, 0.1), 0.9));
}
