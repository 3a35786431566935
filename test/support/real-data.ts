import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { CATALOGUE } from "#dist/data/catalogue.js";
import { skipOutsideCi } from "./skip.ts";

/** Read at once, since tests change the variable. */
const folder = process.env.KINDLAB_DATA && resolve(process.env.KINDLAB_DATA);

const WAY_OUT = "Run `node dist/src/cli/main.js data fetch --data DIR`, and set KINDLAB_DATA to DIR.";

/** The folder of the real data sets. They may not be passed on, so without them a test is skipped, or in CI fails. */
export function realData(context): string {
  if (!folder) return skipOutsideCi(context, `This test needs the real data. ${WAY_OUT}`);
  const paths = CATALOGUE.flatMap(({ name, files }) => files.map((file) => join(name, file.name)));
  const missing = paths.filter((path) => !existsSync(join(folder, path)));
  if (missing.length > 0) throw new Error(`KINDLAB_DATA is ${folder}, which lacks ${missing.join(", ")}. ${WAY_OUT}`);
  return folder;
}
