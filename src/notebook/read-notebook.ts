import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { didYouMean } from "../../kernel-lib/core/errors/nearest-names.js";
import type { Notebook } from "./notebook.js";
import { parseNotebook } from "./parse-notebook.js";

/** Well above any real notebook, and below the longest string that Node can hold. */
const MAX_MEGABYTES = 256;

export function readNotebook(path: string): Notebook {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) {
    throw new KindlabError(
      "PATH_NOT_FOUND",
      `There is no notebook at ${path}.${didYouMean(basename(path), neighbours(path))}`,
    );
  }
  if (stats.isDirectory()) {
    throw new KindlabError("INVALID_NOTEBOOK", `${path} is a folder. Name the .ipynb files in it.`);
  }
  if (stats.size > MAX_MEGABYTES * 2 ** 20) {
    throw new KindlabError("INVALID_NOTEBOOK", `${path} is larger than ${MAX_MEGABYTES} MB, the limit for a notebook.`);
  }
  const bytes = readFileSync(path);
  // PowerShell's `>` writes UTF-16. Either decoder drops the byte-order mark.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  return parseNotebook(new TextDecoder(encoding).decode(bytes), path);
}

function neighbours(path: string): string[] {
  try {
    return readdirSync(dirname(path)).filter((name) => name.endsWith(".ipynb"));
  } catch {
    return [];
  }
}
