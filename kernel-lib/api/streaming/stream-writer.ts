import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import type { Row } from "../../core/values/row.js";
import { BatchRunner, type Schedule } from "../../extensions/streaming/batch-runner.js";
import { checkStreamingPlan, type OutputMode } from "../../extensions/streaming/check-plan.js";
import { ClusterRunner, clientStepOf } from "../../extensions/streaming/cluster-runner.js";
import { parseDuration } from "../../extensions/streaming/duration.js";
import type { Runner, Trigger } from "../../extensions/streaming/runner.js";
import {
  type BatchHandler,
  consoleSink,
  fileSink,
  foreachBatchSink,
  kafkaSink,
  memorySink,
  type Sink,
} from "../../extensions/streaming/sinks.js";
import { withStaticInputs } from "../../extensions/streaming/source.js";
import { StreamingQuery } from "../../extensions/streaming/streaming-query.js";
import { tableMessage } from "../../frame/session/cluster-catalog.js";
import { formatName } from "../../io/formats/formats.js";
import { KAFKA, recordColumns } from "../../io/kafka/settings.js";
import { isClusterPath } from "../../io/tables/on-cluster.js";
import { fileOptions } from "../../io/tables/session-options.js";
import type { DataFrame } from "../data-frame.js";
import { OptionBuilder } from "../option-builder.js";
import type { WriteOptions } from "../writer.js";

export interface TriggerOptions {
  /** Looks for new files this often, such as "10 seconds". */
  processingTime?: string | number;
  /** Reads the files that are there now, in as many batches as `maxFilesPerTrigger` needs, and then ends. */
  availableNow?: boolean;
  /** Reads the files that are there now in one batch, and then ends. */
  once?: boolean;
}

export interface StartOptions extends WriteOptions {
  outputMode?: string;
  queryName?: string;
  /** A folder in which the stream keeps its progress, so that a restart goes on from there. */
  checkpointLocation?: string;
}

const MODES: readonly OutputMode[] = ["append", "complete", "update"];

/** Says where a stream's rows go, and starts it. It comes from `df.writeStream`. */
export class DataStreamWriter extends OptionBuilder {
  readonly #df: DataFrame;
  #target: "memory" | "console" | "kafka" | "files" | BatchHandler = "files";
  #mode: OutputMode = "append";
  #trigger: Trigger = { interval: 0 };
  #name: string | null = null;
  #partitionBy: readonly string[] = [];

  /** @internal */
  constructor(df: DataFrame) {
    super(df.sparkSession.conf);
    if (!df.isStreaming)
      throw new KindlabError("WRITE_STREAM_NOT_ALLOWED", "This DataFrame is not a stream. Use df.write to save it.");
    this.#df = df;
  }

  /**
   * Names the sink: memory, console, kafka, or files as csv, json, parquet (the default) or text.
   *
   * @example
   * orders.writeStream.format("console").start();
   */
  override format(name: string): this {
    const key = String(name).toLowerCase();
    this.#target = key === "memory" || key === "console" || key === KAFKA ? key : "files";
    return this.#target === "files" ? super.format(name) : this;
  }

  /**
   * What each batch sends: new rows (append, the default), an aggregate's changed rows (update), or all of them (complete).
   *
   * @example
   * orders.groupBy("Country").count().writeStream.outputMode("complete").format("console").start();
   */
  outputMode(mode: string): this {
    const known = MODES.find((it) => it === String(mode).toLowerCase());
    if (!known)
      throw new KindlabError(
        "STREAMING_OUTPUT_MODE.INVALID",
        `The output modes are ${MODES.join(", ")}, not '${mode}'.`,
      );
    this.#mode = known;
    return this;
  }

  /**
   * When batches run. Unless told, each runs as soon as there is a file for it.
   *
   * @example
   * orders.writeStream.trigger({ processingTime: "10 seconds" });
   * orders.writeStream.trigger({ availableNow: true });
   */
  trigger(options: TriggerOptions): this {
    const { processingTime, availableNow, once } = checkOptions(options, ["processingTime", "availableNow", "once"]);
    if ([processingTime !== undefined, availableNow, once].filter(Boolean).length !== 1) {
      throw new KindlabError("ONLY_ALLOW_SINGLE_TRIGGER", "Give one trigger: processingTime, availableNow or once.");
    }
    if (processingTime === undefined) this.#trigger = once ? "once" : "availableNow";
    else this.#trigger = { interval: parseDuration(processingTime, "processingTime") };
    return this;
  }

  /**
   * Names the stream, and with the memory sink its table.
   *
   * @example
   * orders.writeStream.format("memory").queryName("orders").start();
   */
  queryName(name: string): this {
    this.#name = name;
    return this;
  }

  /**
   * Puts the files of each value in a folder of their own.
   *
   * @example
   * orders.writeStream.partitionBy("Country").start("out", { checkpointLocation: "checkpoint" });
   */
  partitionBy(...columns: (string | readonly string[])[]): this {
    this.#partitionBy = columns.flat();
    return this;
  }

  /**
   * Hands each batch to a function, as an ordinary DataFrame. After a crash the last batch may come again, with its id.
   *
   * @example
   * orders.writeStream.foreachBatch(async (batch, id) => console.log(id, await batch.count())).start();
   */
  foreachBatch(handle: BatchHandler): this {
    if (typeof handle !== "function") throw invalidArgument("foreachBatch needs a function of the batch and its id.");
    this.#target = handle;
    return this;
  }

  /**
   * Hands each row to a function.
   *
   * @example
   * orders.writeStream.foreach((row) => console.log(row.total)).start();
   */
  foreach(handle: (row: Row) => unknown): this {
    return this.foreachBatch(async (batch) => {
      for await (const row of batch.toLocalIterator()) await handle(row);
    });
  }

  /**
   * Starts the stream in the background. A file sink takes its folder here, or as the option `path`.
   *
   * @example
   * const query = orders.writeStream.format("csv").start("out", { checkpointLocation: "checkpoint" });
   */
  start(first?: string | StartOptions, second: StartOptions = {}): StreamingQuery {
    const { format, outputMode, queryName, partitionBy, ...others }: StartOptions =
      typeof first === "object" ? first : { path: first, ...second };
    if (format) this.format(format);
    if (outputMode) this.outputMode(outputMode);
    if (queryName) this.queryName(queryName);
    if (partitionBy) this.partitionBy(partitionBy);
    this.options(others);

    const { plan, sparkSession: session } = this.#df;
    checkStreamingPlan(plan, this.#mode);
    if (this.#name !== null && session.streams.active.some(({ name }) => name === this.#name)) {
      throw invalidArgument(
        `A stream named ${this.#name} is still running. Stop it first: for (const q of spark.streams.active) await q.stop();`,
      );
    }
    this.options({ checkpointLocation: this.#checkpointLocation() });
    this.#checkSink();
    return session.streams.add(new StreamingQuery(this.#runner(), this.#name));
  }

  /** As in Spark, the session's setting names a folder with a checkpoint for each query name. */
  #checkpointLocation(): string | undefined {
    const parent = this.#df.sparkSession.conf.given("spark.sql.streaming.checkpointLocation");
    const own = this.gathered.text("checkpointLocation");
    if (own !== undefined || parent === undefined) return own;
    return `${parent.replace(/\/+$/, "")}/${this.#name ?? crypto.randomUUID()}`;
  }

  #runner(): Runner {
    const { plan, sparkSession: session } = this.#df;
    const target = this.#target;
    const options = this.gathered;
    const schedule: Schedule = {
      mode: this.#mode,
      trigger: this.#trigger,
      checkpointLocation: options.text("checkpointLocation"),
    };
    const { cluster, local, engine } = session;
    const step = cluster && (clientStepOf(plan) ?? this.#clientSink());
    if (!cluster || step) {
      if (step) cluster?.clientSteps.note(step);
      return new BatchRunner(
        local,
        withStaticInputs(plan, (input) => engine.onClient(input)),
        this.#sink(),
        schedule,
      );
    }
    const format = target === "files" ? this.chosenFormat : String(target);
    const path = options.text("path");
    const name = this.#name;
    const runner = new ClusterRunner(
      cluster,
      plan,
      { format, paths: path ? [path] : [], options, name, partitionBy: this.#partitionBy },
      schedule,
    );
    if (target === "memory" && name !== null) {
      const rows = runner.started.then(() => tableMessage([name]));
      rows.catch(() => undefined);
      this.#df.derive(cluster.leaf(rows, this.#df.schema, name)).createOrReplaceTempView(name);
    }
    return runner;
  }

  /** Why a cluster cannot deliver this stream's rows, or `undefined` if it can. */
  #clientSink(): string | undefined {
    if (typeof this.#target === "function") return "A stream with foreachBatch";
    if (this.#target === "console") return "A stream that prints its rows";
    const isLocal = (name: string): boolean =>
      this.gathered.text(name) !== undefined && !isClusterPath(this.gathered.text(name));
    return isLocal("path") || isLocal("checkpointLocation")
      ? "A stream with a local folder for its rows or its checkpoint"
      : undefined;
  }

  #sink(): Sink {
    const df = this.#df;
    const target = this.#target;
    const options = this.gathered;
    if (typeof target === "function") return foreachBatchSink(df, target);
    if (target === "console") return consoleSink(df, options);
    if (target === "memory") return memorySink(df, this.#name as string, this.#mode);
    if (target === KAFKA) return kafkaSink(df, options);
    const format = formatName(this.chosenFormat);
    return fileSink(df, options.text("path") as string, {
      format,
      options: fileOptions(options, df.sparkSession.conf, format, "writeStream"),
      partitionBy: this.#partitionBy,
    });
  }

  #checkSink(): void {
    const target = this.#target;
    const options = this.gathered;
    if (target === "memory" && this.#name === null)
      throw invalidArgument('The memory sink needs a name for its table. Add .queryName("rows").');
    if (target === KAFKA) recordColumns(this.#df.plan.output, options);
    if (target !== "files" && target !== KAFKA) return;
    if (target === "files" && options.text("path") === undefined)
      throw invalidArgument(
        'Say where the rows go: start("folder"), format("memory"), format("console") or foreachBatch.',
      );
    if (options.text("checkpointLocation") === undefined) {
      throw invalidArgument(
        'This sink needs a checkpoint, so that a restart goes on where it stopped. Add .option("checkpointLocation", "folder").',
      );
    }
    if (target === "files" && this.#mode !== "append") {
      throw new KindlabError(
        "STREAMING_OUTPUT_MODE.UNSUPPORTED_DATASOURCE",
        "Files can only be appended. To save an aggregate, write it in foreachBatch.",
      );
    }
  }
}
