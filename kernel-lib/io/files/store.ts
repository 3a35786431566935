import { mkdir, readdir, rename, rm, rmdir, writeFile } from "node:fs/promises";
import paths from "node:path";
import { host } from "../../host/index.js";
import { type Disk, localDisk, unlessAbsent } from "./disk.js";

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
  paths,
  readText: localDisk.readText,
  async entries(folder) {
    const entries = (await readdir(folder, { withFileTypes: true }).catch(unlessAbsent)) ?? [];
    const found = [];
    for (const entry of entries) {
      const linked = entry.isSymbolicLink() ? await localDisk.status(paths.join(folder, entry.name)) : undefined;
      found.push({ name: entry.name, isFolder: linked?.isFolder ?? entry.isDirectory() });
    }
    return found;
  },
  async writeText(path, text) {
    const draft = paths.join(paths.dirname(path), `.kindlab-${host.bytes.randomUuid()}.tmp`);
    try {
      await writeFile(draft, text);
      await rename(draft, path);
    } finally {
      await rm(draft, { force: true });
    }
  },
  async makeFolder(path) {
    await mkdir(path, { recursive: true });
  },
  moveFile: rename,
  removeFile: (path) => rm(path, { force: true }),
  removeIfEmpty: (folder) => rmdir(folder).catch(() => undefined),
};

/** The files at any depth in a folder, as paths from it with `/` between their parts. */
export async function filesUnder(store: Store, folder: string): Promise<string[]> {
  const files: string[][] = [];
  for (const { name, isFolder } of await store.entries(folder)) {
    const inner = isFolder ? await filesUnder(store, store.paths.join(folder, name)) : undefined;
    files.push(inner ? inner.map((file) => `${name}/${file}`) : [name]);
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
