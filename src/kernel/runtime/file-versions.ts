import { fileStamp } from "../file-stamp.js";

interface Tracked {
  stamp: string;
  version: number;
  importers: Set<string>;
}

/** Node never loads one URL twice, so an edited file needs a new one, and so does each file that imports it. */
export class FileVersions {
  readonly #files = new Map<string, Tracked>();

  /** The file's version, from 0. */
  track(path: string, importer: string | undefined): number {
    const file = this.#files.get(path) ?? { stamp: fileStamp(path), version: 0, importers: new Set() };
    this.#files.set(path, file);
    if (importer) file.importers.add(importer);
    return file.version;
  }

  /** Gives new versions to the files that have changed on disk. */
  refresh(): void {
    const stale = new Set([...this.#files.keys()].filter((path) => this.#files.get(path)?.stamp !== fileStamp(path)));
    for (const path of stale) {
      const file = this.#files.get(path);
      if (!file) continue;
      file.stamp = fileStamp(path);
      file.version++;
      for (const importer of file.importers) stale.add(importer);
    }
  }
}
