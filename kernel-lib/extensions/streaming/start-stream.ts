import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { schemaOf } from "../../core/plan/attribute.js";
import type { ConnectEngine } from "../../engines/connect/connect-engine.js";
import { type Frame, withPlan } from "../../frame/frame.js";
import { tableMessage } from "../../frame/session/cluster-catalog.js";
import { createTempView } from "../../frame/verbs/views.js";
import { host } from "../../host/index.js";
import { formatName } from "../../io/formats/formats.js";
import { KAFKA, recordColumns } from "../../io/kafka/settings.js";
import type { Options } from "../../io/options.js";
import { isClusterPath } from "../../io/tables/on-cluster.js";
import { fileOptions } from "../../io/tables/session-options.js";
import { BatchRunner } from "./batch-runner.js";
import type { OutputMode } from "./check-plan.js";
import { ClusterRunner, clientStepOf } from "./cluster-runner.js";
import type { StreamingQueryManager } from "./query-manager.js";
import type { Runner, Schedule, Trigger } from "./runner.js";
import {
  type BatchCallback,
  consoleSink,
  fileSink,
  foreachBatchSink,
  kafkaSink,
  memorySink,
  type Sink,
} from "./sinks.js";
import { withStaticInputs } from "./source.js";
import { StreamingQuery } from "./streaming-query.js";

/** A sink by its name, or the function of `foreachBatch`. */
export type Target = "memory" | "console" | "kafka" | "files" | BatchCallback;

/** What a `df.writeStream` has been told. */
export interface StreamRequest {
  readonly target: Target;
  /** The format of a file sink. */
  readonly format: string;
  readonly mode: OutputMode;
  readonly trigger: Trigger;
  readonly name: string | null;
  readonly partitionBy: readonly string[];
  readonly options: Options;
}

export function targetOf(format: string): Target {
  const key = String(format).toLowerCase();
  return key === "memory" || key === "console" || key === KAFKA ? key : "files";
}

export function checkNameIsFree(streams: StreamingQueryManager, name: string | null): void {
  if (name === null || !streams.active.some((query) => query.name === name)) return;
  throw invalidArgument(
    `A stream named ${name} is still running. Stop it first: for (const q of spark.streams.active) await q.stop();`,
  );
}

/** As in Spark, the session's setting names a folder with a checkpoint for each query name. */
export function checkpointLocationOf(stream: Frame, options: Options, name: string | null): string | undefined {
  const parent = stream.sparkSession.conf.given("spark.sql.streaming.checkpointLocation");
  const own = options.text("checkpointLocation");
  if (own !== undefined || parent === undefined) return own;
  return `${parent.replace(/\/+$/, "")}/${name ?? host.bytes.randomUuid()}`;
}

/** Starts a stream: on the cluster if there is one that can do all of it, and otherwise on this machine. */
export function startStream(stream: Frame, request: StreamRequest): StreamingQuery {
  checkSink(stream, request);
  return new StreamingQuery(runnerFor(stream, request), request.name);
}

function checkSink(stream: Frame, { target, name, mode, options }: StreamRequest): void {
  if (target === "memory" && name === null) {
    throw invalidArgument('The memory sink needs a name for its table. Add .queryName("rows").');
  }
  if (target === KAFKA) {
    // This fails unless the columns make a record.
    recordColumns(stream.plan.output, options);
    requireCheckpoint(options);
  }
  if (target !== "files") return;
  if (options.text("path") === undefined) {
    throw invalidArgument(
      'Say where the rows go: start("folder"), format("memory"), format("console") or foreachBatch.',
    );
  }
  requireCheckpoint(options);
  if (mode !== "append") {
    throw new KindlabError(
      "STREAMING_OUTPUT_MODE.UNSUPPORTED_DATASOURCE",
      "Files can only be appended. To save an aggregate, write it in foreachBatch.",
    );
  }
}

function requireCheckpoint(options: Options): void {
  if (options.text("checkpointLocation") !== undefined) return;
  throw invalidArgument(
    'This sink needs a checkpoint, so that a restart goes on where it stopped. Add .option("checkpointLocation", "folder").',
  );
}

function runnerFor(stream: Frame, request: StreamRequest): Runner {
  const { cluster, local, engine } = stream.sparkSession;
  if (cluster) {
    const clientStep = clientStepOf(stream.plan) ?? clientSinkOf(request);
    if (!clientStep) return clusterRunner(cluster, stream, request);
    cluster.clientSteps.note(clientStep);
  }
  const plan = withStaticInputs(stream.plan, (input) => engine.onClient(input));
  return new BatchRunner(local, plan, sinkFor(stream, request), scheduleOf(request));
}

function scheduleOf({ mode, trigger, options }: StreamRequest): Schedule {
  return { mode, trigger, checkpointLocation: options.text("checkpointLocation") };
}

function clusterRunner(cluster: ConnectEngine, stream: Frame, request: StreamRequest): Runner {
  const { target, name, options, partitionBy } = request;
  const format = target === "files" ? request.format : String(target);
  const path = options.text("path");
  const sink = { format, paths: path ? [path] : [], options, name, partitionBy };
  const runner = new ClusterRunner(cluster, stream.plan, sink, scheduleOf(request));
  if (target === "memory" && name !== null) {
    const rows = runner.started.then(() => tableMessage([name]));
    // The query reports a failure to start, whether or not anyone reads the table.
    rows.catch(() => undefined);
    const table = cluster.leaf(rows, schemaOf(stream.plan.output), name);
    createTempView(withPlan(stream, table), name, { replace: true });
  }
  return runner;
}

/** Why a cluster cannot deliver this stream's rows, or `undefined` if it can. */
function clientSinkOf({ target, options }: StreamRequest): string | undefined {
  if (typeof target === "function") return "A stream with foreachBatch";
  if (target === "console") return "A stream that prints its rows";
  const folders = [options.text("path"), options.text("checkpointLocation")];
  const hasLocalFolder = folders.some((folder) => folder !== undefined && !isClusterPath(folder));
  return hasLocalFolder ? "A stream with a local folder for its rows or its checkpoint" : undefined;
}

function sinkFor(stream: Frame, request: StreamRequest): Sink {
  const { target, options, partitionBy } = request;
  if (typeof target === "function") return foreachBatchSink(target);
  if (target === "console") return consoleSink(stream, options);
  if (target === "memory") return memorySink(stream, request.name as string, request.mode);
  if (target === KAFKA) return kafkaSink(stream, options);
  const format = formatName(request.format);
  const inEffect = fileOptions(options, stream.sparkSession.conf, format, "writeStream");
  return fileSink(stream, options.text("path") as string, { format, options: inEffect, partitionBy });
}
