import { KindlabError } from "../errors/kindlab-error.js";

const REASONS: Record<string, string> = {
  EACCES: "you lack the permission",
  EPERM: "you lack the permission",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  ENOTDIR: "a file is in the way of a folder",
  EEXIST: "a file is in the way of a folder",
  ENOENT: "it is gone",
  EBUSY: "another program has it open",
  Z_DATA_ERROR: "its gzip data is damaged",
  Z_BUF_ERROR: "its gzip data is cut short",
};

/** What the user should see for an error from the file system. Any other error is returned as it is. */
export function fileError(error: unknown, action: "read" | "write", path: string): unknown {
  const reason = REASONS[(error as NodeJS.ErrnoException | undefined)?.code ?? ""];
  if (!reason) return error;
  return new KindlabError(
    action === "read" ? "FAILED_READ_FILE.NO_HINT" : "TASK_WRITE_FAILED",
    `Cannot ${action} ${path}: ${reason}.`,
  );
}
