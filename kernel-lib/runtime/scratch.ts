import { mkdtempSync, rmSync } from "node:fs";
import { readdir, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { diskFaultOf } from "../core/errors/disk-faults.js";
import { KindlabError } from "../core/errors/kindlab-error.js";
import { isRunning } from "./is-running.js";

const PREFIX = "kindlab-scratch-";
/** Containers may share the folder and not their process ids, so a dead id alone does not prove it abandoned. */
const ABANDONED_AFTER = 24 * 3_600_000;

let folder: string | undefined;
let lastPath = 0;

/** An unused path in a private folder, which is removed when the process exits. */
export function scratchPath(name: string): string {
  if (!folder) {
    const made = makeFolder();
    process.once("exit", () => rmSync(made, { recursive: true, force: true }));
    folder = made;
    // Tidying is a courtesy, and other users' folders cannot be removed.
    removeAbandoned().catch(() => undefined);
  }
  return join(folder, `${++lastPath}-${name}`);
}

export function isScratchPath(path: string): boolean {
  return folder !== undefined && path.startsWith(folder);
}

/** What the user should see when the disk refuses a scratch file. Any other error is returned as it is. */
export function scratchError(error: unknown): unknown {
  const fault = diskFaultOf(error);
  if (!fault) return error;
  const variable = process.platform === "win32" ? "TEMP" : "TMPDIR";
  return new KindlabError(
    "CANNOT_WRITE_SCRATCH_FILES",
    `Cannot write scratch files in the temporary folder ${tmpdir()}: ${fault.reason}.\nSet ${variable} to a folder with room that you can write in, and start again.`,
  );
}

function makeFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`));
  } catch (error) {
    throw scratchError(error);
  }
}

/** A kernel that is killed leaves its folder behind. */
async function removeAbandoned(): Promise<void> {
  const names = (await readdir(tmpdir())).filter((name) => name.startsWith(PREFIX));
  const orphans = names.filter((name) => !isRunning(Number.parseInt(name.slice(PREFIX.length), 10)));
  await Promise.allSettled(
    orphans.map(async (name) => {
      const path = join(tmpdir(), name);
      if (Date.now() - (await stat(path)).mtimeMs > ABANDONED_AFTER) await rm(path, { recursive: true });
    }),
  );
}
