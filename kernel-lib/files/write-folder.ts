import { randomUUID } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { mkdir, readdir, readFile, realpath, rename, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join, relative, sep } from "node:path";
import { invalidArgument } from "../errors/kindlab-error.js";
import { isHdfsPath } from "../hdfs/location.js";
import { isRunning } from "../runtime/is-running.js";
import { fileError } from "./file-error.js";
import { localPath } from "./local-path.js";
import { alreadyExists, type SaveMode } from "./save-mode.js";

// Everything is written beside its place, under a hidden name, and only then moved in. The moves take an instant, and
// each leaves a mark by which a reader sees the old state if the process died in between.

const PENDING = "_kindlab-pending-";
const previousOf = (path: string): string => join(dirname(path), `.${basename(path)}.kindlab-previous`);
const stagingPrefix = (path: string): string => `.${basename(path)}.kindlab-writing-`;

/** Puts back what an overwrite had moved aside when its process died. */
export async function restoreInterrupted(path: string): Promise<void> {
  if (!existsSync(path) && existsSync(previousOf(path))) await rename(previousOf(path), path).catch(() => undefined);
}

/** The files in a folder that belong to an append which has not finished. `names` is the folder's listing. */
export async function unfinishedFiles(folder: string, names: readonly string[]): Promise<string[]> {
  const lists = names
    .filter((name) => name.startsWith(PENDING))
    .map((name) => readFile(join(folder, name), "utf8").catch(() => ""));
  return (await Promise.all(lists))
    .flatMap((list) => list.split("\n").filter(Boolean))
    .map((file) => join(folder, file));
}

/** Makes a folder with `fill`, all or nothing: if it fails or is killed, what was at `path` stays as it was. */
export function writeFolder(path: string, mode: SaveMode, fill: (folder: string) => Promise<void>): Promise<void> {
  return writePath(path, mode, async (staged) => {
    await mkdir(staged);
    await fill(staged);
  });
}

/** As `writeFolder`, where `create` makes a file or a folder at the path that it is given. */
export async function writePath(
  given: string,
  mode: SaveMode,
  create: (staged: string) => Promise<void>,
): Promise<void> {
  if (isHdfsPath(given)) return (await import("./on-hdfs.js")).writeOnHdfs(given, mode, create);
  const path = localPath(given);
  await restoreInterrupted(path);
  if (existsSync(path) && mode === "ignore") return;
  await checkMode(path, mode);

  const staged = join(dirname(path), `${stagingPrefix(path)}${process.pid}-${randomUUID()}`);
  try {
    await mkdir(dirname(path), { recursive: true });
    await removeAbandoned(path);
    await create(staged);
    await checkMode(path, mode);
    if (mode === "append") await append(staged, path);
    else await replace(staged, path);
  } catch (error) {
    throw fileError(error, "write", path);
  } finally {
    await rm(staged, { recursive: true, force: true }).catch(() => undefined);
  }
}

async function checkMode(path: string, mode: SaveMode): Promise<void> {
  if (!existsSync(path)) return;
  if (mode === "error") throw alreadyExists(path);
  if (mode === "append" && !statSync(path).isDirectory())
    throw invalidArgument(`Cannot append to ${path}: it is a file, not a folder.`);
  const real = join(await realpath(path), sep);
  if (mode === "overwrite" && [process.cwd(), homedir()].some((folder) => join(folder, sep).startsWith(real))) {
    throw invalidArgument(`Overwriting ${path} would delete your working or home folder. Name a new folder inside it.`);
  }
}

async function replace(staged: string, path: string): Promise<void> {
  const previous = previousOf(path);
  await rm(previous, { recursive: true, force: true });
  if (existsSync(path)) await rename(path, previous);
  try {
    await rename(staged, path);
  } catch (error) {
    await restoreInterrupted(path);
    throw error;
  }
  await rm(previous, { recursive: true, force: true });
}

async function append(staged: string, path: string): Promise<void> {
  const files = await filesUnder(staged);
  const pending = join(path, PENDING + randomUUID());
  await mkdir(path, { recursive: true });
  await writeFile(pending, files.map((file) => relative(staged, file)).join("\n"));
  await moveFiles(staged, path);
  await rm(pending);
}

/** Moves each file under one folder to the same place under another. */
export async function moveFiles(from: string, to: string): Promise<void> {
  for (const file of await filesUnder(from)) {
    const target = join(to, relative(from, file));
    await mkdir(dirname(target), { recursive: true });
    await rename(file, target);
  }
}

async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

/** Removes what writes to this path left behind when their process was killed. */
async function removeAbandoned(path: string): Promise<void> {
  const prefix = stagingPrefix(path);
  for (const name of await readdir(dirname(path))) {
    if (name.startsWith(prefix) && !isRunning(Number.parseInt(name.slice(prefix.length), 10))) {
      await rm(join(dirname(path), name), { recursive: true, force: true });
    }
  }
}
