import { host } from "../../host/index.js";
import { exists } from "./existing-path.js";
import { fileError } from "./file-error.js";

/** Copies a file that is about to be replaced to NAME.bak, or NAME.2.bak and so on, and returns the copy's path. */
export function keepBackup(path: string): string {
  let backup = `${path}.bak`;
  for (let number = 2; exists(backup); number++) backup = `${path}.${number}.bak`;
  try {
    host.files.copy(path, backup);
  } catch (error) {
    throw fileError(error, "write", backup);
  }
  return backup;
}
