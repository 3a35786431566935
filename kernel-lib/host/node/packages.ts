import { createRequire } from "node:module";
import { join } from "node:path";
import type { Packages } from "../host.js";

const require = createRequire(import.meta.url);

export const nodePackages: Packages = {
  find(name) {
    for (const base of [join(process.cwd(), "notebook.js"), import.meta.url]) {
      try {
        return createRequire(base).resolve(name);
      } catch {
        // It is not there.
      }
    }
    return undefined;
  },
  resolve: (name) => require.resolve(name),
  load: (nameOrPath) => require(nameOrPath),
};
