import { KindlabError } from "../../core/errors/kindlab-error.js";
import { notifyOnce } from "../../runtime/display/notice.js";
import type { Disk } from "./disk.js";

/** The folder in which Spark's file sink lists the files of each batch that it has committed. */
export const STREAM_LOG = "_spark_metadata";

const COMPACT = ".compact";

/**
 * Those of a folder's files that Spark's stream committed. A batch that failed leaves its files too, and is then written
 * again, so reading them all would repeat rows.
 */
export function committedFiles(
  disk: Disk,
  folder: string,
  paths: readonly string[],
  logged: ReadonlySet<string>,
): ReadonlySet<string> {
  const name = disk.describe(folder, { isFolder: true, size: 0, modified: new Date() }).name;

  // The log holds whole URLs, and the folder may have moved since, so a file is known by the end of its path.
  const byEnding = new Map(paths.map((path) => [path.slice(folder.length).replaceAll("\\", "/"), path]));
  const committed = new Set<string>();
  for (const url of logged) {
    const path = endingsOf(url)
      .map((ending) => byEnding.get(ending))
      .find(Boolean);
    if (!path) throw missingFile(name, url);
    committed.add(path);
  }
  const others = paths.filter((path) => !committed.has(path));
  if (others.length > 0) {
    const count = others.length === 1 ? "1 file is" : `${others.length} files are`;
    notifyOnce({
      level: "hint",
      message: `${name} is a Spark stream's output, so only the files in its ${STREAM_LOG} log are read, as in Spark. ${count} left out, such as ${disk.paths.basename(others[0])}. To read every file, give a glob.`,
    });
  }
  return committed;
}

/** The URL of each file that a folder's log lists. */
export async function loggedFiles(disk: Disk, folder: string): Promise<Set<string>> {
  const log = disk.paths.join(folder, STREAM_LOG);
  const names = ((await disk.names(log)) ?? []).filter((name) => /^\d+(\.compact)?$/.test(name));
  const batches = names.sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
  // A compact file repeats all the batches before it, which Spark later deletes.
  const lastCompact = batches.findLastIndex((name) => name.endsWith(COMPACT));
  const needed = batches.slice(Math.max(0, lastCompact));
  const first = needed[0]?.endsWith(COMPACT) ? Number.parseInt(needed[0], 10) : 0;

  const urls = new Set<string>();
  for (const [i, name] of needed.entries()) {
    if (Number.parseInt(name, 10) !== first + i) throw damagedLog(log, `batch ${first + i} is missing`);
    const [version, ...lines] = ((await disk.readText(disk.paths.join(log, name))) ?? "").trim().split(/\r?\n/);
    if (version !== "v1") throw damagedLog(log, `${name} does not start with v1`);
    for (const line of lines) {
      const { path, action } = entryOf(line, log, name);
      if (action === "delete") urls.delete(path);
      else urls.add(path);
    }
  }
  return urls;
}

function entryOf(line: string, log: string, batch: string): { path: string; action?: string } {
  try {
    const { path, action } = JSON.parse(line);
    return { path: decodeURIComponent(path), action };
  } catch {
    throw damagedLog(log, `${batch} is damaged`);
  }
}

/** "/a/b/c", "/b/c" and "/c". */
function endingsOf(url: string): string[] {
  return [...url.matchAll(/\//g)].map(({ index }) => url.slice(index));
}

function damagedLog(log: string, reason: string): KindlabError {
  return new KindlabError(
    "BATCH_METADATA_NOT_FOUND",
    `The stream's log at ${log} cannot be read: ${reason}.\nTo read every file in the folder, even those of failed batches, give a glob.`,
  );
}

function missingFile(folder: string, url: string): KindlabError {
  return new KindlabError(
    "FAILED_READ_FILE.FILE_NOT_EXIST",
    `The ${STREAM_LOG} log of ${folder} lists ${url.split("/").at(-1)}, which is not there.\nPut it back, or give a glob to read the files that are left.`,
  );
}
