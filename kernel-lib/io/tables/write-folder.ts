import { existsSync, statSync } from "node:fs";
import { mkdir, readdir, realpath, rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join, sep } from "node:path";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { fileError } from "../files/file-error.js";
import { inTurn } from "../files/in-turn.js";
import { localPath } from "../files/local-path.js";
import { mergeFiles } from "../files/merge-files.js";
import { checkExisting, fileOverFolder, isMerging, type WriteMode } from "../files/save-mode.js";
import { localStore } from "../files/store.js";
import { isHdfsPath } from "../hdfs/location.js";

// Everything is written beside its place, under a hidden name, and only then moved in. The moves take an instant, and
// each leaves a mark by which a reader sees the old state if the process died in between.

const previousOf = (path: string): string => join(dirname(path), `.${basename(path)}.kindlab-previous`);
const stagingPrefix = (path: string): string => `.${basename(path)}.kindlab-writing-`;
const newStagingPath = (path: string): string =>
  join(dirname(path), `${stagingPrefix(path)}${process.pid}-${host.bytes.randomUuid()}`);
const removeQuietly = (path: string): Promise<void> =>
  rm(path, { recursive: true, force: true }).catch(() => undefined);

/** Puts back what an overwrite had moved aside when its process died. One that is under way here ends first. */
export function restoreInterrupted(path: string): Promise<void> {
  return inTurn(path, () => restorePrevious(path));
}

/** Makes a folder with `fill`, all or nothing: if it fails or is killed, what was at `path` stays as it was. */
export function writeFolder(path: string, mode: WriteMode, fill: (folder: string) => Promise<void>): Promise<void> {
  return writePath(path, mode, async (staged) => {
    await mkdir(staged);
    await fill(staged);
  });
}

/** As `writeFolder`, where `create` makes a file or a folder at the path that it is given. */
export async function writePath(
  given: string,
  mode: WriteMode,
  create: (staged: string) => Promise<void>,
): Promise<void> {
  if (isHdfsPath(given)) return (await import("../hdfs/on-hdfs.js")).writeOnHdfs(given, mode, create);
  const named = localPath(given);
  await restoreInterrupted(named);
  // Files can only be moved within one disk, and a link may lead to another.
  const path = isMerging(mode) && existsSync(named) ? await realpath(named) : named;
  if (!(await mayWrite(path, mode))) return;

  const staged = newStagingPath(path);
  try {
    await mkdir(dirname(path), { recursive: true });
    await removeAbandoned(path);
    await create(staged);
    await inTurn(path, () => moveIn(staged, path, mode));
  } catch (error) {
    throw fileError(error, "write", path);
  } finally {
    await removeQuietly(staged);
  }
}

async function mayWrite(path: string, mode: WriteMode): Promise<boolean> {
  if (!existsSync(path)) return true;
  if (mode === "ignore") return false;
  checkExisting(path, mode, { isFolder: statSync(path).isDirectory() });
  if (mode === "overwrite" && (await holdsOwnFolder(path))) {
    throw invalidArgument(`Overwriting ${path} would delete your working or home folder. Name a new folder inside it.`);
  }
  return true;
}

async function holdsOwnFolder(path: string): Promise<boolean> {
  const real = join(await realpath(path), sep);
  const own = await Promise.all([process.cwd(), homedir()].map((folder) => realpath(folder).catch(() => folder)));
  return own.some((folder) => join(folder, sep).startsWith(real));
}

async function moveIn(staged: string, path: string, mode: WriteMode): Promise<void> {
  // Another write may have ended since this one began.
  if (!(await mayWrite(path, mode))) return;
  if (!existsSync(path)) return replace(staged, path);
  if (isMerging(mode)) return mergeFiles(localStore, staged, path, { replacesPartitions: mode !== "append" });
  if (statSync(path).isDirectory() && !statSync(staged).isDirectory()) throw fileOverFolder(path);
  return replace(staged, path);
}

async function replace(staged: string, path: string): Promise<void> {
  const previous = previousOf(path);
  await discardPrevious(path);
  if (existsSync(path)) await rename(path, previous);
  try {
    await rename(staged, path);
  } catch (error) {
    await restorePrevious(path);
    throw error;
  }
  await discardPrevious(path);
}

async function restorePrevious(path: string): Promise<void> {
  if (!existsSync(path) && existsSync(previousOf(path))) await rename(previousOf(path), path).catch(() => undefined);
}

/** It is renamed first, so that a table that is half deleted can never be put back as a whole one. */
async function discardPrevious(path: string): Promise<void> {
  if (!existsSync(previousOf(path))) return;
  const discarded = newStagingPath(path);
  await rename(previousOf(path), discarded);
  await removeQuietly(discarded);
}

/** Removes what writes to this path left behind when their process was killed. */
async function removeAbandoned(path: string): Promise<void> {
  const prefix = stagingPrefix(path);
  for (const name of await readdir(dirname(path))) {
    if (name.startsWith(prefix) && !host.process.isRunning(Number.parseInt(name.slice(prefix.length), 10))) {
      await removeQuietly(join(dirname(path), name));
    }
  }
}
