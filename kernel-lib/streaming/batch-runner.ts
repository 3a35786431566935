import { randomUUID } from "node:crypto";
import { literalSyntax } from "../analysis/literals.js";
import { call } from "../analysis/syntax.js";
import { KindlabError } from "../errors/kindlab-error.js";
import { type FileSession, fetchRows } from "../files/build-plan.js";
import type { InputFile } from "../files/list-files.js";
import { labelOf } from "../functions/label.js";
import { expressionsOf } from "../plan/nodes.js";
import type { Plan, SnapshotPlan } from "../plan/plan.js";
import type { OutputMode } from "./check-plan.js";
import { Checkpoint, type Offsets } from "./checkpoint.js";
import { FolderWatcher, type SetAsideFile } from "./folder-watcher.js";
import { type BatchResult, readArrivals, runBatch } from "./run-batch.js";
import type { Sink } from "./sinks.js";
import { type Source, sourceOf, streamingNodes } from "./source.js";
import { statefulStep } from "./stateful-steps.js";

/** What one batch did. */
export interface BatchReport {
  readonly batchId: number;
  readonly numInputRows: number;
  readonly numOutputRows: number;
  /** The files that it read. */
  readonly files: readonly string[];
}

/** What a look at the folders found: a batch that ran, files that need another look, or nothing. */
export type Outcome = BatchReport | "waiting" | "idle";

interface Arrival {
  readonly source: number;
  readonly file: InputFile;
  readonly rows: Plan;
}

/** These say nothing about the file that was being read. */
const NOT_A_FILES_FAULT = /^(INTERRUPTED|UNABLE_TO_ACQUIRE_MEMORY|SESSION_OR_CONTEXT_NOT_EXISTS|INVALID_ARGUMENT)/;

const isFilesFault = (error: unknown): error is KindlabError =>
  error instanceof KindlabError && !NOT_A_FILES_FAULT.test(error.condition);

/** Takes a stream through its batches: finds new files, computes, writes to the sink, and commits. */
export class BatchRunner {
  readonly id: string;
  readonly #leaves: Plan[];
  readonly #watchers: FolderWatcher[];
  readonly #checkpoint: Checkpoint | undefined;
  readonly #stepCount: number;
  #unfinished: Offsets | undefined;
  #states: readonly SnapshotPlan[] = [];
  #nextBatch: number;

  constructor(
    private readonly session: FileSession,
    private readonly plan: Plan,
    private readonly mode: OutputMode,
    readonly sink: Sink,
    location: string | undefined,
  ) {
    const nodes = streamingNodes(plan);
    const steps = nodes
      .filter((it) => statefulStep(it, mode, session.settings))
      .map(
        (it) =>
          `${it.kind} ${expressionsOf(it)
            .map((expression) => `${labelOf(expression)} ${expression.type.sql}`)
            .join(", ")}`,
      );
    this.#stepCount = steps.length;
    this.#leaves = nodes.filter(sourceOf);
    this.#watchers = this.#leaves.map((leaf) => new FolderWatcher(sourceOf(leaf) as Source));

    this.#checkpoint =
      location === undefined ? undefined : new Checkpoint(location, { sources: this.#leaves.length, steps });
    const committed = this.#checkpoint?.committed ?? [];
    for (const [i, watcher] of this.#watchers.entries()) watcher.skip(committed.flatMap((offsets) => offsets[i]));
    this.id = this.#checkpoint?.id ?? randomUUID();
    this.#unfinished = this.#checkpoint?.unfinished;
    this.#nextBatch = committed.length;
  }

  get setAsideFiles(): SetAsideFile[] {
    return this.#watchers.flatMap((watcher) => watcher.setAsideFiles);
  }

  /** Picks up where the checkpoint left off. */
  async recover(): Promise<void> {
    this.#states = (await this.#checkpoint?.loadStates(this.session, this.#stepCount)) ?? [];
    await this.sink.publish?.(this.#nextBatch - 1, this.id);
  }

  /** The paths of the files that are there now and not yet read. */
  async waitingFiles(): Promise<Set<string>> {
    const found = await Promise.all(this.#watchers.map((watcher) => watcher.look()));
    return new Set(found.flatMap(({ ready, settling }) => [...ready.map(({ path }) => path), ...settling]));
  }

  /** Runs the next batch, if there is one. With `only`, other files are left for later. With `all`, it takes every file. */
  async step(only?: ReadonlySet<string>, all = false): Promise<Outcome> {
    const chosen: [number, InputFile][] = [];
    let isSettling = false;
    for (const [i, watcher] of this.#watchers.entries()) {
      const repeated = this.#unfinished?.[i];
      const isWanted = (path: string): boolean => (repeated ? repeated.includes(path) : (only?.has(path) ?? true));
      const { ready, settling } = await watcher.look();
      isSettling ||= settling.some(isWanted);
      const files = ready
        .filter(({ path }) => isWanted(path))
        .slice(0, repeated || all ? undefined : watcher.filesPerBatch);
      chosen.push(...files.map((file): [number, InputFile] => [i, file]));
    }
    // A repeated batch must have all its files, and so must the only batch.
    if (isSettling && (this.#unfinished || all || chosen.length === 0)) return "waiting";
    if (chosen.length === 0 && !this.#unfinished) return "idle";

    const computed = await this.#compute(await this.#read(chosen));
    if (computed.arrivals.length === 0 && !this.#unfinished) return "waiting";
    return this.#deliver(computed.arrivals, computed.result);
  }

  release(): void {
    this.#checkpoint?.release();
  }

  async #read(chosen: readonly [number, InputFile][]): Promise<Arrival[]> {
    const arrivals: Arrival[] = [];
    for (const [source, file] of chosen) {
      try {
        arrivals.push({ source, file, rows: await readArrivals(this.session, this.#leaves[source], [file]) });
      } catch (error) {
        if (!isFilesFault(error)) throw error;
        this.#watchers[source].setAside(file, error.message);
      }
    }
    return arrivals;
  }

  /** Computes a batch. If it fails on some files' values, such as a null given to a model, it goes on without them. */
  async #compute(arrivals: Arrival[]): Promise<{ arrivals: Arrival[]; result: BatchResult }> {
    const run = (some: readonly Arrival[]): Promise<BatchResult> => {
      const rows = this.#leaves.map(
        (leaf, i) => [leaf, some.filter(({ source }) => source === i).map((it) => it.rows)] as const,
      );
      return runBatch(this.session, this.plan, this.mode, new Map(rows), this.#states);
    };
    try {
      return { arrivals, result: await run(arrivals) };
    } catch (error) {
      if (!isFilesFault(error)) throw error;
    }
    // If it fails with no rows at all, the stream itself is at fault.
    await run([]);
    const sound: Arrival[] = [];
    for (const arrival of arrivals) {
      try {
        await run([arrival]);
        sound.push(arrival);
      } catch (error) {
        if (!isFilesFault(error)) throw error;
        this.#watchers[arrival.source].setAside(arrival.file, error.message);
      }
    }
    return { arrivals: sound, result: await run(sound) };
  }

  async #deliver(arrivals: readonly Arrival[], { rows, states }: BatchResult): Promise<BatchReport> {
    const batchId = this.#nextBatch;
    let numInputRows = 0;
    for (const it of arrivals)
      numInputRows += Number((await fetchRows(this.session, it.rows, [call("count", literalSyntax(1))]))[0][0]);

    this.#unfinished = this.#leaves.map((_, i) =>
      arrivals.filter(({ source }) => source === i).map(({ file }) => file.path),
    );
    this.#checkpoint?.plan(batchId, this.#unfinished);
    await this.sink.write(rows, batchId, this.id);
    await this.#checkpoint?.commit(this.session, batchId, states);

    for (const state of this.#states) this.session.engine.discard(state);
    for (const { source, file } of arrivals) this.#watchers[source].markDone(file);
    [this.#states, this.#unfinished, this.#nextBatch] = [states, undefined, batchId + 1];
    await this.sink.publish?.(batchId, this.id);
    return { batchId, numInputRows, numOutputRows: rows.rowCount, files: arrivals.map(({ file }) => file.path) };
  }
}
