import { unzipSync } from "fflate";
import { KindlabError } from "../kernel-lib/core/errors/kindlab-error.js";
import { host } from "../kernel-lib/host/index.js";
import { download, withoutSecrets } from "../kernel-lib/io/files/download.js";
import { keepBackup } from "../kernel-lib/io/files/keep-backup.js";
import { writeAtomically } from "../kernel-lib/io/files/write-atomically.js";
import { notify } from "../kernel-lib/runtime/display/notice.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import type { DataSet } from "./catalogue.js";

const GITHUB_FILES = "https://raw.githubusercontent.com";

const checksumOf = (bytes: Uint8Array): string => host.bytes.hash("sha256").update(bytes).hex();

/** `undefined` if the file cannot be read. */
function checksumAt(path: string): string | undefined {
  try {
    return checksumOf(host.files.read(path));
  } catch {
    return undefined;
  }
}

export function sourceUrl({ source }: DataSet, mirror: string = GITHUB_FILES): string {
  return [mirror.replace(/\/+$/, ""), source.repository, source.commit, source.path].join("/");
}

/** Whether `folder` has each of the data set's files, byte for byte. */
export async function isIntact({ files }: DataSet, folder: string): Promise<boolean> {
  return files.every(({ name, sha256 }) => checksumAt(host.paths.join(folder, name)) === sha256);
}

/** Downloads a data set into `folder`. Nothing is written there until every file has passed its checksum. */
export async function fetchDataSet(set: DataSet, folder: string, mirror?: string): Promise<void> {
  const url = sourceUrl(set, mirror);
  const draft = scratchPath(set.name);
  await download(url, draft);
  const bytes = host.files.read(draft);
  host.files.removeFile(draft);

  const contents = set.source.path.endsWith(".zip") ? unpack(set, bytes) : new Map([[set.files[0].name, bytes]]);
  const checked = set.files.map(({ name, sha256 }) => {
    const content = contents.get(name);
    if (content && checksumOf(content) === sha256) return { name, content, sha256 };
    throw new KindlabError(
      "CHECKSUM_MISMATCH",
      `${name} from ${withoutSecrets(url)} does not have the expected checksum, so nothing was saved.\nTry again. If it keeps failing, a proxy may be changing the file.`,
    );
  });
  for (const { name, content, sha256 } of checked) {
    const path = host.paths.join(folder, name);
    const existing = checksumAt(path);
    if (existing && existing !== sha256) {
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
        files.some((file) => file.name === host.paths.posix.basename(name) && file.bytes === originalSize),
    });
    return new Map(Object.entries(entries).map(([name, content]) => [host.paths.posix.basename(name), content]));
  } catch {
    return new Map();
  }
}
