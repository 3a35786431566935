import fs from "node:fs";
import { pipeline } from "node:stream/promises";
import type { FileStatus, Files, OpenFile } from "../files.js";

export const nodeFiles: Files = {
  status(path) {
    const found = unlessAbsent(() => fs.statSync(path, { throwIfNoEntry: false }));
    return found && { kind: kindOf(found), size: found.size, modified: found.mtime, mode: found.mode };
  },
  list: (folder) => unlessAbsent(() => fs.readdirSync(folder)),
  read: (path) => fs.readFileSync(path),
  readText: (path) => fs.readFileSync(path, "utf8"),
  async *readChunks(path, { start, chunkBytes } = {}) {
    yield* fs.createReadStream(path, { start, highWaterMark: chunkBytes });
  },
  write: (path, content, options) => fs.writeFileSync(path, content, options),
  writeChunks: (path, content) => pipeline(content, fs.createWriteStream(path)),
  open,
  makeFolder: (path) => void fs.mkdirSync(path, { recursive: true }),
  makePrivateFolder: (prefix) => fs.mkdtempSync(prefix),
  move: (from, to) => fs.renameSync(from, to),
  remove: (path) => fs.rmSync(path, { recursive: true, force: true }),
  realPath: (path) => fs.realpathSync(path),
};

function unlessAbsent<Found>(look: () => Found): Found | undefined {
  try {
    return look();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw error;
  }
}

function kindOf(found: fs.Stats): FileStatus["kind"] {
  if (found.isFile()) return "file";
  return found.isDirectory() ? "folder" : "other";
}

function open(path: string, purpose: "read" | "write"): OpenFile {
  const descriptor = fs.openSync(path, purpose === "read" ? "r" : "w");
  return {
    read(position, length) {
      const bytes = Buffer.alloc(length);
      let filled = 0;
      while (filled < length) {
        const count = fs.readSync(descriptor, bytes, filled, length - filled, position + filled);
        if (count === 0) break;
        filled += count;
      }
      return bytes.subarray(0, filled);
    },
    write(position, bytes) {
      let written = 0;
      while (written < bytes.length) {
        written += fs.writeSync(descriptor, bytes, written, bytes.length - written, position + written);
      }
    },
    close: () => fs.closeSync(descriptor),
  };
}
