import { cp, readdir } from "node:fs/promises";
import { dirname, join, resolve, sep } from "node:path";
import type { Notebook } from "../notebook/notebook.js";
/** Copies the files and folders beside the master that `notebook` names in a string, such as its data. */
export async function copyLabFiles(
  master: string,
  notebook: Notebook,
  target: string,
  skipped: readonly string[] = [],
): Promise<void> {
  const sources = notebook.cells.map((cell) => cell.source).join("\n");
  const isNamed = (name: string): boolean =>
    new RegExp(`["'\`(](\\./)?${name.replace(/\W/g, "\\$&")}["'\`/)]`).test(sources);
  const avoided = [target, ...skipped].map((path) => resolve(path) + sep);
  for (const name of await readdir(dirname(master))) {
    const path = resolve(dirname(master), name);
    if (
      !isNamed(name) ||
      name.endsWith(".ipynb") ||
      name === "node_modules" ||
      avoided.some((it) => it.startsWith(path + sep))
    )
      continue;
    await cp(path, join(target, name), { recursive: true, dereference: true });
  }
}
