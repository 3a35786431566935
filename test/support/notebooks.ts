import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export function code(source: string, ...tags: string[]): object {
  return { cell_type: "code", source, metadata: { tags }, outputs: [], execution_count: null };
}

export function text(source: string, attachments?: object): object {
  return { cell_type: "markdown", source, metadata: {}, attachments };
}

/** The text of an .ipynb file, in a version from before cells had ids. */
export function ipynb(cells: object[], metadata: object = {}): string {
  return JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 2 });
}

/** A folder with these files, which is removed when the test ends. Its name has a space, as many users' have. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "kindlab test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
