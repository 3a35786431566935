import { host } from "../kernel-lib/host/index.js";
import { exists } from "../kernel-lib/io/files/existing-path.js";
import { cacheFolder } from "../kernel-lib/runtime/cache-folder.js";
import type { DataSet } from "./catalogue.js";

/** Where `kindlab data fetch` puts the data sets. */
export const downloadFolder = (): string => cacheFolder("data");

/** The folders in which real data is looked for, in order. */
export function dataFolders(given: string | undefined = host.process.variable("KINDLAB_DATA")): string[] {
  return given ? [host.paths.resolve(given), downloadFolder()] : [downloadFolder()];
}

/** The folder of a data set's real files, if one of `folders` has them all. */
export function locate({ name, files }: DataSet, folders: readonly string[] = dataFolders()): string | undefined {
  return folders
    .map((folder) => host.paths.join(folder, name))
    .find((folder) => files.every((file) => exists(host.paths.join(folder, file.name))));
}
