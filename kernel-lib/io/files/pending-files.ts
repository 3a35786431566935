import { host } from "../../host/index.js";
import type { Disk } from "./disk.js";
import type { Store } from "./store.js";

// Files cannot be moved into a table all at once. So a marker in its folder lists the files that are there and are not
// part of the table, one path a line. Readers pass over them, and if their writer dies, the next write deletes them.

const PREFIX = "_kindlab-pending-";
/** Another machine's process cannot be asked, and an id may be used again, so a marker is also judged by its age. */
const ABANDONED_AFTER_MS = 3_600_000;

const heldHere = new Set<string>();
const thisMachine = (): string => encodeURIComponent(host.process.machineName());

/** A marker, from when it is first written until its files are gone or have joined the table. */
export class PendingFiles {
  readonly #store: Store;
  readonly #table: string;
  readonly #name = PREFIX + [host.process.id, thisMachine(), Date.now(), host.bytes.randomUuid()].join("@");

  constructor(store: Store, table: string) {
    this.#store = store;
    this.#table = table;
  }

  /** Hides these files, and in the same step shows those that it hid before. */
  async hide(files: readonly string[]): Promise<void> {
    heldHere.add(this.#name);
    await this.#store.writeText(this.#store.paths.join(this.#table, this.#name), files.join("\n"));
  }

  /** Deletes the files that it hides, and then itself. */
  async discard(): Promise<void> {
    try {
      await discardListed(this.#store, this.#table, this.#name);
    } finally {
      heldHere.delete(this.#name);
    }
  }
}

/** The files under a folder that are not part of its table. `names` is the folder's listing. */
export async function hiddenFiles(disk: Disk, folder: string, names: readonly string[]): Promise<string[]> {
  const lists: string[][] = [];
  for (const name of names.filter((it) => it.startsWith(PREFIX))) lists.push(await listedIn(disk, folder, name));
  return lists.flat().map((file) => disk.paths.join(folder, file));
}

/** Deletes what writes that were killed left in a table, so that other programs read the same rows as kindlab. */
export async function discardAbandoned(store: Store, table: string): Promise<void> {
  for (const { name } of await store.entries(table)) {
    if (name.startsWith(PREFIX) && isAbandoned(name)) await discardListed(store, table, name);
  }
}

function isAbandoned(marker: string): boolean {
  if (heldHere.has(marker)) return false;
  const [pid, machine, started] = marker.slice(PREFIX.length).split("@");
  // Version 0.1 did not say whose a marker was.
  if (started === undefined || Date.now() - Number(started) > ABANDONED_AFTER_MS) return true;
  return machine === thisMachine() && (Number(pid) === host.process.id || !host.process.isRunning(Number(pid)));
}

/** A marker may come with a downloaded table, so a path that leads out of the table is passed over. */
async function listedIn(disk: Pick<Disk, "paths" | "readText">, table: string, marker: string): Promise<string[]> {
  const text = (await disk.readText(disk.paths.join(table, marker))) ?? "";
  return text.split("\n").filter((file) => file !== "" && !file.split(/[\\/]/).includes(".."));
}

async function discardListed(store: Store, table: string, marker: string): Promise<void> {
  const { dirname, join } = store.paths;
  const folders = new Set<string>();
  for (const file of await listedIn(store, table, marker)) {
    await store.removeFile(join(table, file));
    for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) folders.add(folder);
  }
  const innermostFirst = [...folders].sort((a, b) => b.length - a.length);
  for (const folder of innermostFirst) await store.removeIfEmpty(join(table, folder));
  await store.removeFile(join(table, marker));
}
