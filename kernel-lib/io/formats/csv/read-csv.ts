import { BOOLEAN, type DataType, STRING, VOID } from "../../../core/plan/data-type.js";
import type { Plan, SnapshotPlan } from "../../../core/plan/plan.js";
import { host } from "../../../host/index.js";
import { select } from "../../../query/analysis/select.js";
import { aliased, call, type Syntax } from "../../../query/analysis/syntax.js";
import { columnOf, fetchRows, nullOf, text } from "../../build-plan.js";
import { AS_A_PERSON, FINDS_HEADER, type Options } from "../../options.js";
import { readField, widenTypes } from "../fields/field-types.js";
import { corruptRecordColumn, handleMalformed, positionOf } from "../fields/malformed.js";
import type { ReadRequest } from "../format.js";
import { CsvFile } from "./csv-file.js";
import { checkHeaders, columnNames } from "./csv-header.js";
import type { CsvLayout } from "./find-layout.js";
import { hintAtTextColumns } from "./text-hints.js";

/**
 * A file read with some types. Its snapshot holds each column's values, then each column's misfits (the text that was
 * not of its type, and otherwise null), and from the careful reader each record's line, text and fault.
 */
interface Attempt {
  readonly csv: CsvFile;
  readonly types: readonly DataType[];
  readonly snapshot: SnapshotPlan;
  /** Some misfits of each column. */
  readonly misfits: readonly string[][];
  /** The least and greatest value of each text column, and otherwise of its misfits. */
  readonly extremes: readonly string[][];
}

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
    for (const it of attempts) {
      await it.csv.tellOfQuotes();
      plans.push(await finish(it, names, request));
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
      if (!options.flag(AS_A_PERSON)) hintAtTextColumns(host.paths.basename(files[0].name), textColumns);
      return attempts;
    }
    for (const { snapshot } of attempts) session.engine.discard(snapshot);
    const wider = await widenTypes(session, types, misfits, options);
    // A value can fit no type together with the others, as a date by one pattern among timestamps by another.
    types = types.map((tried, i) => (misfits[i].length > 0 && wider[i].equals(tried) ? STRING : wider[i]));
  }
}

function sampleOf(opened: readonly CsvFile[], width: number, options: Options): string[][] {
  const records = opened.slice(0, 3).flatMap(({ layout }) => layout.start.slice(Number(layout.hasHeader)));
  const emptyValue = options.text("emptyValue") ?? "";
  const nullValue = options.text("nullValue");
  const valuesAt = (i: number): string[] =>
    records
      .map(({ fields }) => (fields[i] === "" ? emptyValue : (fields[i] ?? "")))
      .filter((value) => value !== "" && value !== nullValue);
  return Array.from({ length: width }, (_, i) => valuesAt(i));
}

/** A field with the options emptyValue and nullValue applied. Only a string can be empty and not null. */
function withNulls(field: Syntax, type: DataType, options: Options): Syntax {
  const emptyValue = options.text("emptyValue");
  const value = emptyValue ? call("case", call("=", field, text("")), text(emptyValue), field) : field;
  const nullValues = new Set([options.text("nullValue") ?? ""]);
  if (type.kind !== "string") nullValues.add("");
  const cases = [...nullValues].flatMap((nullValue) => [call("=", value, text(nullValue)), nullOf(STRING)]);
  return call("case", ...cases, value);
}

async function attemptAll(
  opened: readonly CsvFile[],
  types: readonly DataType[],
  isInferred: boolean,
  request: ReadRequest,
): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const csv of opened) attempts.push(await attempt(csv, types, isInferred, request));
  return attempts;
}

async function attempt(
  csv: CsvFile,
  types: readonly DataType[],
  isInferred: boolean,
  request: ReadRequest,
): Promise<Attempt> {
  const { session, options } = request;
  const width = types.length;
  const step = (plan: Plan, list: (columns: Syntax[]) => Syntax[]): Plan =>
    select(plan, list(plan.output.map(columnOf)), session.settings);

  const raw = csv.mayBeRegular && width > 1 ? await csv.quickPlan(width) : csv.carefulPlan(width);
  csv.mayBeRegular = raw.kind === "scan";
  const cleaned = step(raw, (all) => all.map((it, i) => (i < width ? withNulls(it, types[i], options) : it)));
  const parsed = step(cleaned, (all) => [
    ...types.map((type, i) => readField(all[i], type, options, isInferred)),
    ...all,
  ]);
  const checked = step(parsed, (all) =>
    all.map((it, i) => {
      if (i < width || i >= 2 * width) return it;
      return types[i - width].kind === "string" ? nullOf(BOOLEAN) : call("case", call("isnull", all[i - width]), it);
    }),
  );

  const again = (): Promise<Attempt> => {
    csv.mayBeRegular = false;
    return attempt(csv, types, isInferred, request);
  };
  const snapshot = await session.engine.snapshot(checked, csv.file.name).catch((error) => {
    if (csv.mayBeRegular && error?.condition === "MALFORMED_CSV_RECORD") return undefined;
    throw error;
  });
  if (!snapshot) return again();

  const ends = types.flatMap((type, i) =>
    ["min", "max"].map((name) => call(name, columnOf(snapshot.output[type.kind === "string" ? i : width + i]))),
  );
  const [found = []] = width > 0 ? await fetchRows(session, snapshot, ends) : [];
  const extremes = types.map((_, i) => found.slice(2 * i, 2 * i + 2).filter((value) => value !== null) as string[]);
  const misfits = extremes.map((values, i) => (types[i].kind === "string" ? [] : values));
  if (isInferred || !csv.mayBeRegular || misfits.flat().length === 0)
    return { csv, types, snapshot, misfits, extremes };
  // Only the careful reader can tell the user which lines they are on.
  session.engine.discard(snapshot);
  return again();
}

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
    const valueFaults = names.flatMap((name, i) =>
      misfits[i].length === 0
        ? []
        : [
            call(
              "concat",
              text(`\`${name}\` is '`),
              columns[names.length + i],
              text(`', which is not ${types[i].sql}`),
            ),
          ],
    );
    const fault = call("coalesce", shapeFault, ...valueFaults);
    plan = await handleMalformed(session, csv.file, snapshot, { line, fault }, options);
    corrupt = call("case", call("isnotnull", fault), record);
  }
  const corruptAt = schema?.names.indexOf(corruptRecordColumn(options)) ?? -1;
  if (corruptAt >= 0) list.splice(corruptAt, 0, aliased(corrupt, corruptRecordColumn(options)));
  return select(plan, [...list, positionOf(snapshot)], session.settings);
}
