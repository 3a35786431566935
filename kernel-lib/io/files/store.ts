import { host } from "../../host/index.js";
import { type Disk, localDisk } from "./disk.js";
import { isFolder } from "./existing-path.js";
import { draftBeside } from "./write-atomically.js";

/** What moving files into a table needs of a file system. */
export interface Store extends Pick<Disk, "paths" | "readText"> {
  /** What a folder holds, which is nothing if it is absent. */
  entries(folder: string): Promise<readonly { name: string; isFolder: boolean }[]>;
  /** The file changes in one step, or not at all. */
  writeText(path: string, text: string): Promise<void>;
  makeFolder(path: string): Promise<void>;
  moveFile(from: string, to: string): Promise<void>;
  /** A file that is absent is no fault. */
  removeFile(path: string): Promise<void>;
  removeIfEmpty(folder: string): Promise<void>;
}

export const localStore: Store = {
  paths: host.paths,
  readText: localDisk.readText,
  async entries(folder) {
    const names = host.files.list(folder) ?? [];
    return names.map((name) => ({ name, isFolder: isFolder(host.paths.join(folder, name)) }));
  },
  async writeText(path, text) {
    const draft = draftBeside(path);
    try {
      host.files.write(draft, text);
      host.files.move(draft, path);
    } finally {
      host.files.removeFile(draft);
    }
  },
  makeFolder: async (path) => host.files.makeFolder(path),
  moveFile: async (from, to) => host.files.move(from, to),
  removeFile: async (path) => host.files.removeFile(path),
  async removeIfEmpty(folder) {
    try {
      host.files.removeEmptyFolder(folder);
    } catch {
      // It holds something, or is gone.
    }
  },
};

/** The files at any depth in a folder, as paths from it with `/` between their parts. */
export async function filesUnder(store: Store, folder: string): Promise<string[]> {
  const files: string[][] = [];
  for (const { name, isFolder } of await store.entries(folder)) {
    if (isFolder) {
      const inner = await filesUnder(store, store.paths.join(folder, name));
      files.push(inner.map((file) => `${name}/${file}`));
    } else {
      files.push([name]);
    }
  }
  return files.flat();
}

/** Moves each file under one folder to the same place under another. */
export async function moveFiles(store: Store, from: string, to: string): Promise<void> {
  const { dirname, join } = store.paths;
  for (const file of await filesUnder(store, from)) {
    await store.makeFolder(dirname(join(to, file)));
    await store.moveFile(join(from, file), join(to, file));
  }
}
