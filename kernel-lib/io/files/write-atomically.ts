import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { fileError } from "./file-error.js";

/** Writes a file, making its folders. A write that fails or is killed leaves what was there before. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  let draft: string | undefined;
  try {
    const existing = existsSync(path) ? statSync(path) : undefined;
    // A rename would replace a device or a pipe, such as /dev/stdout, instead of writing to it.
    if (existing && !existing.isFile()) {
      writeFileSync(path, content);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    mkdirSync(host.paths.dirname(target), { recursive: true });
    draft = host.paths.join(host.paths.dirname(target), `.kindlab-${host.bytes.randomUuid()}.tmp`);
    writeFileSync(draft, content, { mode: existing?.mode });
    renameSync(draft, target);
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    const explained = fileError(error, "write", path);
    const detail =
      explained instanceof KindlabError
        ? explained.detail
        : `Cannot write ${path}: ${(error as Error).message.split(",")[0]}.`;
    throw new KindlabError("CANNOT_WRITE_FILE", detail);
  }
}
