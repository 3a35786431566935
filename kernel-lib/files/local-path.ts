import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { invalidArgument, KindlabError, unsupported } from "../errors/kindlab-error.js";
import { describeValue } from "../values/conform-value.js";

/** The absolute path for a relative one, one under `~`, or a `file:` URL. */
export function localPath(path: string): string {
  if (typeof path !== "string" || path === "") {
    const advice = (path as unknown) instanceof Promise ? " Put `await` before it." : "";
    throw invalidArgument(`A path is needed, not ${describeValue(path)}.${advice}`);
  }
  if (path.startsWith("file:")) return fileURLToPath(path);
  const scheme = /^([a-z][a-z\d+.-]+:\/\/|cluster:)/i.exec(path)?.[1];
  if (scheme)
    throw unsupported(`A ${scheme} path here`, "Use a local file or folder, or run on a cluster with --remote.");
  return /^~[\\/]/.test(path) ? join(homedir(), path.slice(1)) : resolve(path);
}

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
