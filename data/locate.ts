import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { cacheFolder } from "../kernel-lib/runtime/cache-folder.js";
import type { DataSet } from "./catalogue.js";

/** Where `kindlab data fetch` puts the data sets. */
export const downloadFolder = (): string => cacheFolder("data");

/** The folders in which real data is looked for, in order. */
export function dataFolders(given: string | undefined = process.env.KINDLAB_DATA): string[] {
  return [...(given ? [resolve(given)] : []), downloadFolder()];
}

/** The folder of a data set's real files, if one of `folders` has them all. */
export function locate({ name, files }: DataSet, folders: readonly string[] = dataFolders()): string | undefined {
  return folders
    .map((folder) => join(folder, name))
    .find((folder) => files.every((file) => existsSync(join(folder, file.name))));
}
