import { host } from "../../host/index.js";
import type { PathSyntax } from "../../host/paths.js";

/** False too for a path that cannot be looked at. Whatever is then tried there fails, and says why. */
export function exists(path: string): boolean {
  try {
    return host.files.status(path) !== undefined;
  } catch {
    return false;
  }
}

export function isFolder(path: string): boolean {
  return host.files.status(path)?.kind === "folder";
}

/** An absolute path, then its folder, and so on up to the root. */
export function pathsUpFrom(path: string, { dirname }: PathSyntax = host.paths): string[] {
  const paths = [path];
  for (let inner = path; dirname(inner) !== inner; inner = dirname(inner)) paths.push(dirname(inner));
  return paths;
}

/** The absolute path of what is at `path`, or else of the nearest thing above it. */
export function nearestExisting(path: string): string {
  const paths = pathsUpFrom(host.paths.resolve(path));
  return paths.find(exists) ?? paths[paths.length - 1];
}
