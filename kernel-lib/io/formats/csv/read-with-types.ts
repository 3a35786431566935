import { BOOLEAN, type DataType, STRING } from "../../../core/plan/data-type.js";
import type { Plan, SnapshotPlan } from "../../../core/plan/plan.js";
import { select } from "../../../query/analysis/select.js";
import { call, type Syntax } from "../../../query/analysis/syntax.js";
import { columnOf, type FileSession, fetchRows, nullOf, text } from "../../build-plan.js";
import type { Options } from "../../options.js";
import { readField } from "../fields/field-types.js";
import type { ReadRequest } from "../format.js";
import type { CsvFile } from "./csv-file.js";

/**
 * A file read with some types. Its snapshot holds each column's values, then each column's misfits (the text that was
 * not of its type, and otherwise null), and from the careful reader each record's line, text and fault.
 */
export interface Attempt {
  readonly csv: CsvFile;
  readonly types: readonly DataType[];
  readonly snapshot: SnapshotPlan;
  /** Some misfits of each column. */
  readonly misfits: readonly string[][];
  /** The least and greatest value of each text column, and otherwise of its misfits. */
  readonly extremes: readonly string[][];
}

/** Reads a file with the engine's scan if it is regular, and otherwise with the careful reader. */
export async function readWithTypes(
  csv: CsvFile,
  types: readonly DataType[],
  isInferred: boolean,
  request: ReadRequest,
): Promise<Attempt> {
  const { session } = request;
  const width = types.length;
  const raw = csv.mayBeRegular && width > 1 ? await csv.quickPlan(width) : csv.carefulPlan(width);
  csv.mayBeRegular = raw.kind === "scan";

  const readCarefully = (): Promise<Attempt> => {
    csv.mayBeRegular = false;
    return readWithTypes(csv, types, isInferred, request);
  };
  const typed = withValuesAndMisfits(raw, types, isInferred, request);
  const snapshot = await session.engine.snapshot(typed, csv.file.name).catch((error) => {
    if (csv.mayBeRegular && error?.condition === "MALFORMED_CSV_RECORD") return undefined;
    throw error;
  });
  if (!snapshot) return readCarefully();

  const extremes = await extremesOf(session, snapshot, types);
  const misfits = extremes.map((values, i) => (types[i].kind === "string" ? [] : values));
  if (isInferred || !csv.mayBeRegular || misfits.flat().length === 0) {
    return { csv, types, snapshot, misfits, extremes };
  }
  // Only the careful reader can tell the user which lines they are on.
  session.engine.discard(snapshot);
  return readCarefully();
}

/** The columns of an attempt's snapshot. */
function withValuesAndMisfits(
  raw: Plan,
  types: readonly DataType[],
  isInferred: boolean,
  { session: { settings }, options }: ReadRequest,
): Plan {
  const width = types.length;
  const rawColumns = raw.output.map(columnOf);
  const texts = types.map((type, i) => withNulls(rawColumns[i], type, options));
  const cleaned = select(raw, [...texts, ...rawColumns.slice(width)], settings);

  const cleanedColumns = cleaned.output.map(columnOf);
  const values = types.map((type, i) => readField(cleanedColumns[i], type, options, isInferred));
  const parsed = select(cleaned, [...values, ...cleanedColumns], settings);

  const columns = parsed.output.map(columnOf);
  const misfits = types.map((type, i) =>
    type.kind === "string" ? nullOf(BOOLEAN) : call("case", call("isnull", columns[i]), columns[width + i]),
  );
  return select(parsed, [...columns.slice(0, width), ...misfits, ...columns.slice(2 * width)], settings);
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

async function extremesOf(
  session: FileSession,
  snapshot: SnapshotPlan,
  types: readonly DataType[],
): Promise<string[][]> {
  if (types.length === 0) return [];
  const aggregates = types.flatMap((type, i) => {
    const position = type.kind === "string" ? i : types.length + i;
    const column = columnOf(snapshot.output[position]);
    return [call("min", column), call("max", column)];
  });
  const [found = []] = await fetchRows(session, snapshot, aggregates);
  return types.map((_, i) => found.slice(2 * i, 2 * i + 2).filter((value) => value !== null) as string[]);
}
