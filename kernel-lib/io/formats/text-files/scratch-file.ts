import { host } from "../../../host/index.js";
import { scratchError, scratchPath } from "../../../runtime/scratch.js";

/** Writes a file in the scratch folder, and gives its path. A failure leaves nothing there. */
export async function writeScratchFile(name: string, content: AsyncIterable<string | Uint8Array>): Promise<string> {
  const path = scratchPath(name);
  try {
    await host.files.writeChunks(path, content);
    return path;
  } catch (error) {
    removeScratchFile(path);
    throw scratchError(error);
  }
}

export function removeScratchFile(path: string): void {
  try {
    host.files.removeFile(path);
  } catch {
    // The whole folder goes when the process ends.
  }
}
