import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { scratchPath } from "../../runtime/scratch.js";
import type { Disk } from "../files/disk.js";
import { isFolder } from "../files/existing-path.js";
import { fileError } from "../files/file-error.js";
import { inTurn } from "../files/in-turn.js";
import { mergeFiles } from "../files/merge-files.js";
import { checkExisting, fileOverFolder, isMerging, type WriteMode } from "../files/save-mode.js";
import { hdfsStore } from "./hdfs-store.js";
import { hdfsLocation } from "./location.js";
import { replaceOnHdfs, restoreOnHdfs, stageTree } from "./transfer.js";
import { type HdfsStatus, WebHdfs } from "./web-hdfs.js";

const HOME_FOLDER = /^\/(user(\/[^/]+)?)?$/;

/** HDFS as a disk to list, and the path on it. It remembers what it has seen, so it serves one listing. */
export async function hdfsDisk(url: string): Promise<{ disk: Disk; path: string }> {
  const location = hdfsLocation(url);
  const hdfs = new WebHdfs(location);
  const seen = new Map<string, HdfsStatus | undefined>([[location.path, await restoreOnHdfs(hdfs, location.path)]]);
  const status = async (path: string): Promise<HdfsStatus | undefined> =>
    seen.has(path) ? seen.get(path) : hdfs.status(path);
  const disk: Disk = {
    paths: host.paths.posix,
    status,
    readText: hdfsStore(hdfs).readText,
    async names(folder) {
      if (!(await status(folder))?.isFolder) return undefined;
      const entries = await hdfs.list(folder);
      for (const entry of entries) seen.set(host.paths.posix.join(folder, entry.name), entry);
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
  mode: WriteMode,
  create: (staged: string) => Promise<void>,
): Promise<void> {
  const location = hdfsLocation(url);
  if (!mayWrite(url, mode, await restoreOnHdfs(new WebHdfs(location), location.path))) return;
  const staged = scratchPath("upload");
  try {
    await create(staged).catch((error) => Promise.reject(fileError(error, "write", staged)));
    await uploadTree(staged, url, mode);
  } finally {
    host.files.remove(staged);
  }
}

/** Copies a file or a folder of this machine to HDFS, all or nothing. */
export async function uploadTree(source: string, url: string, mode: WriteMode): Promise<void> {
  const location = hdfsLocation(url);
  const { endpoint, path } = location;
  const hdfs = new WebHdfs(location);
  const moveIn = async (staged: string): Promise<void> => {
    const existing = await hdfs.status(path);
    if (!mayWrite(url, mode, existing)) return;
    if (!existing) return hdfs.rename(staged, path);
    if (isMerging(mode)) return mergeFiles(hdfsStore(hdfs), staged, path, { replacesPartitions: mode !== "append" });
    if (existing.isFolder && !isFolder(source)) throw fileOverFolder(url);
    return replaceOnHdfs(hdfs, staged, path);
  };
  await stageTree(hdfs, source, path, (staged) => inTurn(endpoint + path, () => moveIn(staged)));
}

function mayWrite(url: string, mode: WriteMode, existing: HdfsStatus | undefined): boolean {
  if (existing && mode === "ignore") return false;
  if (existing) checkExisting(url, mode, existing);
  if (mode === "overwrite" && HOME_FOLDER.test(hdfsLocation(url).path)) {
    throw invalidArgument(`Overwriting ${url} would delete a home folder. Name a new folder inside it.`);
  }
  return true;
}
