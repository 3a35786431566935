import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { writeAtomically } from "../../kernel-lib/io/files/write-atomically.js";
import type { Graded } from "./grade-submission.js";
import type { Mark } from "./marks.js";
import type { Question } from "./questions.js";

/** What grading found, so that marks can be counted without running a submission again. */
export interface Results {
  readonly lab: string;
  readonly questions: readonly Question[];
  readonly students: readonly Graded[];
}

/** The marks and the sheets as they were last written, by which a teacher's later changes are told. */
export interface LastWritten {
  readonly marks: readonly Mark[];
  /** A digest of each sheet's file, by its name. */
  readonly digests: Readonly<Record<string, string>>;
}

const VERSION = 1;
const RESULTS = join("records", "results.json");
const LAST_WRITTEN = join("records", "last-written.json");

export function readResults(folder: string): Results | undefined {
  return readRecord<Results>(join(folder, RESULTS), ["questions", "students"], "Move it, and grade the class again.");
}

export function readLastWritten(folder: string): LastWritten {
  const record = readRecord<LastWritten>(join(folder, LAST_WRITTEN), ["marks"], "Move it, and try again.");
  return record ?? { marks: [], digests: {} };
}

export const writeResults = (folder: string, results: Results): void => writeRecord(join(folder, RESULTS), results);

export const writeLastWritten = (folder: string, record: LastWritten): void =>
  writeRecord(join(folder, LAST_WRITTEN), record);

function writeRecord(path: string, record: object): void {
  writeAtomically(path, `${JSON.stringify({ version: VERSION, ...record }, null, 1)}\n`);
}

function readRecord<T>(path: string, lists: readonly string[], wayOut: string): T | undefined {
  if (!existsSync(path)) return undefined;
  const { version, ...record } = parsed(readFileSync(path, "utf8"));
  if (Number(version) > VERSION) {
    throw new KindlabError("INVALID_GRADEBOOK", `${path} was written by a newer kindlab. Use that one.`);
  }
  if (version !== VERSION || !lists.every((name) => Array.isArray(record[name]))) {
    throw new KindlabError("INVALID_GRADEBOOK", `${path} is damaged. ${wayOut} The marks in marks.csv are kept.`);
  }
  return record as T;
}

function parsed(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}
