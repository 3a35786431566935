import { basename } from "node:path";
import { select } from "../../analysis/select.js";
import { aliased, call, type Syntax } from "../../analysis/syntax.js";
import { notify } from "../../display/notice.js";
import { KindlabError } from "../../errors/kindlab-error.js";
import { BOOLEAN, type DataType, STRING, VOID } from "../../plan/data-type.js";
import type { Plan, SnapshotPlan } from "../../plan/plan.js";
import { columnOf, fetchRows, nullOf, text } from "../build-plan.js";
import { readField, widenTypes } from "../field-types.js";
import type { ReadRequest } from "../format.js";
import { headerNames } from "../header-names.js";
import { corruptRecordColumn, handleMalformed, modeOf, positionOf } from "../malformed.js";
import { AS_A_PERSON } from "../options.js";
import { CsvFile } from "./csv-file.js";
import { hintAtTextColumns } from "./text-hints.js";

/** The most columns that a file may have, as in Spark. */
const MAX_COLUMNS = 20_480;

/**
 * A file read with some types. Its snapshot holds each column's values, then each column's misfits (the text that was
 * not of its type, and otherwise null), and from the careful reader each record's line, text and fault.
 */
interface Attempt {
  readonly csv: CsvFile;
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
  const { session, files, schema } = given;
  const opened: CsvFile[] = [];
  try {
    const fields = schema?.fields.filter(({ name }) => name !== corruptRecordColumn(given.options));
    for (const file of files) opened.push(await CsvFile.open(file, given.options, fields?.length));
    const options = given.options.with({ sep: opened[0].dialect.delimiter });
    const request = { ...given, options };
    const names = fields?.map(({ name }) => name) ?? columnNames(opened, request);
    if (fields) for (const csv of opened) checkHeader(csv, names, request);
    const isInferred = !fields && options.flag("inferSchema");
    let types = fields?.map(({ dataType }) => dataType) ?? names.map((): DataType => (isInferred ? VOID : STRING));
    if (isInferred) types = await widenTypes(session, types, sampleOf(opened, names.length, request), options);

    for (;;) {
      const attempts: Attempt[] = [];
      for (const csv of opened) attempts.push(await attempt(csv, types, isInferred, request));
      const misfits = types.map((_, i) => attempts.flatMap((it) => it.misfits[i]));
      if (!isInferred || misfits.flat().length === 0) {
        if (isInferred && !options.flag(AS_A_PERSON)) {
          const sample = sampleOf(opened, names.length, request);
          const seen = names.map(
            (name, i) => [name, types[i] === STRING ? [...sample[i], ...attempts[0].extremes[i]] : []] as const,
          );
          hintAtTextColumns(basename(files[0].name), new Map(seen));
        }
        const plans: Plan[] = [];
        for (const it of attempts) plans.push(await finish(it, names, types, request));
        return plans;
      }
      for (const { snapshot } of attempts) session.engine.discard(snapshot);
      const [tried, wider] = [types, await widenTypes(session, types, misfits, options)];
      // A value can fit no type together with the others, as a date by one pattern among timestamps by another.
      types = wider.map((type, i) => (misfits[i].length > 0 && type.equals(tried[i]) ? STRING : type));
    }
  } finally {
    for (const csv of opened) await csv.close();
  }
}

function columnNames(opened: readonly CsvFile[], { options }: ReadRequest): string[] {
  const [first, ...others] = opened.filter(({ start }) => start.length > 0);
  if (!first) return [];
  const { fields } = first.start[0];
  if (fields.length > MAX_COLUMNS) {
    throw new KindlabError(
      "FAILED_READ_FILE.NO_HINT",
      `${first.file.name} has ${fields.length} columns, and the limit is ${MAX_COLUMNS}.`,
    );
  }
  if (!options.flag("header")) return fields.map((_, i) => `_c${i}`);

  const odd = others.find(({ start }) => String(start[0].fields).toLowerCase() !== String(fields).toLowerCase());
  if (odd) {
    const advice = "Columns match by position, so read such files apart and join them with unionByName.";
    notify({
      level: "hint",
      message: `The header of ${odd.file.name} differs from that of ${first.file.name}. ${advice}`,
    });
  }
  return headerNames(fields.map((name) => (name === options.text("nullValue") ? null : name)));
}

/** A schema's columns match by position and may rename the header's. The same names in another order are a mistake. */
function checkHeader({ file, start: [header] }: CsvFile, names: readonly string[], { options }: ReadRequest): void {
  if (!header || !options.flag("header")) return;
  const [found, expected] = [header.fields, names].map((list) => list.map((name) => (name ?? "").trim().toLowerCase()));
  const isShuffled = found.some((name, i) => name !== expected[i] && expected.includes(name));
  if (!isShuffled && found.length === expected.length) return;
  const message = `The header of ${file.name} is ${header.text.slice(0, 200)}, but the schema has ${names.join(", ")}. Columns match by position.`;
  if (modeOf(options) === "failfast") throw new KindlabError("MALFORMED_RECORD_IN_PARSING", message);
  notify({ level: "hint", message });
}

function sampleOf(opened: readonly CsvFile[], width: number, { options }: ReadRequest): string[][] {
  const records = opened.slice(0, 3).flatMap(({ start }) => start.slice(Number(options.flag("header"))));
  const isValue = (field: string | null | undefined): field is string =>
    typeof field === "string" && field !== (options.text("nullValue") ?? "");
  return Array.from({ length: width }, (_, i) => records.map(({ fields }) => fields[i]).filter(isValue));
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
  const nullValue = text(options.text("nullValue") ?? "");

  const raw = csv.mayBeRegular && width > 1 ? await csv.quickPlan(width) : csv.carefulPlan(width);
  csv.mayBeRegular = raw.kind === "scan";
  const cleaned = step(raw, (all) =>
    all.map((it, i) => (i < width ? call("case", call("=", it, nullValue), nullOf(STRING), it) : it)),
  );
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
  if (isInferred || !csv.mayBeRegular || misfits.flat().length === 0) return { csv, snapshot, misfits, extremes };
  // Only the careful reader can tell the user which lines they are on.
  session.engine.discard(snapshot);
  return again();
}

async function finish(
  { csv, snapshot, misfits }: Attempt,
  names: readonly string[],
  types: readonly DataType[],
  { session, schema, options }: ReadRequest,
): Promise<Plan> {
  const columns = snapshot.output.map(columnOf);
  const list = names.map((name, i) => aliased(columns[i], name));
  let [plan, corrupt]: [Plan, Syntax] = [snapshot, nullOf(STRING)];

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
