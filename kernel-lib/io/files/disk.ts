import type { FileFailure } from "../../host/files.js";
import { host } from "../../host/index.js";
import type { PathSyntax } from "../../host/paths.js";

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
  readonly paths: PathSyntax;
  /** `undefined` if nothing is there. A file may go between a listing and this look. */
  status(path: string): Promise<Status | undefined>;
  /** What a folder holds, or `undefined` if it is not one. */
  names(folder: string): Promise<string[] | undefined>;
  /** A small file's content, or `undefined` if it is gone. */
  readText(path: string): Promise<string | undefined>;
  describe(path: string, status: Status): Whereabouts;
}

export const localDisk: Disk = {
  paths: host.paths,
  async status(path) {
    const found = host.files.status(path);
    if (!found || found.kind === "other") return undefined;
    return { isFolder: found.kind === "folder", size: found.size, modified: found.modified };
  },
  names: async (folder) => host.files.list(folder),
  async readText(path) {
    try {
      return host.files.readText(path);
    } catch (error) {
      const { code } = error as FileFailure;
      if (code === "ENOENT" || code === "ENOTDIR") return undefined;
      throw error;
    }
  },
  describe: (path) => ({ path, name: path, url: host.paths.toUrl(path) }),
};
