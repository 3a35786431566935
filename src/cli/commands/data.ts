import { join, resolve } from "node:path";
import { CATALOGUE, type DataSet } from "../../../data/catalogue.js";
import { fetchDataSet, isIntact, sourceUrl } from "../../../data/fetch.js";
import { dataFolders, downloadFolder, locate } from "../../../data/locate.js";
import { didYouMean } from "../../../kernel-lib/core/errors/nearest-names.js";
import { errorText } from "../../../kernel-lib/runtime/error-text.js";
import { defineCommand } from "../command.js";
import { UsageError } from "../usage-error.js";

export const command = defineCommand({
  usage: "data list|fetch [NAME…] [options]",
  description: "Lists the real data sets of the five reports, or downloads them: all, unless some are named.",
  flags: {
    data: { value: "DIR", help: "The folder to look in, or to download into. Default: kindlab's cache." },
    mirror: { value: "URL", help: "A server that has the files under the same paths as GitHub." },
  },
  examples: ["kindlab data list", "kindlab data fetch walmart superstore"],

  async run([action, ...names], { data, mirror }) {
    if (action !== "list" && action !== "fetch") {
      throw new UsageError("Say what to do: `kindlab data list` or `kindlab data fetch`.");
    }
    const sets = names.length ? names.map(named) : CATALOGUE;
    if (action === "list") {
      console.log(sets.map((set) => describe(set, dataFolders(data))).join("\n\n"));
      return 0;
    }
    let failures = 0;
    for (const set of sets) {
      const folder = join(resolve(data ?? downloadFolder()), set.name);
      try {
        const isThere = await isIntact(set, folder);
        if (!isThere) await fetchDataSet(set, folder, mirror);
        console.log(`${set.name}: ${isThere ? "already in" : "saved in"} ${folder} (licence: ${set.licence})`);
      } catch (error) {
        console.error(`kindlab: ${errorText(error)}`);
        failures++;
      }
    }
    return failures > 0 ? 1 : 0;
  },
});

function named(name: string): DataSet {
  const set = CATALOGUE.find((it) => it.name === name);
  if (set) return set;
  const names = CATALOGUE.map((it) => it.name);
  throw new UsageError(
    `There is no data set "${name}".${didYouMean(name, names)}\nThe data sets are: ${names.join(", ")}.`,
  );
}

function describe(set: DataSet, folders: readonly string[]): string {
  const megabytes = set.files.reduce((sum, file) => sum + file.bytes, 0) / 1e6;
  return [
    `${set.name}: ${set.title} (${megabytes.toFixed(1)} MB)`,
    `  Files    ${set.files.map((file) => file.name).join(", ")}`,
    `  By       ${set.publisher}`,
    `  Licence  ${set.licence}`,
    `  Source   ${sourceUrl(set)}`,
    `  Here     ${locate(set, folders) ?? "no, so notebooks use a stand-in"}`,
  ].join("\n");
}
