import { attributesOf, schemaOf } from "../../core/plan/attribute.js";
import { node, relabel } from "../../core/plan/nodes.js";
import type { Plan, SnapshotPlan } from "../../core/plan/plan.js";
import { type Frame, withPlan } from "../../frame/frame.js";
import { showBundle } from "../../frame/verbs/show.js";
import { createTempView } from "../../frame/verbs/views.js";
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

export type BatchCallback = (rows: Plan, batchId: number) => unknown;

export function foreachBatchSink(handle: BatchCallback): Sink {
  return {
    description: "foreachBatch",
    async write(rows, batch) {
      await handle(contentOf(rows), batch);
    },
  };
}

/** As in Spark, a batch that is repeated after a crash is sent again, so a record may arrive twice. */
export function kafkaSink(stream: Frame, options: Options): Sink {
  let writer: TopicWriter | undefined;
  return {
    description: `kafka[${options.text("topic") ?? "each row's topic"}]`,
    async open() {
      const { TopicWriter } = await import("../../io/kafka/topic-writer.js");
      writer = new TopicWriter(options);
      await writer.check();
    },
    write: async (rows) => writer?.write(stream.sparkSession.local, contentOf(rows)),
    close: async () => writer?.close(),
  };
}

/** As long as the one that Spark prints. */
const CONSOLE_RULE = "-".repeat(43);

export function consoleSink(stream: Frame, options: Options): Sink {
  const shown = { n: options.count("numRows", 0), truncate: options.flag("truncate", true) };
  return {
    description: "console",
    async write(rows, batch) {
      const table = await showBundle(withPlan(stream, contentOf(rows)), shown);
      currentFrontEnd().emit({
        "text/plain": `${CONSOLE_RULE}\nBatch: ${batch}\n${CONSOLE_RULE}\n${table["text/plain"]}`,
        "text/html": `<p><b>Batch ${batch}</b></p>${table["text/html"]}`,
      });
    },
  };
}

/** Past this many batches, a memory table's parts are merged into one. */
const MAX_PARTS = 32;

/** Fills a view. A DataFrame made from that view shows the rows that it has when the action runs. */
export function memorySink(stream: Frame, name: string, mode: OutputMode): Sink {
  const session = stream.sparkSession;
  const schema = schemaOf(stream.plan.output);
  const output = attributesOf(schema);
  let parts: Plan[] = [localRows(schema, () => [])];
  const all = (): Plan => union(parts, session.settings);
  const table = node({ kind: "deferred", output, resolve: () => relabel(all(), output) });
  createTempView(withPlan(stream, table), name, { replace: true });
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
      if (mode === "complete") parts = [];
      if (parts.length >= MAX_PARTS) parts = [contentOf(await session.local.engine.snapshot(all(), name))];
      parts = [...parts, contentOf(rows)];
    },
  };
}

/**
 * Writes each batch into a hidden folder, and moves its files in only once it is committed. After a crash, a committed
 * batch's move is finished and any other is thrown away, so each row appears exactly once.
 */
export function fileSink(stream: Frame, given: string, layout: Omit<Layout, "nameOf" | "fileCount">): Sink {
  const path = localPath(given);
  const explained = async (work: () => Promise<void>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      throw fileError(error, "write", path);
    }
  };
  return {
    description: `${layout.format}[${path}]`,
    open: () => explained(() => warnOfStreamLog(path)),
    async write(rows, batch, queryId) {
      if (rows.rowCount === 0) return;
      const folder = host.paths.join(path, hiddenFolderPrefix(queryId) + batch);
      const nameOf = (index: number): string =>
        `part-${String(batch).padStart(8, "0")}-${String(index).padStart(5, "0")}-${queryId}`;
      await explained(async () => {
        await writeParts(stream.sparkSession.local, contentOf(rows), folder, { ...layout, fileCount: 1, nameOf });
      });
    },
    publish: (committed, queryId) => explained(() => publishFiles(path, committed, queryId)),
  };
}

const hiddenFolderPrefix = (queryId: string): string => `_kindlab-batch-${queryId}-`;

async function publishFiles(path: string, committed: number, queryId: string): Promise<void> {
  host.files.makeFolder(path);
  const prefix = hiddenFolderPrefix(queryId);
  for (const name of host.files.list(path) ?? []) {
    if (!name.startsWith(prefix)) continue;
    const folder = host.paths.join(path, name);
    const batch = Number(name.slice(prefix.length));
    if (batch <= committed) await moveFiles(localStore, folder, path);
    host.files.remove(folder);
  }
}
