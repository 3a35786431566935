import { readFileSync, statSync } from "node:fs";
import { cp, readdir } from "node:fs/promises";
import { basename, dirname, join, resolve, sep } from "node:path";
import { keepBackup } from "../../kernel-lib/io/files/keep-backup.js";
import type { Notebook } from "../notebook/notebook.js";
import { withRegions } from "./nbgrader.js";

const textOf = ({ cells }: Notebook): string => cells.map((cell) => cell.source).join("\n");

/** Whether a string in the text has this name as the start of a path, or with `isAnywhere` as any part of one. */
function mentionsFile(text: string, name: string, isAnywhere = false): boolean {
  const start = isAnywhere ? "[\"'`(/]" : "[\"'`(](\\./)?";
  return new RegExp(`${start}${name.replace(/\W/g, "\\$&")}["'\`/)]`).test(text);
}

/** Tells the files that only the master's hidden tests name, such as the expected answers. */
export function secretsOf(master: Notebook): (path: string) => boolean {
  const open = master.cells
    .map((cell) => withRegions(cell, (region, _, lines) => (region === "SOLUTION" ? lines : [])))
    .join("\n");
  return (path) => mentionsFile(textOf(master), basename(path), true) && !mentionsFile(open, basename(path), true);
}

/** Copies the files and folders beside the master that `notebook` names in a string, such as its data. */
export async function copyLabFiles(
  master: string,
  notebook: Notebook,
  target: string,
  { skipped = [], isSecret }: { skipped?: readonly string[]; isSecret?: (path: string) => boolean } = {},
): Promise<void> {
  const sources = textOf(notebook);
  const avoided = [target, ...skipped].map((path) => resolve(path) + sep);
  const filter = (source: string, copy: string): boolean => {
    if (isSecret?.(source)) return false;
    if (isOtherFile(source, copy)) {
      console.error(`${copy} differs from the master's, so it is kept as ${keepBackup(copy)}.`);
    }
    return true;
  };
  for (const name of await readdir(dirname(master))) {
    const path = resolve(dirname(master), name);
    const isAvoided =
      name.endsWith(".ipynb") || name === "node_modules" || avoided.some((it) => it.startsWith(path + sep));
    if (isAvoided || !mentionsFile(sources, name)) continue;
    await cp(path, join(target, name), { recursive: true, dereference: true, filter });
  }
}

function isOtherFile(source: string, copy: string): boolean {
  const existing = statSync(copy, { throwIfNoEntry: false });
  if (!existing?.isFile()) return false;
  return existing.size !== statSync(source).size || !readFileSync(copy).equals(readFileSync(source));
}
