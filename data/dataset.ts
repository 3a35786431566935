import { KindlabError } from "../kernel-lib/core/errors/kindlab-error.js";
import { didYouMean } from "../kernel-lib/core/errors/nearest-names.js";
import { host } from "../kernel-lib/host/index.js";
import { exists } from "../kernel-lib/io/files/existing-path.js";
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
  const real = set && rest.length === 0 ? locate(set) : findInDataFolders(folder, rest);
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
  return host.paths.join(made, ...rest);
}

/** A single file, or a folder of the user's own. */
function findInDataFolders(folder: string | undefined, rest: readonly string[]): string | undefined {
  if (folder === undefined) return undefined;
  return dataFolders()
    .map((root) => host.paths.join(root, folder, ...rest))
    .find(exists);
}

async function writeStandIn(set: DataSet): Promise<string> {
  const { make } = await set.standIn();
  const folder = scratchPath(`${set.name}-stand-in`);
  host.files.makeFolder(folder);
  for (const [name, content] of Object.entries(make())) host.files.write(host.paths.join(folder, name), content);
  standIns.set(set, folder);
  return folder;
}
