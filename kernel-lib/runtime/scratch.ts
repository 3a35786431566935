import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

let folder: string | undefined;
let lastPath = 0;

/** An unused path in a private folder, which is removed when the process exits. */
export function scratchPath(name: string): string {
  if (!folder) {
    const made = mkdtempSync(join(tmpdir(), "kindlab-"));
    process.once("exit", () => rmSync(made, { recursive: true, force: true }));
    folder = made;
  }
  return join(folder, `${++lastPath}-${name}`);
}
