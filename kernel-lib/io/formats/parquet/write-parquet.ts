import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import { schemaOf } from "../../../core/plan/attribute.js";
import type { StructType } from "../../../core/plan/data-type.js";
import type { Plan } from "../../../core/plan/plan.js";
import type { FileFailure } from "../../../host/files.js";
import type { FileSession } from "../../build-plan.js";
import type { Options } from "../../options.js";
import { checkDistinctNames, structsIn } from "./check-names.js";

/** How the system words each POSIX code. The engine passes on only the words. */
const DISK_ERRORS = {
  ENOSPC: "No space left on device",
  EDQUOT: "quota exceeded",
  EFBIG: "File too large",
  EROFS: "Read-only file system",
  EACCES: "Permission denied",
  EPERM: "Operation not permitted",
  ENOENT: "No such file or directory",
};

export function compressionOf(options: Options): string {
  if (options.text("compression")?.toLowerCase() === "lzo") {
    throw unsupported("LZO compression", 'Give { compression: "snappy" }.');
  }
  const name = options.choice("compression", [
    "snappy",
    "gzip",
    "zstd",
    "brotli",
    "lz4",
    "lz4_raw",
    "none",
    "uncompressed",
  ]);
  return name === "none" ? "uncompressed" : name;
}

/** Writes one file. If the disk refuses it, the error has the `code` and `path` that the host's own would. */
export async function writeParquet(session: FileSession, plan: Plan, path: string, compression: string): Promise<void> {
  checkStructs(schemaOf(plan.output));
  try {
    await session.engine.writeParquet(plan, path, compression);
  } catch (error) {
    throw diskError(error, path) ?? error;
  }
}

function checkStructs(schema: StructType): void {
  checkDistinctNames(schema, "the table");
  for (const { names } of structsIn(schema)) {
    if (names.length === 0) {
      throw new KindlabError(
        "EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE",
        "Parquet cannot hold a struct with no fields. Drop it.",
      );
    }
    if (names.some((name) => name === "" || name.includes("\0"))) {
      throw unsupported("Writing Parquet with a name that is empty or holds U+0000", "Rename that column or field.");
    }
  }
}

function diskError(error: unknown, path: string): FileFailure | undefined {
  const { engineMessage = "" } = error as { engineMessage?: string };
  if (!engineMessage.includes("IO Error") || !engineMessage.includes(path)) return undefined;
  const known = Object.entries(DISK_ERRORS).find(([, words]) => engineMessage.includes(words));
  if (!known) return undefined;
  const [code, words] = known;
  return Object.assign(new Error(`${code}: ${words}, write '${path}'`), { code, path, syscall: "write" });
}
