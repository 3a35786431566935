import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { Disk, Status } from "./disk.js";
import { type Partition, partitionOf } from "./partition-path.js";
import { hiddenFiles } from "./pending-files.js";
import { committedFiles, loggedFiles, STREAM_LOG } from "./stream-log.js";

export interface FoundFile {
  readonly path: string;
  readonly status: Status;
  readonly partitions: readonly Partition[];
}

export interface WalkOptions {
  /** Whether to enter every folder, and not only those named `key=value`. */
  readonly isRecursive: boolean;
  /** Whether a folder that a Spark stream wrote is read by its log. */
  readonly followsStreamLog: boolean;
  /** The table's own folder, if the `key=value` folders between it and a match are columns too. */
  readonly basePath: string | undefined;
}

/** Spark keeps its own files, and unfinished ones, under these names. */
export function isHidden(name: string): boolean {
  return name.startsWith(".") || (name.startsWith("_") && !name.includes("=")) || name.endsWith("._COPYING_");
}

/** Finds the files at the paths that one name or glob matched. */
export class FolderWalk {
  /** Those that were met and not entered. */
  readonly skippedFolders: string[] = [];
  readonly #disk: Disk;
  readonly #options: WalkOptions;
  readonly #listings = new Map<string, string[]>();
  /** Files that a write has yet to add to their table, or to delete. */
  readonly #pending = new Set<string>();

  constructor(disk: Disk, options: WalkOptions) {
    this.#disk = disk;
    this.#options = options;
  }

  async filesAt(match: string): Promise<FoundFile[]> {
    await this.#lookAbove(match);
    const disk = this.#disk;
    const isFolder = (await disk.status(match))?.isFolder;
    const hasLog =
      isFolder && this.#options.followsStreamLog && (await disk.status(disk.paths.join(match, STREAM_LOG)));
    // The log is read first, since a stream that is running adds a file before it lists it.
    const logged = hasLog ? await loggedFiles(disk, match) : undefined;

    const files: FoundFile[] = [];
    await this.#visit(match, this.#partitionsDownTo(isFolder ? match : disk.paths.dirname(match)), files);
    if (!logged) return files;
    const paths = files.map(({ path }) => path);
    const committed = committedFiles(disk, match, paths, logged);
    return files.filter(({ path }) => committed.has(path));
  }

  async #visit(path: string, partitions: readonly Partition[], files: FoundFile[], isMatch = true): Promise<void> {
    const { basename, join } = this.#disk.paths;
    const status = this.#pending.has(path) ? undefined : await this.#disk.status(path);
    if (!status) return;
    if (!status.isFolder) {
      files.push({ path, status, partitions });
      return;
    }
    const isEntered = isMatch || this.#options.isRecursive;
    const partition = isEntered ? undefined : partitionOf(basename(path));
    if (!isEntered && !partition) {
      this.skippedFolders.push(path);
      return;
    }
    const inner = partition ? [...partitions, partition] : partitions;
    const names = (await this.#list(path)).filter((name) => !isHidden(name));
    for (const name of names.sort()) await this.#visit(join(path, name), inner, files, false);
  }

  async #list(folder: string): Promise<string[]> {
    const known = this.#listings.get(folder);
    if (known) return known;
    const names = (await this.#disk.names(folder)) ?? [];
    this.#listings.set(folder, names);
    for (const file of await hiddenFiles(this.#disk, folder, names)) this.#pending.add(file);
    return names;
  }

  /** A match may be one partition or one part file of a table, whose pending files are listed in the table's folder. */
  async #lookAbove(match: string): Promise<void> {
    const { basename, dirname } = this.#disk.paths;
    const isInTable = (path: string): boolean => /^part-|=/.test(basename(path));
    for (let path = match; isInTable(path); path = dirname(path)) {
      // A folder that may be entered but not listed still gives up its files.
      await this.#list(dirname(path)).catch(() => undefined);
    }
  }

  #partitionsDownTo(folder: string): Partition[] {
    const { basePath } = this.#options;
    if (basePath === undefined) return [];
    const { basename, dirname } = this.#disk.paths;
    const partitions: Partition[] = [];
    for (let path = folder; path !== basePath; path = dirname(path)) {
      if (path === dirname(path)) {
        throw invalidArgument(`The option basePath is ${basePath}, which does not hold ${folder}.`);
      }
      const partition = partitionOf(basename(path));
      if (partition) partitions.unshift(partition);
    }
    return partitions;
  }
}
