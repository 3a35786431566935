import { isAbsolute } from "node:path";
import { noteInputs } from "../display/provenance.js";
import { KindlabError } from "../errors/kindlab-error.js";
import { didYouMean } from "../errors/nearest-names.js";
import { isHdfsPath } from "../hdfs/location.js";
import { scratchPath } from "../runtime/scratch.js";
import { type Disk, localDisk, type Whereabouts } from "./disk.js";
import { download, isWebAddress, withoutSecrets } from "./download.js";
import { fileError } from "./file-error.js";
import { expandGlob, globMatcher } from "./glob.js";
import { localPath } from "./local-path.js";
import { Options } from "./options.js";
import { type Partition, partitionOf } from "./partition-path.js";
import { restoreInterrupted, unfinishedFiles } from "./write-folder.js";

/** A file to read. */
export interface InputFile extends Whereabouts {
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
  for (const given of [paths].flat()) {
    if (isWebAddress(given)) {
      files.push([await fetchFile(given)]);
    } else if (isHdfsPath(given)) {
      const { disk, path } = await (await import("./on-hdfs.js")).hdfsDisk(given);
      files.push(await listOn(disk, path, given, options));
    } else {
      const path = localPath(given);
      await restoreInterrupted(path);
      files.push(
        await listOn(localDisk, path, given, options).catch((error) => Promise.reject(fileError(error, "read", path))),
      );
    }
  }
  return files.flat();
}

/** The file with its bytes on this machine. */
export async function fetched(file: InputFile): Promise<InputFile> {
  return file.fetch ? { ...file, path: await file.fetch(), fetch: undefined } : file;
}

async function fetchFile(address: string): Promise<InputFile> {
  const path = scratchPath("download");
  const size = await download(address, path);
  const url = withoutSecrets(address);
  return { path, name: url, url, size, modified: new Date(), partitions: [] };
}

async function listOn(disk: Disk, path: string, given: string, options: Options): Promise<InputFile[]> {
  const { basename, join } = disk.paths;
  const matches = (await disk.status(path))
    ? [path]
    : (await expandGlob(disk, path)).filter((it) => !isHidden(basename(it)));
  if (matches.length === 0) throw await notFound(disk, given, path);

  const isRecursive = options.flag("recursiveFileLookup");
  const filter = globMatcher(options.text("pathGlobFilter") ?? "*");
  const [files, unfinished] = [[] as InputFile[], new Set<string>()];
  const visit = async (at: string, partitions: readonly Partition[], isWanted: boolean): Promise<void> => {
    const status = await disk.status(at);
    if (status && !status.isFolder && filter.test(basename(at)) && !unfinished.has(at))
      files.push({ ...disk.describe(at, status), size: status.size, modified: status.modified, partitions });
    if (!status?.isFolder) return;
    const partition = isWanted || isRecursive ? undefined : partitionOf(basename(at));
    if (!isWanted && !isRecursive && !partition) return;
    const names = (await disk.names(at)) ?? [];
    if (isWanted && disk === localDisk) for (const file of await unfinishedFiles(at, names)) unfinished.add(file);
    for (const name of names.filter((it) => !isHidden(it)).sort()) {
      await visit(join(at, name), partition ? [...partitions, partition] : partitions, false);
    }
  };
  for (const match of matches) await visit(match, [], true);
  return files;
}

async function notFound(disk: Disk, given: string, path: string): Promise<KindlabError> {
  const { basename, dirname } = disk.paths;
  let missing = path;
  while (dirname(missing) !== missing && !(await disk.status(dirname(missing)))) missing = dirname(missing);
  const advice = didYouMean(basename(missing), (await disk.names(dirname(missing)).catch(() => [])) ?? []);
  const where = isAbsolute(given) || disk !== localDisk ? "" : `\nA relative path starts from ${process.cwd()}.`;
  return new KindlabError("PATH_NOT_FOUND", `There is no file at ${given}.${advice}${where}`);
}

/** The files on this machine, once the run's record has their checksums. */
export async function noted(files: readonly InputFile[]): Promise<InputFile[]> {
  const here: InputFile[] = [];
  for (const file of files) here.push(await fetched(file));
  await noteInputs(here);
  return here;
}
