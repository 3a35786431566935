import { homedir, tmpdir } from "node:os";
import { basename, dirname, extname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Paths } from "../paths.js";

export const nodePaths: Paths = {
  posix,
  separator: sep,
  join,
  resolve,
  relative,
  dirname,
  basename,
  extname,
  isAbsolute,
  toUrl: (path) => pathToFileURL(path).href,
  fromUrl: fileURLToPath,
  workingFolder: () => process.cwd(),
  homeFolder: homedir,
  temporaryFolder: tmpdir,
  cacheFolder,
};

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (process.platform === "win32" && LOCALAPPDATA) return LOCALAPPDATA;
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  return process.platform === "darwin" ? join(homedir(), "Library", "Caches") : join(homedir(), ".cache");
}
