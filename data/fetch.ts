import { createHash } from "node:crypto";
import { readFile, rm } from "node:fs/promises";
import { join, posix } from "node:path";
import { unzipSync } from "fflate";
import { KindlabError } from "../kernel-lib/core/errors/kindlab-error.js";
import { download, withoutSecrets } from "../kernel-lib/io/files/download.js";
import { keepBackup } from "../kernel-lib/io/files/keep-backup.js";
import { writeAtomically } from "../kernel-lib/io/files/write-atomically.js";
import { notify } from "../kernel-lib/runtime/display/notice.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import type { DataSet } from "./catalogue.js";

const GITHUB_FILES = "https://raw.githubusercontent.com";

const checksumOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

export function sourceUrl({ source }: DataSet, mirror: string = GITHUB_FILES): string {
  return [mirror.replace(/\/+$/, ""), source.repository, source.commit, source.path].join("/");
}

/** Whether `folder` has each of the data set's files, byte for byte. */
export async function isIntact({ files }: DataSet, folder: string): Promise<boolean> {
  const checks = files.map(({ name, sha256 }) =>
    readFile(join(folder, name)).then(
      (bytes) => checksumOf(bytes) === sha256,
      () => false,
    ),
  );
  return (await Promise.all(checks)).every(Boolean);
}

/** Downloads a data set into `folder`. Nothing is written there until every file has passed its checksum. */
export async function fetchDataSet(set: DataSet, folder: string, mirror?: string): Promise<void> {
  const url = sourceUrl(set, mirror);
  const draft = scratchPath(set.name);
  await download(url, draft);
  const bytes = await readFile(draft);
  await rm(draft);

  const contents = set.source.path.endsWith(".zip") ? unpack(set, bytes) : new Map([[set.files[0].name, bytes]]);
  const checked = set.files.map(({ name, sha256 }) => {
    const content = contents.get(name);
    if (content && checksumOf(content) === sha256) return { name, content };
    throw new KindlabError(
      "CHECKSUM_MISMATCH",
      `${name} from ${withoutSecrets(url)} does not have the expected checksum, so nothing was saved.\nTry again. If it keeps failing, a proxy may be changing the file.`,
    );
  });
  for (const { name, content } of checked) {
    const path = join(folder, name);
    const existing = await readFile(path).catch(() => undefined);
    if (existing && !existing.equals(content)) {
      notify({ level: "warning", message: `${path} had been changed, so it is kept as ${keepBackup(path)}.` });
    }
    writeAtomically(path, content);
  }
}

/** The wanted files of an archive. Only those of the right name and size are unpacked, and a broken archive has none. */
function unpack({ files }: DataSet, archive: Uint8Array): Map<string, Uint8Array> {
  try {
    const entries = unzipSync(archive, {
      filter: ({ name, originalSize }) =>
        files.some((file) => file.name === posix.basename(name) && file.bytes === originalSize),
    });
    return new Map(Object.entries(entries).map(([name, content]) => [posix.basename(name), content]));
  } catch {
    return new Map();
  }
}
