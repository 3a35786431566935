import type { Scalar } from "@tensorflow/tfjs";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Device } from "../../extensions/tensors/devices.js";
import type { Tensor, Variable } from "../../extensions/tensors/tfjs.js";
import { host } from "../../host/index.js";
import { reportProgress } from "../../runtime/display/progress.js";
import { onInterrupt } from "../../runtime/interrupt.js";
import type { Reporter } from "../data/stage-columns.js";
import { sumOf } from "../numerics/arrays.js";
import { type Evaluation, lbfgs, type Stopping } from "../numerics/lbfgs.js";
import { Random } from "../numerics/random.js";
import { type Examples, miniBatchOf, shuffle } from "./examples.js";
import { LossCurve } from "./loss-curve.js";
import type { MiniBatchParams } from "./training-params.js";
import type { TrainingRecord } from "./training-record.js";

/** What is trained. Its tensors are on the trainer's device. */
export interface Network {
  /** Every weight, in the order in which they are saved. */
  readonly variables: Variable[];
  /** Each row's loss. */
  losses(x: Tensor, y: Tensor, isTraining: boolean): Tensor;
  /** What its weights add to the mean loss. */
  penalty?(): Tensor | undefined;
  dispose(): void;
}

export interface TrainingSettings extends MiniBatchParams, Stopping {
  readonly solver: string;
  /** Whether the steps shrink to nothing by the last pass, which a linear model needs to settle on its exact answer. */
  readonly anneals?: boolean;
}

/** How long to compute before letting an interrupt in, in milliseconds. */
const SLICE = 50;
/** The most values in one tensor when all the rows are gone through. */
const CHUNK_VALUES = 2 ** 18;

/** Trains one network. It frees every tensor that it makes, however it ends. */
export class Trainer {
  readonly #random: Random;
  readonly #rows: Int32Array;
  readonly #heldOut: Int32Array;
  readonly #meanWeight: number;
  readonly #curve: LossCurve;
  readonly #losses: number[] = [];
  readonly #heldOutLosses: number[] = [];
  #best: { loss: number; pass: number; weights?: number[] } = { loss: Number.POSITIVE_INFINITY, pass: 0 };
  #network!: Network;
  #isInterrupted = false;

  constructor(
    private readonly stage: Reporter,
    private readonly device: Device,
    private readonly examples: Examples,
    private readonly settings: TrainingSettings,
  ) {
    this.#random = new Random(settings.seed, 1);
    const rows = shuffle(Int32Array.from(examples.labels.keys()), this.#random);
    const heldOut = Math.min(Math.ceil(settings.validationFraction * rows.length), rows.length - 1);
    this.#heldOut = rows.subarray(0, heldOut);
    this.#rows = rows.subarray(heldOut);
    this.#meanWeight = examples.weights ? sumOf(examples.weights) / rows.length : 1;
    this.#curve = new LossCurve(`Training ${stage.definition.name}, on ${device.name}`, settings.lossCurve);
  }

  /** The weights that it ends with, or with held-out rows those that did best on them. */
  async train(build: () => Network): Promise<{ weights: number[]; record: TrainingRecord }> {
    this.#network = this.#compute(build, false);
    const stopListening = onInterrupt(() => {
      this.#isInterrupted = true;
    });
    try {
      const last = await (this.settings.solver === "l-bfgs" ? this.#searchOnAllRows() : this.#descend());
      const objectiveHistory = this.#losses;
      const validationHistory = this.#heldOutLosses;
      await this.#curve.draw(objectiveHistory, validationHistory, true);
      const weights = this.#best.weights ?? last;
      if (!weights.every(Number.isFinite)) throw this.#diverged();
      return {
        weights,
        record: {
          device: this.device.name,
          objectiveHistory,
          validationHistory,
          totalIterations: objectiveHistory.length,
        },
      };
    } finally {
      stopListening();
      this.#network.dispose();
    }
  }

  async #descend(): Promise<number[]> {
    const { tf } = this.device;
    const { solver, stepSize, blockSize, maxIter, anneals } = this.settings;
    const optimizer = this.#compute(() => (solver === "gd" ? tf.train.sgd(stepSize) : tf.train.adam(stepSize)), false);
    const trainable = this.#network.variables.filter((it) => it.trainable);
    try {
      for (let pass = 0; pass < maxIter; pass++) {
        if (anneals) Object.assign(optimizer, { learningRate: stepSize * (1 - pass / maxIter) ** 3 });
        const [loss] = await this.#meanOver(
          shuffle(this.#rows, this.#random),
          blockSize,
          (rows) => optimizer.minimize(() => this.#loss(rows, true), true, trainable) as Tensor,
        );
        if (await this.#afterPass(loss, !anneals)) break;
      }
    } finally {
      optimizer.dispose();
    }
    return this.#weights();
  }

  /** Spark's own solver: every step looks at all the rows. */
  async #searchOnAllRows(): Promise<number[]> {
    const { tf } = this.device;
    const { variables } = this.#network;
    const evaluate = async (weights: number[]): Promise<Evaluation> => {
      this.#assign(weights);
      const [value, ...gradient] = await this.#meanOver(this.#rows, this.#chunkRows(), (rows) => {
        const { value: loss, grads } = tf.variableGrads(() => this.#loss(rows, true), variables);
        return tf.concat([loss, ...variables.map(({ name }) => grads[name])].map((it) => tf.reshape(it, [-1])));
      });
      return { value, gradient };
    };
    const reached: { x: number[]; value: number }[] = [];
    const search = lbfgs(await this.#weights(), this.settings, (x, value) => reached.push({ x, value }));
    let step = search.next();
    while (true) {
      const point = reached.pop();
      if (point) {
        this.#assign(point.x);
        if (await this.#afterPass(point.value, false)) return point.x;
      }
      if (step.done) return step.value.x;
      const evaluation = await evaluate(step.value);
      if (this.#losses.length === 0 && !evaluation.gradient.every(Number.isFinite)) throw this.#diverged();
      step = search.next(evaluation);
    }
  }

  /** Notes a pass's loss, and says whether to stop. With `watchesTraining`, a training loss that has levelled off does. */
  async #afterPass(loss: number, watchesTraining: boolean): Promise<boolean> {
    if (!Number.isFinite(loss)) throw this.#diverged();
    const pass = this.#losses.push(loss);
    const isHoldingOut = this.#heldOut.length > 0;
    let watched = loss;
    if (isHoldingOut) {
      [watched] = await this.#meanOver(this.#heldOut, this.#chunkRows(), (rows) => this.#loss(rows, false));
      this.#heldOutLosses.push(watched);
    }
    if (watched < this.#best.loss - this.settings.tol) {
      this.#best = { loss: watched, pass, weights: isHoldingOut ? await this.#weights() : undefined };
    }
    reportProgress(pass, this.settings.maxIter);
    await this.#curve.draw(this.#losses, this.#heldOutLosses, false);
    return (isHoldingOut || watchesTraining) && pass - this.#best.pass >= this.settings.patience;
  }

  #loss(rows: Int32Array, isTraining: boolean): Scalar {
    const { tf } = this.device;
    const { x, y, shares } = miniBatchOf(tf, this.examples, rows, this.#meanWeight);
    const losses = this.#network.losses(x, y, isTraining);
    const mean = tf.mean(shares ? tf.mul(losses, shares) : losses);
    const penalty = isTraining ? this.#network.penalty?.() : undefined;
    return (penalty ? tf.add(mean, penalty) : mean) as Scalar;
  }

  /** The mean of what `step` gives for each run of rows. It is read back once, since each read would stall a GPU. */
  async #meanOver(rows: Int32Array, size: number, step: (rows: Int32Array) => Tensor): Promise<number[]> {
    const { tf } = this.device;
    let total: Tensor | undefined;
    try {
      for (let start = 0; start < rows.length; ) {
        const until = performance.now() + SLICE;
        this.#compute(() => {
          do {
            const run = rows.subarray(start, start + size);
            const before = total;
            total = tf.tidy(() => tf.keep(tf.add(tf.mul(step(run), run.length / rows.length), before ?? 0)));
            before?.dispose();
            start += size;
          } while (start < rows.length && performance.now() < until);
        }, true);
        await host.timers.yieldToEvents();
        if (this.#isInterrupted) throw new KindlabError("INTERRUPTED", "Training was interrupted.");
      }
      return [...(await (total as Tensor).data())];
    } finally {
      total?.dispose();
    }
  }

  /** tfjs takes the seeds of dropout and of its initialisers from Math.random, so ours stands in for it meanwhile. */
  #compute<Result>(work: () => Result, isTidy: boolean): Result {
    const { random } = Math;
    Math.random = (): number => this.#random.next();
    try {
      return this.device.use(() => (isTidy ? (this.device.tf.tidy(work as () => undefined) as Result) : work()));
    } catch (error) {
      // tfjs keeps what it had saved for a gradient that then fails.
      const { state } = this.device.tf.engine();
      for (const { saved = [] } of state.activeTape ?? []) this.device.tf.dispose(saved);
      state.activeTape = null as never;
      throw error;
    } finally {
      Math.random = random;
    }
  }

  async #weights(): Promise<number[]> {
    return (await Promise.all(this.#network.variables.map((it) => it.data()))).flatMap((values) => [...values]);
  }

  #assign(weights: readonly number[]): void {
    this.#compute(() => {
      let at = 0;
      for (const variable of this.#network.variables) {
        variable.assign(this.device.tf.tensor(weights.slice(at, at + variable.size), variable.shape));
        at += variable.size;
      }
    }, true);
  }

  #chunkRows(): number {
    return Math.ceil((CHUNK_VALUES * this.examples.labels.length) / this.examples.features.length);
  }

  #diverged(): KindlabError {
    return this.stage.failure(
      "TRAINING_DIVERGED",
      "stopped, since its loss is no longer a number.\nScale the features first, with a StandardScaler, or lower stepSize.",
    );
  }
}
