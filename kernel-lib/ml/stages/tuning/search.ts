import type { DataFrame } from "../../../api/data-frame.js";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { reportProgress, withoutProgress } from "../../../runtime/display/progress.js";
import { onInterrupt } from "../../../runtime/interrupt.js";
import { Estimator } from "../../base/estimator.js";
import { Evaluator } from "../../base/evaluator.js";
import type { Transformer } from "../../base/transformer.js";
import { innerParams } from "../../params/extra-params.js";
import { ParamHandle, ParamMap } from "../../params/param-map.js";
import { type Param, type ParamSpec, param } from "../../params/param-spec.js";
import type { Params } from "../../params/params.js";
import type { Savable } from "../../saving/saved-stage.js";
import type { PipelineStage } from "../pipeline.js";

export interface SearchParams {
  /** The stage or pipeline to tune. */
  estimator: PipelineStage;
  /** The combinations to try, from a ParamGridBuilder. */
  estimatorParamMaps: readonly ParamMap[];
  /** What scores each model. */
  evaluator: { evaluate(df: DataFrame): Promise<number> };
  /** The same seed deals the rows out alike. */
  seed: number | bigint;
}

export interface TunerParams extends SearchParams {
  /** How many models are fitted at once: as many as there are threads, unless given. */
  parallelism: number;
  /** Whether to keep every model that was tried, in `subModels`. */
  collectSubModels: boolean;
}

function part<Value>(expects: string, fits: (value: unknown) => boolean): Param<Value> {
  return { kind: "stages", expects, accept: (value) => (fits(value) ? (value as Value) : undefined) };
}

const isParamMap = (map: unknown): boolean =>
  map instanceof ParamMap || (map instanceof Map && [...map.keys()].every((key) => key instanceof ParamHandle));

function gridOf(value: unknown): readonly ParamMap[] | undefined {
  if (!Array.isArray(value) || value.length === 0 || !value.every(isParamMap)) return undefined;
  return value.every((map) => map instanceof ParamMap) ? value : value.map((map) => new ParamMap(map));
}

/** Passes a tuner's extra parameters on to its estimator and its evaluator. */
export function passInward<Tuner extends Params<SearchParams>>(copy: Tuner, extra: unknown): Tuner {
  const inner = innerParams(extra, copy.uid);
  if (inner.size === 0) return copy;
  const { estimator, evaluator } = copy.extractParamMap() as { estimator?: Estimator; evaluator?: Evaluator };
  return copy.setParams({ estimator: estimator?.copy(inner), evaluator: evaluator?.copy(inner) });
}

export const SEARCH: ParamSpec<SearchParams> = {
  estimator: part("an estimator or a pipeline", (it) => it instanceof Estimator),
  estimatorParamMaps: { kind: "stages", expects: "what a ParamGridBuilder builds", accept: gridOf },
  evaluator: part("an evaluator", (it) => it instanceof Evaluator),
  seed: param.seed(),
};

export const TUNER: ParamSpec<TunerParams> = {
  ...SEARCH,
  parallelism: param.int(undefined, 1),
  collectSubModels: param.flag(false),
};

/** What a search found. */
export interface Findings {
  readonly bestModel: Transformer;
  /** For each split, each combination's score. */
  readonly scores: number[][];
  readonly subModels?: Transformer[][];
}

/** A stage and all those inside it. */
export function stagesIn(stage: Savable): Savable[] {
  const { stages = [], parts = {} } = stage.savedContent();
  return [stage, ...[...stages, ...Object.values(parts)].flatMap(stagesIn)];
}

export const meansOf = (scores: readonly number[][]): number[] =>
  scores[0].map((_, i) => scores.reduce((sum, row) => sum + row[i], 0) / scores.length);

function checkGridFits(tuner: Params<TunerParams>, estimator: Estimator, maps: readonly ParamMap[]): void {
  const uids = stagesIn(estimator).map(({ uid }) => uid);
  for (const [{ name, parent }] of maps.flatMap((map) => [...map])) {
    if (uids.includes(parent)) continue;
    throw tuner.failure(
      "INVALID_ARGUMENT",
      `would vary ${name} of ${parent}, which is not in its estimator.\nBuild the grid again, from the stages that the estimator has now.`,
    );
  }
}

function bestCombination(tuner: Params<TunerParams>, scores: readonly number[][], isLargerBetter: boolean): number {
  const merits = meansOf(scores).map((mean) => (isLargerBetter ? mean : -mean));
  const best = merits.indexOf(Math.max(...merits.filter((merit) => !Number.isNaN(merit))));
  if (best >= 0) return best;
  throw tuner.failure(
    "INVALID_ARGUMENT",
    "scored every combination as NaN. Check that each split has rows of every kind.",
  );
}

/** Scores each combination on each split of `rows`, which are read once, and fits the best on them all. */
export async function search(
  tuner: Params<TunerParams>,
  rows: DataFrame,
  all: DataFrame,
  splits: readonly [train: DataFrame, test: DataFrame][],
): Promise<Findings> {
  const estimator = tuner.getOrDefault("estimator") as Estimator;
  const evaluator = tuner.getOrDefault("evaluator") as Evaluator;
  const { parallelism = rows.sparkSession.threads, collectSubModels } = tuner.extractParamMap();
  const maps = tuner.getOrDefault("estimatorParamMaps");
  checkGridFits(tuner, estimator, maps);
  for (const [, test] of splits) rows.sparkSession.checks.noteFold(test.plan);
  const candidates = maps.map((map) => estimator.copy(map));

  const scores = splits.map((): number[] => []);
  const subModels = splits.map((): Transformer[] => []);
  const trials = splits.flatMap((_, split) => candidates.map((_, i) => [split, i]));
  let next = 0;
  let done = 0;
  let isStopped = false;
  const work = async (): Promise<void> => {
    while (next < trials.length) {
      if (isStopped) throw new KindlabError("INTERRUPTED", "Tuning was interrupted.");
      const [split, i] = trials[next++];
      const [train, test] = splits[split];
      await withoutProgress(async () => {
        const model = await candidates[i].fit(train);
        scores[split][i] = await evaluator.evaluate(model.transform(test));
        if (collectSubModels) subModels[split][i] = model;
      });
      reportProgress(++done, trials.length + 1);
    }
  };
  const stop = (): void => {
    isStopped = true;
  };
  const stopListening = onInterrupt(stop);
  try {
    // With no rows, the estimator's own error says the most.
    if ((await rows.cache().count()) === 0) await estimator.fit(all);
    await Promise.all(Array.from({ length: parallelism }, work));
    const best = bestCombination(tuner, scores, evaluator.isLargerBetter());
    const bestModel = await candidates[best].fit(all);
    return { bestModel, scores, subModels: collectSubModels ? subModels : undefined };
  } finally {
    stop();
    stopListening();
    rows.unpersist();
  }
}
