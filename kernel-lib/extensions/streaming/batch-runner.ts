import { KindlabError } from "../../core/errors/kindlab-error.js";
import { expressionsOf } from "../../core/plan/nodes.js";
import type { Plan, SnapshotPlan } from "../../core/plan/plan.js";
import { host } from "../../host/index.js";
import { type FileSession, fetchRows } from "../../io/build-plan.js";
import { KAFKA_UNREACHABLE } from "../../io/kafka/failures.js";
import { KAFKA } from "../../io/kafka/settings.js";
import { literalSyntax } from "../../query/analysis/literals.js";
import { call } from "../../query/analysis/syntax.js";
import { labelOf } from "../../query/functions/label.js";
import { notify } from "../../runtime/display/notice.js";
import type { OutputMode } from "./check-plan.js";
import { Checkpoint, type Offsets } from "./checkpoint.js";
import type { Arrival, Feed, SetAsideFile } from "./feed.js";
import { FolderFeed } from "./folder-feed.js";
import { type BatchResult, runBatch } from "./run-batch.js";
import type { BatchReport, Outcome, Runner, Trigger } from "./runner.js";
import type { Sink } from "./sinks.js";
import { type Source, sourceOf, streamingNodes } from "./source.js";
import { statefulStep } from "./stateful-steps.js";

/** An arrival at the source of this index, once it has been read. */
interface Received {
  readonly source: number;
  readonly arrival: Arrival;
  readonly rows: Plan;
}

/** How a stream is to run. */
export interface Schedule {
  readonly mode: OutputMode;
  readonly trigger: Trigger;
  readonly checkpointLocation: string | undefined;
}

/** These say nothing about the file that was being read. */
const NOT_A_FILES_FAULT =
  /^(INTERRUPTED|UNABLE_TO_ACQUIRE_MEMORY|CANNOT_WRITE_SCRATCH_FILES|SESSION_OR_CONTEXT_NOT_EXISTS|INVALID_ARGUMENT|.*_UNREACHABLE)/;
const MAX_OUTAGE_MINUTES = 10;

const isFilesFault = (error: unknown): error is KindlabError =>
  error instanceof KindlabError && !NOT_A_FILES_FAULT.test(error.condition);

/** Takes a stream through its batches on this machine: finds new rows, computes, writes to the sink, and commits. */
export class BatchRunner implements Runner {
  readonly id: string;
  readonly description: string;
  readonly interval: number;
  readonly #leaves: Plan[];
  readonly #feeds: Feed[] = [];
  readonly #checkpoint: Checkpoint | undefined;
  readonly #stepCount: number;
  #unfinished: Offsets | undefined;
  #states: readonly SnapshotPlan[] = [];
  #nextBatch: number;
  #outageSince: number | undefined;

  constructor(
    private readonly session: FileSession,
    private readonly plan: Plan,
    private readonly sink: Sink,
    private readonly schedule: Schedule,
  ) {
    const { mode, trigger, checkpointLocation: location } = schedule;
    const nodes = streamingNodes(plan);
    const describe = (it: Plan): string =>
      `${it.kind} ${expressionsOf(it)
        .map((part) => `${labelOf(part)} ${part.type.sql}`)
        .join(", ")}`;
    const steps = nodes.filter((it) => statefulStep(it, mode, session.settings)).map(describe);
    this.#stepCount = steps.length;
    this.#leaves = nodes.filter(sourceOf);
    const topics = this.#leaves.flatMap((leaf, i) => (sourceOf(leaf)?.format === KAFKA ? [i] : []));
    const shape = { sources: this.#leaves.length, steps, ...(topics.length > 0 && { topics }) };

    this.#checkpoint = location === undefined ? undefined : new Checkpoint(location, shape);
    this.id = this.#checkpoint?.id ?? host.bytes.randomUuid();
    this.description = sink.description;
    this.interval = typeof trigger === "string" ? 0 : trigger.interval;
    this.#unfinished = this.#checkpoint?.unfinished;
    this.#nextBatch = this.#checkpoint?.committed.length ?? 0;
  }

  get setAsideFiles(): SetAsideFile[] {
    return this.#feeds.flatMap((feed) => feed.setAsideFiles);
  }

  /** Picks up where the checkpoint left off. */
  async start(): Promise<void> {
    for (const [i, leaf] of this.#leaves.entries()) {
      const { format, options } = sourceOf(leaf) as Source;
      const feed =
        format === KAFKA
          ? new (await import("./topic-feed.js")).TopicFeed(this.session, options)
          : new FolderFeed(this.session, leaf);
      this.#feeds.push(feed);
      await feed.open(this.#checkpoint?.committed.map((offsets) => offsets[i]) ?? []);
      if (typeof this.schedule.trigger === "string") await feed.limitToNow();
    }
    this.#states = (await this.#checkpoint?.loadStates(this.session, this.#stepCount)) ?? [];
    await this.sink.open?.();
    await this.sink.publish?.(this.#nextBatch - 1, this.id);
  }

  async step(): Promise<Outcome> {
    try {
      const outcome = await this.#runNext();
      this.#outageSince = undefined;
      return outcome === "idle" && typeof this.schedule.trigger === "string" ? "ended" : outcome;
    } catch (error) {
      if (!(error instanceof KindlabError) || error.condition !== KAFKA_UNREACHABLE) throw error;
      if (this.#outageSince === undefined) {
        this.#outageSince = Date.now();
        notify({
          level: "hint",
          message: `${error.detail.split("\n")[0]} The stream waits up to ${MAX_OUTAGE_MINUTES} minutes for it.`,
        });
      }
      if (Date.now() - this.#outageSince > MAX_OUTAGE_MINUTES * 60_000) throw error;
      return "waiting";
    }
  }

  async release(): Promise<void> {
    this.#checkpoint?.release();
    await Promise.allSettled([this.sink.close?.(), ...this.#feeds.map((feed) => feed.close())]);
  }

  async #runNext(): Promise<Outcome> {
    const all = this.schedule.trigger === "once";
    const looks = await Promise.all(this.#feeds.map((feed, i) => feed.look(this.#unfinished?.[i], all)));
    const isEmpty = looks.every(({ arrivals }) => arrivals.length === 0);
    // A repeated batch must have all its files, and so must the only batch.
    if (looks.some((it) => it.isSettling) && (this.#unfinished || all || isEmpty)) return "waiting";
    if (isEmpty && !this.#unfinished) return "idle";

    const received: Received[] = [];
    for (const [source, { arrivals }] of looks.entries()) {
      for (const arrival of arrivals)
        await orSetAside(arrival, async () => received.push({ source, arrival, rows: await arrival.read() }));
    }
    const computed = await this.#compute(received);
    if (computed.received.length === 0 && !this.#unfinished) return "waiting";
    return this.#deliver(computed.received, computed.result);
  }

  /** Computes a batch. If it fails on some files' values, such as a null given to a model, it goes on without them. */
  async #compute(received: Received[]): Promise<{ received: Received[]; result: BatchResult }> {
    const run = (some: readonly Received[]): Promise<BatchResult> => {
      const rows = this.#leaves.map(
        (leaf, i) => [leaf, some.filter(({ source }) => source === i).map((it) => it.rows)] as const,
      );
      return runBatch(this.session, this.plan, this.schedule.mode, new Map(rows), this.#states);
    };
    try {
      return { received, result: await run(received) };
    } catch (error) {
      if (!isFilesFault(error)) throw error;
    }
    // If it fails with no rows at all, the stream itself is at fault.
    await run([]);
    const sound: Received[] = [];
    for (const it of received) await orSetAside(it.arrival, () => run([it]).then(() => sound.push(it)));
    return { received: sound, result: await run(sound) };
  }

  async #deliver(received: readonly Received[], { rows, states }: BatchResult): Promise<BatchReport> {
    const batchId = this.#nextBatch;
    let numInputRows = 0;
    for (const it of received)
      numInputRows += Number((await fetchRows(this.session, it.rows, [call("count", literalSyntax(1))]))[0][0]);

    this.#unfinished = this.#leaves.map((_, i) =>
      received.flatMap(({ source, arrival }) => (source === i ? arrival.offsets : [])),
    );
    this.#checkpoint?.plan(batchId, this.#unfinished);
    await this.sink.write(rows, batchId, this.id);
    await this.#checkpoint?.commit(this.session, batchId, states);

    for (const state of this.#states) this.session.engine.discard(state);
    for (const { arrival } of received) arrival.markDone();
    [this.#states, this.#unfinished, this.#nextBatch] = [states, undefined, batchId + 1];
    await this.sink.publish?.(batchId, this.id);
    return {
      batchId,
      numInputRows,
      numOutputRows: rows.rowCount,
      files: received.flatMap(({ arrival }) => arrival.file ?? []),
    };
  }
}

async function orSetAside(arrival: Arrival, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!isFilesFault(error) || !arrival.setAside) throw error;
    arrival.setAside(error.message);
  }
}
