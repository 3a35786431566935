import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** A folder for what kindlab can fetch or make again: under KINDLAB_CACHE, or the system's usual place. */
export function cacheFolder(name: string): string {
  const { KINDLAB_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (KINDLAB_CACHE) return resolve(KINDLAB_CACHE, name);
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "kindlab", name);
  const usual = process.platform === "darwin" ? join(homedir(), "Library", "Caches") : join(homedir(), ".cache");
  return join(XDG_CACHE_HOME || usual, "kindlab", name);
}
