import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { notify } from "../../../runtime/display/notice.js";
import type { Options } from "../../options.js";
import { headerNames } from "../fields/header-names.js";
import { modeOf } from "../fields/malformed.js";
import type { CsvFile } from "./csv-file.js";
import type { CsvRecord } from "./records.js";

/** The most columns that a file may have, as in Spark. */
const MAX_COLUMNS = 20_480;
const MAX_SHOWN_LENGTH = 200;

const firstRecordOf = (csv: CsvFile): CsvRecord => csv.layout.start[0];
const withRecords = (opened: readonly CsvFile[]): CsvFile[] => opened.filter(({ layout }) => layout.start.length > 0);
const keysOf = (names: readonly (string | null)[]): string[] => names.map((name) => (name ?? "").toLowerCase());
const areSame = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name, i) => name === b[i]);

const notEnforced = (problem: string): KindlabError =>
  new KindlabError("FAILED_READ_FILE.NO_HINT", `${problem} With { enforceSchema: false }, they must be the same.`);

/** The columns of files that are read with no schema. The first file gives them. */
export function columnNames(opened: readonly CsvFile[], options: Options): string[] {
  const [first, ...others] = withRecords(opened);
  if (!first) return [];
  const { fields } = firstRecordOf(first);
  if (fields.length > MAX_COLUMNS) {
    throw new KindlabError(
      "FAILED_READ_FILE.NO_HINT",
      `${first.file.name} has ${fields.length} columns, and the limit is ${MAX_COLUMNS}.`,
    );
  }
  if (!first.layout.hasHeader) return fields.map((_, i) => `_c${i}`);

  const odd = others.find((csv) => !areSame(keysOf(firstRecordOf(csv).fields), keysOf(fields)));
  if (odd) {
    const problem = `The header of ${odd.file.name} differs from that of ${first.file.name}.`;
    if (!options.flag("enforceSchema", true)) throw notEnforced(problem);
    const advice = "Columns match by position, so read such files apart and join them with unionByName.";
    notify({ level: "warning", message: `${problem} ${advice}` });
  }
  return headerNames(fields.map((name) => (name === options.text("nullValue") ? null : name)));
}

/** A schema's columns match by position and may rename the header's. The same names in another order are a mistake. */
export function checkHeaders(opened: readonly CsvFile[], names: readonly string[], options: Options): void {
  for (const csv of withRecords(opened).filter(({ layout }) => layout.hasHeader)) {
    const header = firstRecordOf(csv);
    const problem = `The header of ${csv.file.name} is ${header.text.slice(0, MAX_SHOWN_LENGTH)}, but the schema has ${names.join(", ")}.`;
    if (!options.flag("enforceSchema", true) && !areSame(keysOf(header.fields), keysOf(names))) {
      throw notEnforced(problem);
    }

    const found = keysOf(header.fields).map((name) => name.trim());
    const expected = keysOf(names).map((name) => name.trim());
    const isShuffled = found.some((name, i) => name !== expected[i] && expected.includes(name));
    if (!isShuffled && found.length === expected.length) continue;
    const message = `${problem} Columns match by position.`;
    if (modeOf(options) === "failfast") throw new KindlabError("MALFORMED_RECORD_IN_PARSING", message);
    notify({ level: "hint", message });
  }
}
