import { KindlabError } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";

// The file `lock` holds the id of the process that is using a checkpoint, and is stale once that process has gone.
// To read it and then replace it takes two steps, so a process does that only while it holds the guard: a folder with one
// empty file, named after its holder. Both ways to get the guard are a single rename, which only one process can win.

const LOCK = "lock";
const GUARD = "lock.guard";
/** A process id, and then random text, so that no two holders ever have the same name. */
const GUARD_HOLDER = /^\d+-/;
/** An attempt is lost only when the guard changes hands during it, so this many failures are a fault of the disk. */
const MAX_ATTEMPTS = 100;

/** The real paths of the checkpoints that this process is using. */
const lockedHere = new Set<string>();

/** Takes a checkpoint's folder for one stream, until the returned function is called. It fails if another has it. */
export function lockCheckpoint(folder: string): () => void {
  const lock = host.paths.join(folder, LOCK);
  const realFolder = host.files.realPath(folder);
  if (lockedHere.has(realFolder)) throw inUse(folder, host.process.id, lock);

  withGuard(folder, () => {
    const holder = holderOf(lock);
    if (isAnotherLiveProcess(holder)) throw inUse(folder, holder, lock);
    host.files.write(`${lock}.partial`, String(host.process.id));
    host.files.move(`${lock}.partial`, lock);
  });
  lockedHere.add(realFolder);

  return () => {
    lockedHere.delete(realFolder);
    host.files.remove(lock);
  };
}

function withGuard(folder: string, work: () => void): void {
  const name = `${host.process.id}-${host.bytes.randomUuid()}`;
  const guard = host.paths.join(folder, GUARD);
  const candidate = `${guard}-${name}`;
  try {
    host.files.makeFolder(candidate);
    host.files.write(host.paths.join(candidate, name), "");
    takeGuard(folder, candidate, name);
    try {
      work();
    } finally {
      // Removing it where it is would take two steps, between which another process could move in.
      host.files.remove(candidate);
      host.files.move(guard, candidate);
    }
  } finally {
    host.files.remove(candidate);
  }
}

function takeGuard(folder: string, candidate: string, name: string): void {
  const guard = host.paths.join(folder, GUARD);
  for (let attempt = 1; ; attempt++) {
    const holder = host.files.list(guard)?.find((entry) => GUARD_HOLDER.test(entry));
    const holderId = Number.parseInt(holder ?? "", 10);
    if (isAnotherLiveProcess(holderId)) throw inUse(folder, holderId, guard);
    try {
      // The first fails if a guard has appeared since, and the second if another process has replaced the dead holder.
      if (holder === undefined) host.files.move(candidate, guard);
      else host.files.move(host.paths.join(guard, holder), host.paths.join(guard, name));
      return;
    } catch (error) {
      if (attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

/** The process id in a lock, or NaN if there is none. */
function holderOf(lock: string): number {
  try {
    return Number(host.files.readText(lock));
  } catch (error) {
    if ((error as { code?: string }).code === "ENOENT") return Number.NaN;
    throw error;
  }
}

/** A lock with this process's own id is from an earlier one that had it too, as happens in a container. */
function isAnotherLiveProcess(id: number): boolean {
  return id > 0 && id !== host.process.id && host.process.isRunning(id);
}

function inUse(folder: string, holder: number, path: string): KindlabError {
  return new KindlabError(
    "CONCURRENT_QUERY",
    `Another stream, in process ${holder}, is using the checkpoint at ${folder}. Stop it first, or if it is gone, delete ${path}.`,
  );
}
