import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { narrow } from "../../core/plan/nodes.js";
import type { SnapshotPlan } from "../../core/plan/plan.js";
import { host } from "../../host/index.js";
import type { FileSession } from "../../io/build-plan.js";
import { fileError } from "../../io/files/file-error.js";
import { localPath } from "../../io/files/local-path.js";
import { writeParquet } from "../../io/formats/parquet/write-parquet.js";
import { Options } from "../../io/options.js";
import { listFiles } from "../../io/tables/list-files.js";
import { hideMetadata, readFiles } from "../../io/tables/read-files.js";
import { renameColumns } from "../../query/analysis/edit-columns.js";

/** The layout that this version writes. Every later version must still read it. */
const FORMAT_VERSION = 1;

/** What a checkpoint is only good for: so many sources, and these aggregates and keys. */
export interface QueryShape {
  readonly sources: number;
  readonly steps: readonly string[];
  /** Which sources are Kafka's, if any is. */
  readonly topics?: readonly number[];
}

/** What a batch reads, for each source: paths, or ranges of Kafka offsets. */
export type Offsets = readonly (readonly string[])[];

const heldHere = new Set<string>();

/**
 * A stream's progress on disk. `offsets/N.json` is written before batch N reaches its sink, and `commits/N` after, so
 * a restart repeats at most that one batch, with the same rows. Each file appears by a rename, whole or not at all.
 */
export class Checkpoint {
  readonly id: string;
  /** The offsets of each committed batch, in order. */
  readonly committed: Offsets[] = [];
  /** Those of a batch that was begun and not committed. */
  readonly unfinished: Offsets | undefined;
  readonly #folder: string;

  constructor(location: string, shape: QueryShape) {
    this.#folder = localPath(location);
    try {
      this.id = this.#identify(shape);
      for (const part of ["offsets", "commits", "state"])
        mkdirSync(host.paths.join(this.#folder, part), { recursive: true });
      const commits = readdirSync(host.paths.join(this.#folder, "commits")).filter((name) => /^\d+$/.test(name)).length;
      for (let batch = 0; batch < commits; batch++) this.committed.push(this.#readOffsets(batch, shape));
      this.unfinished = existsSync(this.#offsetsPath(commits)) ? this.#readOffsets(commits, shape) : undefined;
      this.#lock();
    } catch (error) {
      throw fileError(error, "write", this.#folder);
    }
  }

  plan(batch: number, offsets: Offsets): void {
    writeWhole(this.#offsetsPath(batch), JSON.stringify(offsets));
  }

  async commit(session: FileSession, batch: number, states: readonly SnapshotPlan[]): Promise<void> {
    for (const [i, state] of states.entries()) {
      // The positions are saved too, so that a state with no other column still has its rows.
      const numbered = renameColumns(state, (_, j) => `c${j}`, session.settings);
      await writeParquet(session, numbered, this.#statePath(batch, i), "snappy").catch((error) =>
        Promise.reject(fileError(error, "write", this.#folder)),
      );
    }
    writeWhole(host.paths.join(this.#folder, "commits", String(batch)), "");
    for (const i of states.keys()) rmSync(this.#statePath(batch - 1, i), { force: true });
  }

  /** The states that the last committed batch left. */
  async loadStates(session: FileSession, count: number): Promise<SnapshotPlan[]> {
    const states: SnapshotPlan[] = [];
    for (let i = 0; i < count && this.committed.length > 0; i++) {
      const path = this.#statePath(this.committed.length - 1, i);
      if (!existsSync(path)) throw this.#damaged(`${path} is missing`);
      const saved = hideMetadata(await readFiles(session, "parquet", await listFiles(path), undefined, new Options()));
      states.push(await session.engine.snapshot(narrow(saved, saved.output.slice(0, -1)), "a stream's state"));
    }
    return states;
  }

  release(): void {
    heldHere.delete(this.#folder);
    rmSync(host.paths.join(this.#folder, "lock"), { force: true });
  }

  #offsetsPath(batch: number): string {
    return host.paths.join(this.#folder, "offsets", `${batch}.json`);
  }

  #statePath(batch: number, step: number): string {
    return host.paths.join(this.#folder, "state", `${batch}-${step}.parquet`);
  }

  #damaged(reason: string): KindlabError {
    return new KindlabError(
      "STREAMING_CHECKPOINT_UNUSABLE",
      `The checkpoint at ${this.#folder} cannot be used: ${reason}.\nName a new checkpointLocation, which reads every file again.`,
    );
  }

  #readJson(path: string): unknown {
    try {
      return JSON.parse(readFileSync(path, "utf8"));
    } catch {
      throw this.#damaged(`${path} is missing or damaged`);
    }
  }

  #readOffsets(batch: number, shape: QueryShape): Offsets {
    const offsets = this.#readJson(this.#offsetsPath(batch));
    if (Array.isArray(offsets) && offsets.length === shape.sources && offsets.every(Array.isArray)) return offsets;
    throw this.#damaged(`${this.#offsetsPath(batch)} is damaged`);
  }

  #identify(shape: QueryShape): string {
    const path = host.paths.join(this.#folder, "kindlab.json");
    if (!existsSync(path)) {
      if (existsSync(host.paths.join(this.#folder, "offsets"))) throw this.#damaged("it was not made by kindlab");
      mkdirSync(this.#folder, { recursive: true });
      writeWhole(path, JSON.stringify({ version: FORMAT_VERSION, id: host.bytes.randomUuid(), shape }));
    }
    const saved = this.#readJson(path) as { version?: number; id?: string; shape?: QueryShape } | null;
    if (typeof saved?.id !== "string") throw this.#damaged(`${path} is damaged`);
    if (saved.version !== FORMAT_VERSION) throw this.#damaged("a later version of kindlab made it");
    if (JSON.stringify(saved.shape) !== JSON.stringify(shape))
      throw this.#damaged("it belongs to a stream with other sources or aggregates");
    return saved.id;
  }

  #lock(): void {
    const path = host.paths.join(this.#folder, "lock");
    const holder = existsSync(path) ? Number(readFileSync(path, "utf8")) : 0;
    if (heldHere.has(this.#folder) || (holder > 0 && holder !== process.pid && host.process.isRunning(holder))) {
      throw new KindlabError(
        "CONCURRENT_QUERY",
        `Another stream, in process ${holder}, is using the checkpoint at ${this.#folder}. Stop it first, or if it is gone, delete ${path}.`,
      );
    }
    writeWhole(path, String(process.pid));
    heldHere.add(this.#folder);
  }
}

function writeWhole(path: string, content: string): void {
  try {
    writeFileSync(`${path}.partial`, content);
    renameSync(`${path}.partial`, path);
  } catch (error) {
    throw fileError(error, "write", path);
  }
}
