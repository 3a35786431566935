import { KindlabError } from "../errors/kindlab-error.js";

export type SaveMode = "error" | "overwrite" | "append" | "ignore";

export function alreadyExists(path: string): KindlabError {
  return new KindlabError(
    "PATH_ALREADY_EXISTS",
    `${path} already exists.\nChoose another path, or overwrite it with .mode("overwrite").`,
  );
}
