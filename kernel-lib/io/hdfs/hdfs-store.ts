import { host } from "../../host/index.js";
import { scratchPath } from "../../runtime/scratch.js";
import type { Store } from "../files/store.js";
import { draftBeside } from "../files/write-atomically.js";
import type { WebHdfs } from "./web-hdfs.js";

/** HDFS as a place to move a table's files into. */
export function hdfsStore(hdfs: WebHdfs): Store {
  return {
    paths: host.paths.posix,
    async entries(folder) {
      return (await hdfs.status(folder))?.isFolder ? hdfs.list(folder) : [];
    },
    async readText(path) {
      const status = await hdfs.status(path);
      if (!status) return undefined;
      try {
        return await withScratchFile(async (copy) => {
          await hdfs.download(path, status.size, copy);
          return host.files.readText(copy);
        });
      } catch (error) {
        // A writer may remove its marker meanwhile, and a DataNode shows that only by cutting the connection.
        if (await hdfs.status(path)) throw error;
        return undefined;
      }
    },
    async writeText(path, text) {
      const draft = draftBeside(path, host.paths.posix);
      await withScratchFile(async (copy) => {
        host.files.write(copy, text);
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
    host.files.removeFile(path);
  }
}
