import { createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { scratchError, scratchPath } from "../../../runtime/scratch.js";

/** Writes a file in the scratch folder, and gives its path. A failure leaves nothing there. */
export async function writeScratchFile(name: string, content: AsyncIterable<string | Uint8Array>): Promise<string> {
  const path = scratchPath(name);
  try {
    await pipeline(content, createWriteStream(path));
    return path;
  } catch (error) {
    await removeScratchFile(path);
    throw scratchError(error);
  }
}

/** The folder goes when the process ends, so a file that cannot be removed now is no fault. */
export async function removeScratchFile(path: string): Promise<void> {
  await rm(path, { force: true }).catch(() => undefined);
}
