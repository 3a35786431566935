import { readFile, rm, writeFile } from "node:fs/promises";
import { posix } from "node:path";
import { host } from "../../host/index.js";
import { scratchPath } from "../../runtime/scratch.js";
import type { Store } from "../files/store.js";
import type { WebHdfs } from "./web-hdfs.js";

/** HDFS as a place to move a table's files into. */
export function hdfsStore(hdfs: WebHdfs): Store {
  return {
    paths: posix,
    async entries(folder) {
      return (await hdfs.status(folder))?.isFolder ? hdfs.list(folder) : [];
    },
    async readText(path) {
      const status = await hdfs.status(path);
      if (!status) return undefined;
      return withScratchFile(async (copy) => {
        await hdfs.download(path, status.size, copy);
        return readFile(copy, "utf8");
      });
    },
    async writeText(path, text) {
      const draft = posix.join(posix.dirname(path), `.kindlab-${host.bytes.randomUuid()}.tmp`);
      await withScratchFile(async (copy) => {
        await writeFile(copy, text);
        await hdfs.upload(copy, draft);
      });
      await hdfs.rename(draft, path, true);
    },
    makeFolder: (path) => hdfs.makeFolder(path),
    moveFile: (from, to) => hdfs.rename(from, to, true),
    async removeFile(path) {
      await hdfs.remove(path, false);
    },
    async removeIfEmpty(folder) {
      await hdfs.remove(folder, false).catch(() => undefined);
    },
  };
}

async function withScratchFile<Result>(work: (path: string) => Promise<Result>): Promise<Result> {
  const path = scratchPath("text");
  try {
    return await work(path);
  } finally {
    await rm(path, { force: true });
  }
}
