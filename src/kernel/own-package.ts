import { readFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

interface Manifest {
  name: string;
  version: string;
  dependencies: Record<string, string>;
  exports: Record<string, string | Record<"types" | "default", string>>;
}

/** The folder of the copy of kindlab that this kernel belongs to. */
export const PACKAGE_ROOT = fileURLToPath(new URL("../../../", import.meta.url));

export const manifest: Manifest = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));

/** The file behind "kindlab" or one of its subpaths, in this kernel's own copy. */
export function ownEntry(specifier: string, condition: "types" | "default" = "default"): string | undefined {
  if (specifier !== manifest.name && !specifier.startsWith(`${manifest.name}/`)) return undefined;
  const entry = manifest.exports[`.${specifier.slice(manifest.name.length)}`];
  return entry && join(PACKAGE_ROOT, typeof entry === "string" ? entry : entry[condition]);
}

const BUILT = join(PACKAGE_ROOT, "dist") + sep;

/** Whether a file is one that the user may edit while the kernel runs, as installed packages are not. */
export function isUserFile(path: string): boolean {
  return !/[\\/]node_modules[\\/]/.test(path) && !resolve(path).startsWith(BUILT);
}

const LIBRARY = join(BUILT, "kernel-lib", sep).replaceAll("\\", "/");

/** Whether a path, written with slashes as TypeScript writes it, is that of a file of the library. */
export function isLibraryFile(path: string): boolean {
  return path.startsWith(LIBRARY);
}
