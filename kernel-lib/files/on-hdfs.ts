import { rm } from "node:fs/promises";
import { posix } from "node:path";
import { invalidArgument, KindlabError } from "../errors/kindlab-error.js";
import { hdfsLocation } from "../hdfs/location.js";
import { restoreOnHdfs, uploadTree } from "../hdfs/transfer.js";
import { type HdfsStatus, WebHdfs } from "../hdfs/web-hdfs.js";
import { scratchPath } from "../runtime/scratch.js";
import type { Disk } from "./disk.js";
import { alreadyExists, type SaveMode } from "./save-mode.js";

/** HDFS as a disk to list, and the path on it. It remembers what it has seen, so it serves one listing. */
export async function hdfsDisk(url: string): Promise<{ disk: Disk; path: string }> {
  const location = hdfsLocation(url);
  const hdfs = new WebHdfs(location);
  const seen = new Map<string, HdfsStatus | undefined>([[location.path, await restoreOnHdfs(hdfs, location.path)]]);
  const status = async (path: string): Promise<HdfsStatus | undefined> =>
    seen.has(path) ? seen.get(path) : hdfs.status(path);
  const disk: Disk = {
    paths: posix,
    status,
    async names(folder) {
      if (!(await status(folder))?.isFolder) return undefined;
      const entries = await hdfs.list(folder);
      for (const entry of entries) seen.set(posix.join(folder, entry.name), entry);
      return entries.map(({ name }) => name);
    },
    describe(path, { size }) {
      const name = location.root + path;
      const fetch = async (): Promise<string> => {
        const copy = scratchPath("download");
        await hdfs.download(path, size, copy);
        return copy;
      };
      return { path: name, name, url: name, fetch };
    },
  };
  return { disk, path: location.path };
}

/** Has `create` make a file or a folder on this machine, and puts it on HDFS. */
export async function writeOnHdfs(
  url: string,
  mode: SaveMode,
  create: (staged: string) => Promise<void>,
): Promise<void> {
  const location = hdfsLocation(url);
  const [hdfs, { path }] = [new WebHdfs(location), location];
  const existing = await restoreOnHdfs(hdfs, path);
  if (existing && mode === "ignore") return;
  if (existing && mode === "error") throw alreadyExists(url);
  if (existing && mode === "append" && !existing.isFolder)
    throw invalidArgument(`Cannot append to ${url}: it is a file, not a folder.`);
  if (mode === "overwrite" && /^\/(user(\/[^/]+)?)?$/.test(path))
    throw new KindlabError(
      "INVALID_ARGUMENT",
      `Overwriting ${url} would delete a home folder. Name a new folder inside it.`,
    );

  const staged = scratchPath("upload");
  try {
    await create(staged);
    await uploadTree(hdfs, staged, path, mode === "append" ? "merge" : mode === "overwrite" ? "replace" : "create");
  } finally {
    await rm(staged, { recursive: true, force: true });
  }
}
