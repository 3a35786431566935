import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { KindlabError } from "../kernel-lib/core/errors/kindlab-error.js";
import { didYouMean } from "../kernel-lib/core/errors/nearest-names.js";
import { notify } from "../kernel-lib/runtime/display/notice.js";
import { scratchPath } from "../kernel-lib/runtime/scratch.js";
import { CATALOGUE, type DataSet } from "./catalogue.js";
import { dataFolders, locate } from "./locate.js";

const standIns = new Map<DataSet, string>();

/**
 * The path of a data set's folder, or of one of its files. It looks in `--data` or KINDLAB_DATA, then among what
 * `kindlab data fetch` downloaded. Failing both, it makes a stand-in, and says so. It never uses the network.
 *
 * @example
 * const stores = await spark.read.csv(await dataset("walmart/stores data-set.csv"), { header: true });
 */
export async function dataset(name: string): Promise<string> {
  const [folder, ...rest] = String(name).split(/[\\/]/).filter(Boolean);
  const set = CATALOGUE.find((it) => it.name === folder);
  const whole = set && rest.length === 0 ? locate(set) : undefined;
  const isOwn = folder !== undefined && (!set || rest.length > 0);
  const real =
    whole ??
    (isOwn
      ? dataFolders()
          .map((root) => join(root, folder, ...rest))
          .find(existsSync)
      : undefined);
  if (real) return real;

  if (!set || (rest.length > 0 && !set.files.some((file) => file.name === rest.join("/")))) {
    const known = CATALOGUE.flatMap((it) => [it.name, ...it.files.map((file) => `${it.name}/${file.name}`)]);
    throw new KindlabError(
      "PATH_NOT_FOUND",
      `There is no data set "${name}".${didYouMean(String(name), known)}\nRun \`kindlab data list\` to see them. For a file of your own, give its path to spark.read.`,
    );
  }
  const made = standIns.get(set) ?? (await writeStandIn(set));
  notify({
    level: "warning",
    message:
      `This uses a made-up stand-in for the "${set.name}" data, so its figures say nothing about the real world. ` +
      `For the real data, run \`kindlab data fetch ${set.name}\`, or name its folder with --data or KINDLAB_DATA.`,
  });
  return join(made, ...rest);
}

async function writeStandIn(set: DataSet): Promise<string> {
  const { make } = await set.standIn();
  const folder = scratchPath(`${set.name}-stand-in`);
  mkdirSync(folder);
  for (const [name, content] of Object.entries(make())) writeFileSync(join(folder, name), content);
  standIns.set(set, folder);
  return folder;
}
