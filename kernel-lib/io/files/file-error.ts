import { DISK_FAULTS, type DiskFault, diskFaultOf } from "../../core/errors/disk-faults.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { FileFailure } from "../../host/files.js";
import { host } from "../../host/index.js";
import { isScratchPath, scratchError } from "../../runtime/scratch.js";
import { nearestExisting } from "./existing-path.js";

const NO_ROOM = ["ENOSPC", "EDQUOT", "EROFS"];

/** What the user should see for an error from the file system. Any other error is returned as it is. */
export function fileError(error: unknown, action: "read" | "write", path: string): unknown {
  const fault = diskFaultOf(error);
  if (!fault) return error;
  const { code = "", path: failed = path } = error as Partial<FileFailure>;
  if (action === "read") {
    // A read needs room only for its scratch files.
    if (NO_ROOM.includes(code)) return scratchError(error);
    return new KindlabError("FAILED_READ_FILE.NO_HINT", `Cannot read ${path}: ${fault.reason}.`);
  }
  if (isScratchPath(failed)) return scratchError(error);
  const { reason, wayOut } = (code === "ENOENT" && whyNotMade(path)) || fault;
  return new KindlabError("TASK_WRITE_FAILED", `Cannot write ${path}: ${reason}.\n${wayOut}`);
}

/** Node reports a folder that it could not make on a read-only disk as one that is missing. */
function whyNotMade(path: string): DiskFault | undefined {
  try {
    host.files.checkWritable(nearestExisting(path));
    return DISK_FAULTS.ENOENT;
  } catch (error) {
    return diskFaultOf(error);
  }
}
