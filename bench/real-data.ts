import { dirname } from "node:path";
import { CATALOGUE } from "../data/catalogue.js";
import { locate } from "../data/locate.js";

function parentFolderOf(dataSet: (typeof CATALOGUE)[number]): string | undefined {
  const folder = locate(dataSet);
  return folder && dirname(folder);
}

/** The folder that holds all five real data sets. A benchmark on stand-ins would say nothing. */
export function realDataFolder(): string {
  const folders = new Set(CATALOGUE.map(parentFolderOf));
  const [folder] = folders;
  if (folder && folders.size === 1) return folder;
  throw new Error("The benchmarks need the real data. Run `kindlab data fetch`, or set KINDLAB_DATA.");
}
