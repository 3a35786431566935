import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { attributesOf, newAttribute } from "../../../core/plan/attribute.js";
import { LONG, type StructType } from "../../../core/plan/data-type.js";
import type { Settings } from "../../../core/plan/expression.js";
import { node } from "../../../core/plan/nodes.js";
import type { ParquetFile } from "../../../core/plan/parquet-file.js";
import type { Plan } from "../../../core/plan/plan.js";
import { asNullable } from "../../../core/plan/type-traits.js";
import { host } from "../../../host/index.js";
import { notify } from "../../../runtime/display/notice.js";
import type { Options } from "../../options.js";
import type { ReadRequest } from "../format.js";
import { calendarsOf } from "./calendars.js";
import { checkDistinctNames, structsIn } from "./check-names.js";
import { ColumnSources } from "./column-sources.js";
import { mergeSchemas } from "./merge-schemas.js";
import { type OpenedFile, openParquet } from "./open-parquet.js";
import { sparkSchema } from "./spark-schema.js";
import { castTo, warnOfWidening, widenedFields, withTypesOf } from "./widening.js";

/** Parquet files are read where they lie, by each action, so a table larger than memory costs none. */
export async function readParquet({ session, files, schema: given, options }: ReadRequest): Promise<Plan[]> {
  const opened: OpenedFile[] = [];
  for (const file of files) opened.push(await openParquet(file));
  const { settings } = session;
  const schema = asNullable(given ?? inferSchema(opened, options, settings)) as StructType;
  const readings = opened.map((file) => readingOf(file, schema, options, settings));
  const sources = readings.map((reading) => reading.sources);
  if (!given) tellOfUnread(opened, sources);
  tellOfNanoseconds(opened, sources);
  tellOfCollations(schema);

  return opened.map(({ path, name, columns }, i) => {
    const columnCount = columns.fields.length;
    const file: ParquetFile = { format: "parquet", path, name, columnCount, columns: sources[i].columns };
    const { readAs } = readings[i];
    const scan = node({ kind: "scan", file, output: [...attributesOf(readAs), newAttribute("position", LONG, false)] });
    return readAs === schema ? scan : castTo(schema, scan, settings);
  });
}

/** Where a file has the schema's columns, and the types in which they are scanned. */
function readingOf(
  file: OpenedFile,
  schema: StructType,
  options: Options,
  settings: Settings,
): { readAs: StructType; sources: ColumnSources } {
  const calendars = calendarsOf(file, options, settings.timeZone);
  try {
    return { readAs: schema, sources: new ColumnSources(file, schema, calendars) };
  } catch (error) {
    if (!hasCondition(error, "PARQUET_COLUMN_DATA_TYPE_MISMATCH")) throw error;
  }
  const widened = widenedFields(sparkSchema(file, options.flag("binaryAsString")), schema, settings);
  const ownFields = widened.map(([own]) => own);
  const readAs = asNullable(withTypesOf(schema, ownFields)) as StructType;
  const sources = new ColumnSources(file, readAs, calendars);
  warnOfWidening(widened);
  return { readAs, sources };
}

const hasCondition = (error: unknown, ending: string): boolean =>
  error instanceof KindlabError && error.condition.endsWith(ending);

function mergeWidening(known: StructType, added: StructType, fileName: string, settings: Settings): StructType {
  try {
    return mergeSchemas(known, added, fileName);
  } catch (error) {
    if (!hasCondition(error, "CANNOT_MERGE_SCHEMAS")) throw error;
  }
  const widened = widenedFields(added, known, settings);
  const knownFields = widened.map(([, wide]) => wide);
  const merged = mergeSchemas(known, withTypesOf(added, knownFields), fileName);
  warnOfWidening(widened);
  return merged;
}

function inferSchema(files: readonly OpenedFile[], options: Options, settings: Settings): StructType {
  const schemaOf = (file: OpenedFile): StructType => {
    const schema = sparkSchema(file, options.flag("binaryAsString"));
    checkDistinctNames(schema, file.name);
    return schema;
  };
  const others = options.flag("mergeSchema") ? files.slice(1) : [];
  return others.reduce((known, file) => mergeWidening(known, schemaOf(file), file.name, settings), schemaOf(files[0]));
}

const listed = (paths: readonly string[]): string => paths.map((path) => `\`${path}\``).join(", ");

function tellOfUnread(files: readonly OpenedFile[], sources: readonly ColumnSources[]): void {
  const at = sources.findIndex(({ unread }) => unread.length > 0);
  if (at < 0) return;
  const advice =
    at === 0
      ? "The schema that Spark left in it lacks them. Give a schema to read them."
      : "The columns are those of the first file. Give { mergeSchema: true } to read them all.";
  notify({
    level: "hint",
    message: `${host.paths.basename(files[at].name)} also has ${listed(sources[at].unread)}. ${advice}`,
  });
}

function tellOfNanoseconds(files: readonly OpenedFile[], sources: readonly ColumnSources[]): void {
  const at = sources.findIndex(({ inNanoseconds }) => inNanoseconds.length > 0);
  if (at < 0) return;
  notify({
    level: "hint",
    message: `${host.paths.basename(files[at].name)} holds ${listed(sources[at].inNanoseconds)} in nanoseconds, which Spark refuses. Here they are cut to microseconds.`,
  });
}

function tellOfCollations(schema: StructType): void {
  const fields = structsIn(schema).flatMap((struct) => struct.fields);
  const collated = fields.filter(({ metadata }) => "__COLLATIONS" in metadata).map(({ name }) => name);
  if (collated.length === 0) return;
  notify({
    level: "warning",
    message: `Spark compares ${listed(collated)} by a collation, which is not supported. Here text is compared exactly, so use F.lower to ignore case.`,
  });
}
