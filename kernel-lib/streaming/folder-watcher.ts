import { notify } from "../display/notice.js";
import { type InputFile, listFiles } from "../files/list-files.js";
import { parseDuration } from "./duration.js";
import type { Source } from "./source.js";

const DEFAULT_SETTLE_TIME = "1 second";

/** A file that a stream could not use. It stays where it is, and is tried again when it changes. */
export interface SetAsideFile {
  readonly path: string;
  readonly reason: string;
}

export interface Arrivals {
  /** New files that have stopped changing, oldest first. */
  readonly ready: InputFile[];
  /** The paths of new files that may still be being written. */
  readonly settling: string[];
}

const versionOf = ({ size, modified }: InputFile): string => `${size} ${modified.getTime()}`;

/** Finds the files in a source's folder that are yet to be read. It only lists the folder, so it works on any disk. */
export class FolderWatcher {
  readonly filesPerBatch: number;
  readonly #settleTime: number;
  /** The version in which each file was read, where that is known. */
  readonly #done = new Map<string, string | undefined>();
  readonly #sightings = new Map<string, { version: string; since: number }>();
  readonly #setAside = new Map<string, SetAsideFile & { version: string }>();

  constructor(readonly source: Source) {
    this.filesPerBatch = source.options.count("maxFilesPerTrigger", 1) ?? Number.POSITIVE_INFINITY;
    this.#settleTime = parseDuration(source.options.text("settleTime") ?? DEFAULT_SETTLE_TIME, "settleTime");
  }

  get setAsideFiles(): SetAsideFile[] {
    return [...this.#setAside.values()].map(({ path, reason }) => ({ path, reason }));
  }

  async look(): Promise<Arrivals> {
    const files = await listFiles(this.source.path, this.source.options).catch((error) => {
      // A glob may match nothing yet, and a folder is missing for an instant while it is overwritten.
      if (error?.condition === "PATH_NOT_FOUND") return [];
      throw error;
    });
    const arrivals: Arrivals = { ready: [], settling: [] };
    for (const file of files.toSorted((a, b) => a.modified.getTime() - b.modified.getTime())) {
      if (!this.#isNew(file)) continue;
      if (this.#hasSettled(file)) arrivals.ready.push(file);
      else arrivals.settling.push(file.path);
    }
    return arrivals;
  }

  /** Passes over files that an earlier run read. */
  skip(paths: readonly string[]): void {
    for (const path of paths) this.#done.set(path, undefined);
  }

  markDone(file: InputFile): void {
    this.#done.set(file.path, versionOf(file));
    this.#sightings.delete(file.path);
    this.#setAside.delete(file.path);
  }

  setAside(file: InputFile, reason: string): void {
    this.#setAside.set(file.path, { path: file.path, reason, version: versionOf(file) });
    notify({
      level: "hint",
      message: `The stream set aside ${file.name}, and will try it again when it changes.\n${reason}`,
    });
  }

  #isNew(file: InputFile): boolean {
    const version = versionOf(file);
    // An empty file is most often one that its writer has only just opened.
    if (!this.#done.has(file.path)) return file.size > 0 && this.#setAside.get(file.path)?.version !== version;
    if ((this.#done.get(file.path) ?? version) !== version) {
      this.#done.set(file.path, undefined);
      notify({
        level: "hint",
        message: `${file.name} changed after the stream read it. Each name is read once, so save new rows under a new one.`,
      });
    }
    return false;
  }

  #hasSettled(file: InputFile): boolean {
    const [version, now] = [versionOf(file), Date.now()];
    let sighting = this.#sightings.get(file.path);
    if (sighting?.version !== version) {
      // Its time is not trusted: a copy may keep the original's, and another machine's clock may be wrong.
      sighting = { version, since: now };
      this.#sightings.set(file.path, sighting);
    }
    return now - sighting.since >= this.#settleTime;
  }
}
