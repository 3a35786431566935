import { KindlabError } from "../../core/errors/kindlab-error.js";
import { inputsOf } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import type { ConnectEngine } from "../../engines/connect/connect-engine.js";
import {
  type Answer,
  aliasMessage,
  columnMessage,
  labelled,
  type Message,
  nameOnCluster,
  projectMessage,
  withOwnNames,
} from "../../engines/connect/message.js";
import { clusterFormOf, needsClient } from "../../engines/connect/placement.js";
import { host } from "../../host/index.js";
import { probeKafka } from "../../io/kafka/probe.js";
import { KAFKA } from "../../io/kafka/settings.js";
import { isForCluster, pathOnCluster, readMessage, type Transfer } from "../../io/tables/on-cluster.js";
import type { Schedule } from "./batch-runner.js";
import type { SetAsideFile } from "./feed.js";
import type { BatchReport, Outcome, Runner } from "./runner.js";
import { isStreaming, type Source, sourceOf, streamingNodes } from "./source.js";

const POLL_INTERVAL = 250;

/** Where a stream on the cluster writes. For the memory sink, `name` is its table. */
export interface ClusterSink extends Transfer {
  readonly name: string | null;
  readonly partitionBy: readonly string[];
}

const transferOf = ({ format, path, options }: Source): Transfer => ({
  format,
  paths: format === KAFKA ? [] : [path],
  options,
});

/** Why the cluster cannot compute a streaming plan, or `undefined` if it can. */
export function clientStepOf(plan: Plan): string | undefined {
  if (!isStreaming(plan)) return undefined;
  const source = sourceOf(plan);
  if (source) return isForCluster(transferOf(source)) ? undefined : "A stream that watches a local folder";
  if (needsClient(plan)) return "A stream with a JavaScript step";
  const input = clusterFormOf(plan)?.input;
  return (input ? [input] : inputsOf(plan)).map(clientStepOf).find(Boolean);
}

/** Starts a stream on the cluster, and follows it. */
export class ClusterRunner implements Runner {
  readonly description: string;
  readonly setAsideFiles: SetAsideFile[] = [];
  readonly interval: number = 0;
  /** Resolves once the cluster has the stream, and so a memory sink's table. */
  readonly started: Promise<void>;
  #queryId: { id: string; runId?: string } = { id: host.bytes.randomUuid() };
  #lastBatch = -1;
  #due: Outcome[] = [];
  #asked = 0;

  constructor(
    private readonly cluster: ConnectEngine,
    private readonly plan: Plan,
    private readonly sink: ClusterSink,
    private readonly schedule: Schedule,
  ) {
    this.description = `${sink.format} on ${cluster.address.shown}`;
    this.started = this.#begin();
  }

  get id(): string {
    return this.#queryId.id;
  }

  start(): Promise<void> {
    return this.started;
  }

  async step(mustCatchUp: boolean): Promise<Outcome> {
    if (this.#due.length > 0) return this.#due.shift() as Outcome;
    if (!mustCatchUp && Date.now() - this.#asked < POLL_INTERVAL) return "waiting";
    this.#asked = Date.now();
    const wasActive = await this.#isActive();
    // If the stream fails meanwhile, its exception is read below, at the next step.
    const isCaughtUp =
      wasActive &&
      mustCatchUp &&
      (await this.#ask({ processAllAvailable: true }).then(
        () => true,
        () => false,
      ));
    const { recentProgress } = await this.#ask({ recentProgress: true });
    const reports = (recentProgress?.recentProgressJson ?? []).map((json: string) => reportOf(JSON.parse(json))) as (
      | BatchReport
      | undefined
    )[];
    for (const report of reports) {
      if (!report || report.batchId <= this.#lastBatch) continue;
      this.#due.push(report);
      this.#lastBatch = report.batchId;
    }
    if (isCaughtUp) this.#due.push("idle");
    return this.#due.shift() ?? (wasActive ? "waiting" : this.#ending());
  }

  async release(): Promise<void> {
    if (this.#queryId.runId) await this.#ask({ stop: true }).catch(() => undefined);
  }

  async #begin(): Promise<void> {
    const {
      cluster,
      plan,
      sink,
      schedule: { trigger, mode, checkpointLocation },
    } = this;
    const sources = new Map<Plan, Message>();
    for (const leaf of streamingNodes(plan).filter(sourceOf)) {
      const source = sourceOf(leaf) as Source;
      if (source.format === KAFKA) await probeKafka(cluster, source.options, true);
      sources.set(leaf, sourceMessage(leaf, source));
    }
    if (sink.format === KAFKA) await probeKafka(cluster, sink.options, false);
    const start = {
      input: withOwnNames(await cluster.relation(plan, sources), plan.output),
      format: sink.format,
      options: {
        ...sink.options.forCluster(),
        ...(checkpointLocation && { checkpointLocation: pathOnCluster(checkpointLocation) }),
      },
      partitioningColumnNames: sink.partitionBy,
      outputMode: mode,
      ...(typeof trigger === "string"
        ? { [trigger]: true }
        : { processingTimeInterval: `${trigger.interval} milliseconds` }),
      ...(sink.name !== null && { queryName: sink.name }),
      ...(sink.paths.length > 0 && { path: pathOnCluster(sink.paths[0]) }),
    };
    this.#queryId = (
      await cluster.command({ writeStreamOperationStart: start })
    ).writeStreamOperationStartResult.queryId;
  }

  async #ask(command: Message): Promise<Answer> {
    const answer = await this.cluster.command({ streamingQueryCommand: { queryId: this.#queryId, ...command } });
    return answer.streamingQueryCommandResult;
  }

  async #isActive(): Promise<boolean> {
    return Boolean((await this.#ask({ status: true })).status.isActive);
  }

  async #ending(): Promise<Outcome> {
    const message: string | undefined = (await this.#ask({ exception: true })).exception?.exceptionMessage;
    if (!message) return "ended";
    const [reason] = message.replace(/^.*?terminated with exception: /s, "").split(/\s*SQLSTATE|\n\tat |\n===/);
    throw new KindlabError("CLUSTER_ERROR", `${reason}\n(From Spark at ${this.cluster.address.shown})`);
  }
}

/** Spark puts a folder's partition columns last whatever the schema says, so its columns are taken by name. */
function sourceMessage(leaf: Plan, source: Source): Message {
  if (source.format === KAFKA) return labelled(readMessage(transferOf(source), undefined, true), leaf.output);
  const named = leaf.output.map((it) =>
    aliasMessage(columnMessage(`\`${it.name.replaceAll("`", "``")}\``), nameOnCluster(it)),
  );
  return projectMessage(readMessage(transferOf(source), source.schema, true), named);
}

/** Spark also reports its looks that found nothing, and those have no `addBatch`. */
function reportOf({ batchId, sources, sink, timestamp, batchDuration, durationMs }: Answer): BatchReport | undefined {
  if (durationMs?.addBatch === undefined) return undefined;
  const numInputRows = sources.reduce((sum: number, it: Answer) => sum + it.numInputRows, 0);
  const timing = { started: Date.parse(timestamp), duration: batchDuration };
  return { batchId, numInputRows, numOutputRows: sink.numOutputRows, files: [], timing };
}
