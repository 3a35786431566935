import { host } from "../../host/index.js";
import { currentFrontEnd } from "./front-end.js";
import { PROVENANCE_MIME } from "./mime.js";

export interface Input {
  readonly name: string;
  /** Missing for what only a cluster has read. */
  readonly sha256?: string;
  readonly bytes?: number;
}

/** Something that a run's results depend on. */
export interface Fact {
  readonly input?: Input;
  readonly seed?: string;
  readonly engine?: string;
}

/** Set by whatever runs a notebook and keeps its record. A person at a notebook pays for no checksum. */
export const PROVENANCE_VARIABLE = "KINDLAB_PROVENANCE";

/** More files than this in one read are recorded together. */
const MAX_LISTED_FILES = 12;
/** As in the folder of a saved ML stage, which is named by its uid. */
const RANDOM_FOLDER_SUFFIX = /_[\da-f]{12}(?=\/)/g;

export function noteProvenance(fact: Fact): void {
  if (host.process.variable(PROVENANCE_VARIABLE) && currentFrontEnd().isNotebook) {
    currentFrontEnd().emit({ [PROVENANCE_MIME]: fact });
  }
}

const isAddress = (name: string): boolean => /^\w{2,}:\/\//.test(name);

/** A name that says nothing of the machine: from the notebook's folder, or else the file's own. */
function portableName(name: string): string {
  if (isAddress(name)) return name;
  const near = host.paths.relative(".", name);
  return near.startsWith("..") || host.paths.isAbsolute(near)
    ? host.paths.basename(name)
    : near.split(host.paths.separator).join("/");
}

/** Records the checksums of files that are on this machine. */
export async function noteInputs(
  read: readonly { path: string; name: string; size: number; modified: Date }[],
): Promise<void> {
  if (!host.process.variable(PROVENANCE_VARIABLE)) return;
  // What this run wrote itself, such as a model that it loads again, is a result and not an input.
  const files = read.filter(
    ({ name, modified }) =>
      isAddress(name) || modified.getTime() < performance.timeOrigin || modified.getTime() > Date.now(),
  );
  const groups = files.length > MAX_LISTED_FILES ? [files] : files.map((file) => [file]);
  for (const group of groups) {
    const hash = host.bytes.hash("sha256");
    for (const { path } of group) {
      for await (const chunk of host.files.readChunks(path, { chunkBytes: 1 << 20 })) hash.update(chunk);
    }
    const first = portableName(group[0].name).replace(RANDOM_FOLDER_SUFFIX, "");
    const name = group.length > 1 ? `${first} and ${group.length - 1} more` : first;
    const bytes = group.reduce((sum, { size }) => sum + size, 0);
    noteProvenance({ input: { name, sha256: hash.hex(), bytes } });
  }
}
