import { type DataType, STRING, VOID } from "../../../core/plan/data-type.js";
import type { Plan } from "../../../core/plan/plan.js";
import { host } from "../../../host/index.js";
import { select } from "../../../query/analysis/select.js";
import { aliased, call, type Syntax } from "../../../query/analysis/syntax.js";
import { columnOf, nullOf } from "../../build-plan.js";
import { FINDS_HEADER, IS_AUTO, type Options } from "../../options.js";
import { widenTypes } from "../fields/field-types.js";
import { corruptRecordColumn, handleMalformed, misfitReason, positionOf } from "../fields/malformed.js";
import type { ReadRequest } from "../format.js";
import { CsvFile } from "./csv-file.js";
import { checkHeaders, columnNames } from "./csv-header.js";
import type { CsvLayout } from "./find-layout.js";
import { type Attempt, readWithTypes } from "./read-with-types.js";
import { hintAtTextColumns } from "./text-hints.js";

/** Types are guessed from the first rows of this many files. */
const SAMPLED_FILES = 3;

/**
 * Reads CSV files. Types are guessed from the first rows and checked against every row as it is read, so a regular file
 * is parsed once. A value that does not fit widens its column's type, and the file is read again.
 */
export async function readCsv(given: ReadRequest): Promise<Plan[]> {
  const fields = given.schema?.fields.filter(({ name }) => name !== corruptRecordColumn(given.options));
  const opened: CsvFile[] = [];
  try {
    let { options } = given;
    let first: CsvLayout | undefined;
    for (const file of given.files) {
      const csv = await CsvFile.open(file, { options, columns: fields?.length, isFirst: !first });
      opened.push(csv);
      if (first || csv.layout.start.length === 0) continue;
      // The first file with records settles whether they all have a header.
      first = csv.layout;
      options = options.with({ header: first.hasHeader, [FINDS_HEADER]: false });
    }
    const request = { ...given, options: options.with({ sep: first?.dialect.delimiter }) };
    const names = fields?.map(({ name }) => name) ?? columnNames(opened, options);
    if (fields) checkHeaders(opened, names, options);

    const types = fields?.map(({ dataType }) => dataType) ?? names.map(() => STRING);
    const isInferred = !fields && options.flag("inferSchema");
    const attempts = isInferred ? await infer(opened, names, request) : await attemptAll(opened, types, false, request);
    const plans: Plan[] = [];
    for (const attempt of attempts) {
      await attempt.csv.tellOfQuotes();
      plans.push(await finish(attempt, names, request));
    }
    return plans;
  } finally {
    for (const csv of opened) await csv.close();
  }
}

/** Reads the files with wider and wider types, until every value fits. */
async function infer(opened: readonly CsvFile[], names: readonly string[], request: ReadRequest): Promise<Attempt[]> {
  const { session, files, options } = request;
  const sample = sampleOf(opened, names.length, options);
  const unknown = names.map(() => VOID);
  let types = await widenTypes(session, unknown, sample, options);
  for (;;) {
    const attempts = await attemptAll(opened, types, true, request);
    const misfits = types.map((_, i) => attempts.flatMap((it) => it.misfits[i]));
    if (misfits.flat().length === 0) {
      const seen = names.map((name, i) => [name, [...sample[i], ...attempts[0].extremes[i]]] as const);
      const textColumns = new Map(seen.filter((_, i) => types[i] === STRING));
      if (!options.flag(IS_AUTO)) hintAtTextColumns(host.paths.basename(files[0].name), textColumns);
      return attempts;
    }
    for (const { snapshot } of attempts) session.engine.discard(snapshot);
    const wider = await widenTypes(session, types, misfits, options);
    // A value can fit no type together with the others, as a date by one pattern among timestamps by another.
    types = types.map((tried, i) => (misfits[i].length > 0 && wider[i].equals(tried) ? STRING : wider[i]));
  }
}

function sampleOf(opened: readonly CsvFile[], width: number, options: Options): string[][] {
  const records = opened.slice(0, SAMPLED_FILES).flatMap(({ layout }) => layout.start.slice(Number(layout.hasHeader)));
  const emptyValue = options.text("emptyValue") ?? "";
  const nullValue = options.text("nullValue");
  const valuesAt = (i: number): string[] =>
    records
      .map(({ fields }) => (fields[i] === "" ? emptyValue : (fields[i] ?? "")))
      .filter((value) => value !== "" && value !== nullValue);
  return Array.from({ length: width }, (_, i) => valuesAt(i));
}

async function attemptAll(
  opened: readonly CsvFile[],
  types: readonly DataType[],
  isInferred: boolean,
  request: ReadRequest,
): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const csv of opened) attempts.push(await readWithTypes(csv, types, isInferred, request));
  return attempts;
}

/** The file's plan: its values by their names, with the option mode applied to its malformed rows. */
async function finish(
  { csv, types, snapshot, misfits }: Attempt,
  names: readonly string[],
  { session, schema, options }: ReadRequest,
): Promise<Plan> {
  const columns = snapshot.output.map(columnOf);
  const list = names.map((name, i) => aliased(columns[i], name));
  let plan: Plan = snapshot;
  let corrupt = nullOf(STRING);

  if (!csv.mayBeRegular) {
    const [line, record, shapeFault] = columns.slice(2 * names.length);
    const misfitColumns = columns.slice(names.length);
    const valueFaults: Syntax[] = [];
    for (const [i, name] of names.entries()) {
      if (misfits[i].length > 0) valueFaults.push(misfitReason(name, misfitColumns[i], types[i]));
    }
    const fault = call("coalesce", shapeFault, ...valueFaults);
    plan = await handleMalformed(session, csv.file, snapshot, { line, fault }, options);
    corrupt = call("case", call("isnotnull", fault), record);
  }
  const corruptAt = schema?.names.indexOf(corruptRecordColumn(options)) ?? -1;
  if (corruptAt >= 0) list.splice(corruptAt, 0, aliased(corrupt, corruptRecordColumn(options)));
  return select(plan, [...list, positionOf(snapshot)], session.settings);
}
