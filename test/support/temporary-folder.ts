import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A new folder that goes when the test ends. Its name has what trips careless code: a space, a quote and brackets. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "kindlab's [test] "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
