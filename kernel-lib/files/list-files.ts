import { existsSync, readdirSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { KindlabError } from "../errors/kindlab-error.js";
import { didYouMean } from "../errors/nearest-names.js";
import { scratchPath } from "../runtime/scratch.js";
import { download, isWebAddress, withoutSecrets } from "./download.js";
import { expandGlob, globMatcher } from "./glob.js";
import { fileError, localPath } from "./local-path.js";
import { Options } from "./options.js";
import { type Partition, partitionOf } from "./partition-path.js";
import { restoreInterrupted, unfinishedFiles } from "./write-folder.js";

/** A file to read. */
export interface InputFile {
  /** Where its bytes are on this machine. */
  readonly path: string;
  /** How to speak of it: its path, or the URL that it came from. */
  readonly name: string;
  readonly url: string;
  readonly size: number;
  readonly modified: Date;
  /** The `key=value` folders that it lies in. */
  readonly partitions: readonly Partition[];
}

/** Spark keeps its own files, and unfinished ones, under these names. */
const isHidden = (name: string): boolean => name.startsWith(".") || (name.startsWith("_") && !name.includes("="));

/** The files that paths, folders, globs and URLs stand for, each path's in the order of their names. */
export async function listFiles(
  paths: string | readonly string[],
  options: Options = new Options(),
): Promise<InputFile[]> {
  const files: InputFile[][] = [];
  for (const path of [paths].flat())
    files.push(isWebAddress(path) ? [await fetchFile(path)] : await listLocal(path, options));
  return files.flat();
}

async function fetchFile(address: string): Promise<InputFile> {
  const path = scratchPath("download");
  const size = await download(address, path);
  const url = withoutSecrets(address);
  return { path, name: url, url, size, modified: new Date(), partitions: [] };
}

async function listLocal(given: string, options: Options): Promise<InputFile[]> {
  const path = localPath(given);
  await restoreInterrupted(path);
  const isExact = existsSync(path);
  const matches = isExact ? [path] : (await expandGlob(path)).filter((it) => existsSync(it) && !isHidden(basename(it)));
  if (matches.length === 0) throw notFound(given, path);

  const isRecursive = options.flag("recursiveFileLookup");
  const filter = globMatcher(options.text("pathGlobFilter") ?? "*");
  const files: InputFile[] = [];
  const visit = async (at: string, partitions: readonly Partition[], isWanted: boolean): Promise<void> => {
    // A file may go between the listing and this look, as in a folder that is being watched.
    const status = await stat(at).catch((error) => (error.code === "ENOENT" ? undefined : Promise.reject(error)));
    if (status?.isFile() && filter.test(basename(at))) {
      files.push({
        path: at,
        name: at,
        url: pathToFileURL(at).href,
        size: status.size,
        modified: status.mtime,
        partitions,
      });
    }
    if (!status?.isDirectory()) return;
    const partition = isWanted || isRecursive ? undefined : partitionOf(basename(at));
    if (!isWanted && !isRecursive && !partition) return;
    const names = await readdir(at);
    if (isWanted) for (const unfinished of await unfinishedFiles(at, names)) hidden.add(unfinished);
    for (const name of names.filter((it) => !isHidden(it)).sort()) {
      await visit(join(at, name), partition ? [...partitions, partition] : partitions, false);
    }
  };
  const hidden = new Set<string>();
  try {
    for (const match of matches) await visit(match, [], true);
  } catch (error) {
    throw fileError(error, "read", path);
  }
  return files.filter((file) => !hidden.has(file.path));
}

function notFound(given: string, path: string): KindlabError {
  let missing = path;
  while (!existsSync(dirname(missing)) && dirname(missing) !== missing) missing = dirname(missing);
  let advice = "";
  try {
    advice = didYouMean(basename(missing), readdirSync(dirname(missing)));
  } catch {
    // With no folder to look in, there is no name to offer.
  }
  const where = isAbsolute(given) ? "" : `\nA relative path starts from ${process.cwd()}.`;
  return new KindlabError("PATH_NOT_FOUND", `There is no file at ${given}.${advice}${where}`);
}
