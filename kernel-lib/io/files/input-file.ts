import { noteInputs } from "../../runtime/display/provenance.js";
import type { Whereabouts } from "./disk.js";
import type { Partition } from "./partition-path.js";

/** A file to read. */
export interface InputFile extends Whereabouts {
  readonly size: number;
  readonly modified: Date;
  /** The `key=value` folders that it lies in. */
  readonly partitions: readonly Partition[];
}

/** The file with its bytes on this machine. */
export async function fetched(file: InputFile): Promise<InputFile> {
  return file.fetch ? { ...file, path: await file.fetch(), fetch: undefined } : file;
}

/** The files on this machine, once the run's record has their checksums. */
export async function noted(files: readonly InputFile[]): Promise<InputFile[]> {
  const here: InputFile[] = [];
  for (const file of files) here.push(await fetched(file));
  await noteInputs(here);
  return here;
}
