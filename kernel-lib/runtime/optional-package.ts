import { createRequire } from "node:module";
import { join } from "node:path";

/** Where a package that the user may have installed is: beside their work, or else beside kindlab. */
export function findPackage(name: string): string | undefined {
  for (const base of [join(process.cwd(), "notebook.js"), import.meta.url]) {
    try {
      return createRequire(base).resolve(name);
    } catch {
      // It is not there.
    }
  }
  return undefined;
}

export const requirePackage: (nameOrPath: string) => unknown = createRequire(import.meta.url);
