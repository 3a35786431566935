import type { Entry } from "./fate.js";

// Every option of Spark's file readers and writers, and ours, with its default and its fate. An option that is listed
// only for another format, or for the other direction, has no effect in Spark either.

/** What the options were given to. */
export type OptionUse = "read" | "write" | "readStream" | "writeStream";

type Table = Readonly<Record<string, Entry>>;

const honoured = (byDefault?: string): Entry => ({ fate: "honoured", default: byDefault });
const harmless = (byDefault?: string): Entry => ({ fate: "harmless", default: byDefault });
const lacking = (byDefault?: string, wayOut?: string): Entry => ({ fate: "lacking", default: byDefault, wayOut });
const refused = (wayOut: string): Entry => ({ fate: "refused", wayOut });

const READING: Table = {
  path: honoured(),
  basePath: honoured(),
  recursiveFileLookup: honoured("false"),
  pathGlobFilter: honoured(),
  modifiedBefore: honoured(),
  modifiedAfter: honoured(),
  timeZone: honoured(),
  ignoreCorruptFiles: lacking("false", "A damaged file is an error. Move it away, or leave it out by pathGlobFilter."),
  ignoreMissingFiles: lacking("false", "A file that goes while it is read is an error. Read the folder again."),
  ignoreInvalidPartitionPaths: lacking("false", "Read folders of different shapes apart."),
  ignoredPathSegmentRegex: lacking("^[._]", "Names that start with . or _ are always skipped, and no others."),
  archivePathFilter: lacking(undefined, "Unpack the archive, and read its files."),
};

const WRITING: Table = {
  path: honoured(),
  maxRecordsPerFile: honoured("0"),
  partitionOverwriteMode: honoured("static"),
  timeZone: honoured(),
};

const READING_STREAM: Table = {
  maxFilesPerTrigger: honoured(),
  settleTime: honoured(),
  maxBytesPerTrigger: lacking(undefined, "Limit a batch with maxFilesPerTrigger."),
  maxFileAge: lacking("7d", "Every file is read, however old."),
  latestFirst: lacking("false", "Files are read oldest first."),
  fileNameOnly: lacking("false", "A file is known by its whole path."),
  cleanSource: lacking("off", "Files stay where they are once they are read."),
  sourceArchiveDir: harmless(),
  maxCachedFiles: harmless("10000"),
  discardCachedInputRatio: harmless("0.2"),
};

const WRITING_STREAM: Table = {
  checkpointLocation: honoured(),
  numRows: honoured("20"),
  truncate: honoured("true"),
  retention: lacking(undefined, "Every batch's files stay in the output."),
};

const DATES: Table = {
  dateFormat: honoured("yyyy-MM-dd"),
  timestampFormat: honoured("yyyy-MM-dd'T'HH:mm:ss[.SSS][XXX]"),
  timestampNTZFormat: honoured("yyyy-MM-dd'T'HH:mm:ss[.SSS]"),
  // No column here has the type TIME.
  timeFormat: harmless("HH:mm:ss"),
  locale: {
    fate: "lacking",
    default: "en-US",
    alsoHonoured: ["en"],
    wayOut: "Months and numbers are spelt as in English. spark.read.auto reads decimal commas.",
  },
};

const LINES: Table = {
  encoding: honoured("UTF-8"),
  charset: honoured("UTF-8"),
  lineSep: honoured(),
};

const PARSING: Table = {
  mode: honoured("PERMISSIVE"),
  columnNameOfCorruptRecord: honoured("_corrupt_record"),
  multiLine: honoured("false"),
  // Types are checked against every row, in the one pass that reads them.
  samplingRatio: harmless("1.0"),
  enableDateTimeParsingFallback: lacking("false", "A date that does not fit its pattern makes its row malformed."),
  singleVariantColumn: refused("Read the columns as they are, or the lines with spark.read.text."),
};

const CSV_DIALECT: Table = {
  sep: honoured(","),
  delimiter: honoured(","),
  quote: honoured('"'),
  escape: honoured("\\"),
  comment: honoured(),
  header: honoured("false"),
  nullValue: honoured(""),
  charToEscapeQuoteEscaping: lacking("\\", "Inside quotes, the escape character is escaped by itself."),
};

const CSV_READING: Table = {
  ...LINES,
  ...DATES,
  ...PARSING,
  ...CSV_DIALECT,
  inferSchema: honoured("false"),
  enforceSchema: honoured("true"),
  preferDate: honoured("true"),
  emptyValue: honoured(""),
  nanValue: honoured("NaN"),
  positiveInf: honoured("Inf"),
  negativeInf: honoured("-Inf"),
  ignoreLeadingWhiteSpace: honoured("false"),
  ignoreTrailingWhiteSpace: honoured("false"),
  unescapedQuoteHandling: lacking("STOP_AT_DELIMITER", "A field with a stray quote ends at the next separator."),
  maxColumns: harmless("20480"),
  maxCharsPerColumn: harmless("-1"),
  inputBufferSize: harmless(),
  columnPruning: harmless("true"),
};

const CSV_WRITING: Table = {
  ...LINES,
  ...DATES,
  ...CSV_DIALECT,
  compression: honoured("none"),
  codec: honoured("none"),
  extension: honoured("csv"),
  emptyValue: honoured('""'),
  quoteAll: honoured("false"),
  escapeQuotes: honoured("true"),
  ignoreLeadingWhiteSpace: honoured("true"),
  ignoreTrailingWhiteSpace: honoured("true"),
};

const JSON_READING: Table = {
  ...LINES,
  ...DATES,
  ...PARSING,
  primitivesAsString: honoured("false"),
  prefersDecimal: honoured("false"),
  inferTimestamp: lacking("false", "Times stay strings. Give a schema, or use F.to_timestamp."),
  dropFieldIfAllNull: honoured("false"),
  allowComments: honoured("false"),
  allowUnquotedFieldNames: honoured("false"),
  allowSingleQuotes: honoured("true"),
  allowNumericLeadingZeros: honoured("false"),
  allowNonNumericNumbers: honoured("true"),
  allowBackslashEscapingAnyCharacter: honoured("false"),
  allowUnquotedControlChars: honoured("false"),
  explodeEmbeddedArray: refused("Read the document, and use F.explode on that field."),
  maxNestingDepth: harmless(),
  maxNumLen: harmless(),
  maxStringLen: harmless(),
  useUnsafeRow: harmless(),
};

const JSON_WRITING: Table = {
  ...LINES,
  ...DATES,
  compression: honoured("none"),
  ignoreNullFields: honoured("true"),
  writeNonAsciiCharacterAsCodePoint: honoured("false"),
  pretty: lacking("false", "Each row is written on one line."),
  sortKeys: lacking("false", "Select the columns in the order that you want."),
};

const PARQUET_READING: Table = {
  mergeSchema: honoured("false"),
  binaryAsString: honoured("false"),
  datetimeRebaseMode: honoured("CORRECTED"),
  int96RebaseMode: honoured("CORRECTED"),
};

const PARQUET_WRITING: Table = {
  compression: honoured("snappy"),
  "parquet.compression": lacking("snappy", "Give the option compression."),
  "parquet.block.size": harmless(),
  "parquet.page.size": harmless(),
  "parquet.enable.dictionary": harmless(),
  "parquet.bloom.filter.enabled": harmless(),
  "parquet.writer.version": harmless(),
  "parquet.encryption.column.keys": refused("The files would not be encrypted."),
  "parquet.encryption.footer.key": refused("The files would not be encrypted."),
};

const XLSX_WRITING: Table = {
  sheet: honoured(),
  header: honoured("true"),
  dataAddress: refused("Name the sheet with the option sheet."),
};

const XLSX_READING: Table = {
  ...XLSX_WRITING,
  ...DATES,
  inferSchema: honoured("true"),
  nullValue: honoured(),
  mode: honoured("PERMISSIVE"),
};

const READERS: Readonly<Record<string, Table>> = {
  csv: CSV_READING,
  json: JSON_READING,
  text: { ...LINES, wholetext: honoured("false") },
  parquet: PARQUET_READING,
  xlsx: XLSX_READING,
  auto: { ...PARQUET_READING, ...JSON_READING, ...CSV_READING, ...XLSX_READING, decimal: honoured() },
};

const WRITERS: Readonly<Record<string, Table>> = {
  csv: CSV_WRITING,
  json: JSON_WRITING,
  text: { ...LINES, compression: honoured("none") },
  parquet: PARQUET_WRITING,
  xlsx: XLSX_WRITING,
};

/** The options that have an effect on this use of a format, by their names. */
export function optionsOf(format: string, use: OptionUse): Table {
  switch (use) {
    case "read":
      return { ...READING, ...READERS[format] };
    case "readStream":
      return { ...READING, ...READING_STREAM, ...READERS[format] };
    case "write":
      return { ...WRITING, ...WRITERS[format] };
    case "writeStream":
      return { ...WRITING, ...WRITING_STREAM, ...WRITERS[format] };
  }
}

/** The name of every option, of any format and use. */
export function optionNames(): string[] {
  const reading = Object.keys(READERS).map((format) => optionsOf(format, "readStream"));
  const writing = Object.keys(WRITERS).map((format) => optionsOf(format, "writeStream"));
  return [...new Set([...reading, ...writing].flatMap((table) => Object.keys(table)))];
}
