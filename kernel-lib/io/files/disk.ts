import { readdir, readFile, stat } from "node:fs/promises";
import paths from "node:path";
import { pathToFileURL } from "node:url";

export interface Status {
  readonly isFolder: boolean;
  readonly size: number;
  readonly modified: Date;
}

/** Where a file is, and how to speak of it. */
export interface Whereabouts {
  /** Where its bytes are on this machine, or its URL until it has been fetched. */
  readonly path: string;
  /** How to speak of it: its path, or the URL that it came from. */
  readonly name: string;
  readonly url: string;
  /** Copies it to this machine, if it is elsewhere, and gives the copy's path. */
  fetch?(): Promise<string>;
}

/** What a listing needs of a file system. */
export interface Disk {
  readonly paths: Pick<typeof paths, "join" | "dirname" | "basename">;
  /** `undefined` if nothing is there. A file may go between a listing and this look. */
  status(path: string): Promise<Status | undefined>;
  /** What a folder holds, or `undefined` if it is not one. */
  names(folder: string): Promise<string[] | undefined>;
  /** A small file's content, or `undefined` if it is gone. */
  readText(path: string): Promise<string | undefined>;
  describe(path: string, status: Status): Whereabouts;
}

export const unlessAbsent = (error: NodeJS.ErrnoException): Promise<never> | undefined =>
  ["ENOENT", "ENOTDIR"].includes(error.code ?? "") ? undefined : Promise.reject(error);

export const localDisk: Disk = {
  paths,
  async status(path) {
    const found = await stat(path).catch(unlessAbsent);
    return found?.isFile() || found?.isDirectory()
      ? { isFolder: found.isDirectory(), size: found.size, modified: found.mtime }
      : undefined;
  },
  names: (folder) => readdir(folder).catch(unlessAbsent),
  readText: (path) => readFile(path, "utf8").catch(unlessAbsent),
  describe: (path) => ({ path, name: path, url: pathToFileURL(path).href }),
};
