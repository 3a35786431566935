import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";

export type SaveMode = "error" | "overwrite" | "append" | "ignore";

/** `overwritePartitions` is Spark's dynamic overwrite: it replaces only the partitions that the new rows have. */
export type WriteMode = SaveMode | "overwritePartitions";

/** Whether the new files join those that are there. */
export const isMerging = (mode: WriteMode): boolean => mode === "append" || mode === "overwritePartitions";

export function alreadyExists(path: string): KindlabError {
  return new KindlabError(
    "PATH_ALREADY_EXISTS",
    `${path} already exists.\nChoose another path, or overwrite it with .mode("overwrite").`,
  );
}

/** Refuses a write that its mode does not allow on what is already at `path`. */
export function checkExisting(path: string, mode: WriteMode, existing: { isFolder: boolean }): void {
  if (mode === "error") throw alreadyExists(path);
  if (isMerging(mode) && !existing.isFolder) {
    const action = mode === "append" ? "append" : "add partitions";
    throw invalidArgument(`Cannot ${action} to ${path}: it is a file, not a folder.`);
  }
}

/** One file in place of a whole folder is a slip, such as leaving out the file's name. */
export function fileOverFolder(path: string): KindlabError {
  return invalidArgument(
    `${path} is a folder, and writing one file in its place would delete all that it holds.\nName a file inside it, or delete it first.`,
  );
}
