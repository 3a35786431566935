import { mkdir, readdir, rm } from "node:fs/promises";
import type { DataFrame } from "../../api/data-frame.js";
import { attributesOf } from "../../core/plan/attribute.js";
import { node, relabel } from "../../core/plan/nodes.js";
import type { Plan, SnapshotPlan } from "../../core/plan/plan.js";
import { showBundle } from "../../frame/verbs/show.js";
import { host } from "../../host/index.js";
import { contentOf, localRows } from "../../io/build-plan.js";
import { fileError } from "../../io/files/file-error.js";
import { localPath } from "../../io/files/local-path.js";
import { localStore, moveFiles } from "../../io/files/store.js";
import type { TopicWriter } from "../../io/kafka/topic-writer.js";
import type { Options } from "../../io/options.js";
import { warnOfStreamLog } from "../../io/tables/save-files.js";
import { type Layout, writeParts } from "../../io/tables/write-parts.js";
import { union } from "../../query/analysis/set-operations.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import { notify } from "../../runtime/display/notice.js";
import type { OutputMode } from "./check-plan.js";

/** Where a stream's batches go. */
export interface Sink {
  readonly description: string;
  /** Fails at the start if the rows would have nowhere to go. */
  open?(): Promise<void>;
  close?(): Promise<void>;
  /** Takes a batch before it is committed. After a crash it may be given the same batch again. */
  write(rows: SnapshotPlan, batch: number, queryId: string): Promise<void>;
  /** Called after each commit, and once at the start, with the last batch committed. What it shows is final. */
  publish?(committed: number, queryId: string): Promise<void>;
}

export type BatchHandler = (batch: DataFrame, batchId: number) => unknown;

export function foreachBatchSink(df: DataFrame, handle: BatchHandler): Sink {
  return {
    description: "foreachBatch",
    write: async (rows, batch) => void (await handle(df.derive(contentOf(rows)), batch)),
  };
}

/** As in Spark, a batch that is repeated after a crash is sent again, so a record may arrive twice. */
export function kafkaSink(df: DataFrame, options: Options): Sink {
  let writer: TopicWriter | undefined;
  return {
    description: `kafka[${options.text("topic") ?? "each row's topic"}]`,
    async open() {
      writer = new (await import("../../io/kafka/topic-writer.js")).TopicWriter(options);
      await writer.check();
    },
    write: async (rows) => writer?.write(df.sparkSession.local, contentOf(rows)),
    close: async () => writer?.close(),
  };
}

export function consoleSink(df: DataFrame, options: Options): Sink {
  const shown = { n: options.count("numRows", 0), truncate: options.flag("truncate", true) };
  const rule = "-".repeat(43);
  return {
    description: "console",
    async write(rows, batch) {
      const table = await showBundle(df.derive(contentOf(rows)), shown);
      currentFrontEnd().emit({
        "text/plain": `${rule}\nBatch: ${batch}\n${rule}\n${table["text/plain"]}`,
        "text/html": `<p><b>Batch ${batch}</b></p>${table["text/html"]}`,
      });
    },
  };
}

/** Past this many batches, a memory table's parts are merged into one. */
const MAX_PARTS = 32;

/** Fills a view. A DataFrame made from that view shows the rows that it has when the action runs. */
export function memorySink(df: DataFrame, name: string, mode: OutputMode): Sink {
  const { sparkSession: session, schema } = df;
  const output = attributesOf(schema);
  let parts: Plan[] = [localRows(schema, () => [])];
  const all = (): Plan => union(parts, session.settings);
  df.derive(node({ kind: "deferred", output, resolve: () => relabel(all(), output) })).createOrReplaceTempView(name);
  let isStarting = true;
  return {
    description: `memory[${name}]`,
    async publish(committed) {
      if (isStarting && committed >= 0) {
        const lacking = mode === "complete" ? "is empty until new rows arrive" : "lacks the rows of earlier runs";
        notify({
          level: "warning",
          message: `The stream goes on from its checkpoint, so the table ${name} ${lacking}. To read every file again, name a new checkpointLocation.`,
        });
      }
      isStarting = false;
    },
    async write(rows) {
      const kept = parts.length < MAX_PARTS ? parts : [contentOf(await session.local.engine.snapshot(all(), name))];
      parts = [...(mode === "complete" ? [] : kept), contentOf(rows)];
    },
  };
}

/**
 * Writes each batch into a hidden folder, and moves its files in only once it is committed. After a crash, a committed
 * batch's move is finished and any other is thrown away, so each row appears exactly once.
 */
export function fileSink(df: DataFrame, given: string, layout: Omit<Layout, "nameOf" | "fileCount">): Sink {
  const path = localPath(given);
  const prefix = (queryId: string): string => `_kindlab-batch-${queryId}-`;
  const explained = (error: unknown): Promise<never> => Promise.reject(fileError(error, "write", path));
  return {
    description: `${layout.format}[${path}]`,
    open: () => warnOfStreamLog(path).catch(explained),
    async write(rows, batch, queryId) {
      if (rows.rowCount === 0) return;
      const nameOf = (index: number): string =>
        `part-${String(batch).padStart(8, "0")}-${String(index).padStart(5, "0")}-${queryId}`;
      await writeParts(df.sparkSession.local, contentOf(rows), host.paths.join(path, prefix(queryId) + batch), {
        ...layout,
        fileCount: 1,
        nameOf,
      }).catch(explained);
    },
    async publish(committed, queryId) {
      await mkdir(path, { recursive: true }).catch(explained);
      for (const name of (await readdir(path)).filter((it) => it.startsWith(prefix(queryId)))) {
        if (Number(name.slice(prefix(queryId).length)) <= committed)
          await moveFiles(localStore, host.paths.join(path, name), path).catch(explained);
        await rm(host.paths.join(path, name), { recursive: true });
      }
    },
  };
}
