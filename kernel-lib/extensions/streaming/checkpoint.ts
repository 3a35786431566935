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
import { lockCheckpoint } from "./checkpoint-lock.js";

/** The layout that this version writes. Every later version must still read it. */
const FORMAT_VERSION = 1;
const METADATA = "kindlab.json";

/** What must stay the same for a stream to restart from its checkpoint. */
export interface QueryShape {
  /** How many sources it has. */
  readonly sources: number;
  /** A description of each stateful step. */
  readonly steps: readonly string[];
  /** Which sources are Kafka's, if any is. */
  readonly topics?: readonly number[];
}

/** What a batch reads, for each source: paths, or ranges of Kafka offsets. */
export type Offsets = readonly (readonly string[])[];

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
  readonly #unlock: () => void;

  constructor(location: string, shape: QueryShape) {
    this.#folder = localPath(location);
    let unlock: (() => void) | undefined;
    try {
      if (exists(this.#path("offsets")) && !exists(this.#path(METADATA))) {
        throw this.#damaged("it was not made by kindlab");
      }
      host.files.makeFolder(this.#folder);
      // Progress that was read before the lock was taken could be out of date by then.
      unlock = lockCheckpoint(this.#folder);
      this.#unlock = unlock;
      this.id = this.#identify(shape);
      for (const part of ["offsets", "commits", "state"]) host.files.makeFolder(this.#path(part));

      const commits = host.files.list(this.#path("commits")) ?? [];
      const nextBatch = commits.filter((name) => /^\d+$/.test(name)).length;
      for (let batch = 0; batch < nextBatch; batch++) this.committed.push(this.#readOffsets(batch, shape));
      this.unfinished = exists(this.#offsetsPath(nextBatch)) ? this.#readOffsets(nextBatch, shape) : undefined;
    } catch (error) {
      unlock?.();
      throw fileError(error, "write", this.#folder);
    }
  }

  writeOffsets(batch: number, offsets: Offsets): void {
    writeWhole(this.#offsetsPath(batch), JSON.stringify(offsets));
  }

  async commit(session: FileSession, batch: number, states: readonly SnapshotPlan[]): Promise<void> {
    for (const [step, state] of states.entries()) {
      // The positions are saved too, so that a state with no other column still has its rows.
      const numbered = renameColumns(state, (_, index) => `c${index}`, session.settings);
      try {
        await writeParquet(session, numbered, this.#statePath(batch, step), "snappy");
      } catch (error) {
        throw fileError(error, "write", this.#folder);
      }
    }
    writeWhole(this.#path("commits", String(batch)), "");
    for (const step of states.keys()) host.files.remove(this.#statePath(batch - 1, step));
  }

  /** The states that the last committed batch left. */
  async loadStates(session: FileSession, stepCount: number): Promise<SnapshotPlan[]> {
    if (this.committed.length === 0) return [];
    const states: SnapshotPlan[] = [];
    for (let step = 0; step < stepCount; step++) {
      const path = this.#statePath(this.committed.length - 1, step);
      if (!exists(path)) throw this.#damaged(`${path} is missing`);
      const saved = hideMetadata(await readFiles(session, "parquet", await listFiles(path), undefined, new Options()));
      const withoutPositions = narrow(saved, saved.output.slice(0, -1));
      states.push(await session.engine.snapshot(withoutPositions, "a stream's state"));
    }
    return states;
  }

  release(): void {
    this.#unlock();
  }

  #path(...parts: string[]): string {
    return host.paths.join(this.#folder, ...parts);
  }

  #offsetsPath(batch: number): string {
    return this.#path("offsets", `${batch}.json`);
  }

  #statePath(batch: number, step: number): string {
    return this.#path("state", `${batch}-${step}.parquet`);
  }

  #damaged(reason: string): KindlabError {
    return new KindlabError(
      "STREAMING_CHECKPOINT_UNUSABLE",
      `The checkpoint at ${this.#folder} cannot be used: ${reason}.\nName a new checkpointLocation, which reads every file again.`,
    );
  }

  #readJson(path: string): unknown {
    try {
      return JSON.parse(host.files.readText(path));
    } catch {
      throw this.#damaged(`${path} is missing or damaged`);
    }
  }

  #readOffsets(batch: number, shape: QueryShape): Offsets {
    const offsets = this.#readJson(this.#offsetsPath(batch));
    if (Array.isArray(offsets) && offsets.length === shape.sources && offsets.every(Array.isArray)) return offsets;
    throw this.#damaged(`${this.#offsetsPath(batch)} is damaged`);
  }

  /** The stream's id, which a new checkpoint is given here. */
  #identify(shape: QueryShape): string {
    const path = this.#path(METADATA);
    if (!exists(path)) {
      writeWhole(path, JSON.stringify({ version: FORMAT_VERSION, id: host.bytes.randomUuid(), shape }));
    }
    const saved = this.#readJson(path) as { version?: number; id?: string; shape?: QueryShape } | null;
    if (typeof saved?.id !== "string") throw this.#damaged(`${path} is damaged`);
    if (saved.version !== FORMAT_VERSION) throw this.#damaged("a later version of kindlab made it");
    if (JSON.stringify(saved.shape) !== JSON.stringify(shape)) {
      throw this.#damaged("it belongs to a stream with other sources or aggregates");
    }
    return saved.id;
  }
}

function exists(path: string): boolean {
  return host.files.status(path) !== undefined;
}

function writeWhole(path: string, content: string): void {
  try {
    host.files.write(`${path}.partial`, content);
    host.files.move(`${path}.partial`, path);
  } catch (error) {
    throw fileError(error, "write", path);
  }
}
