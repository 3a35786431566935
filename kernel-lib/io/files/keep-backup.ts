import { constants, copyFileSync, existsSync } from "node:fs";
import { fileError } from "./file-error.js";

/** Copies a file that is about to be replaced to NAME.bak, or NAME.2.bak and so on, and returns the copy's path. */
export function keepBackup(path: string): string {
  let backup = `${path}.bak`;
  for (let number = 2; existsSync(backup); number++) backup = `${path}.${number}.bak`;
  try {
    copyFileSync(path, backup, constants.COPYFILE_EXCL);
  } catch (error) {
    throw fileError(error, "write", backup);
  }
  return backup;
}
