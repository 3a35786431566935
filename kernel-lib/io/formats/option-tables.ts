import type { Entry } from "../../query/settings/fate.js";

// The options that formats share, each with Spark's default and its fate here. A format lists every option that Spark has
// for it, since one that is listed only for another format, or for the other direction, is dropped in silence.

export type OptionTable = Readonly<Record<string, Entry>>;

/** It has Spark's effect. Only these reach the format's code, which applies the default itself. */
export const honoured = (byDefault?: string): Entry => ({ fate: "honoured", default: byDefault });
/** It cannot change an answer here, so it passes in silence. */
export const harmless = (byDefault?: string): Entry => ({ fate: "harmless", default: byDefault });
/** It would change Spark's answer and is ignored, so any value but the default gets a warning. */
export const lacking = (byDefault?: string, wayOut?: string): Entry => ({
  fate: "lacking",
  default: byDefault,
  wayOut,
});
/** Ignoring it could lose data or spoil most results, so it is an error. */
export const refused = (wayOut: string): Entry => ({ fate: "refused", wayOut });

export const READING: OptionTable = {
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

export const WRITING: OptionTable = {
  path: honoured(),
  maxRecordsPerFile: honoured("0"),
  partitionOverwriteMode: honoured("static"),
  timeZone: honoured(),
};

export const READING_STREAM: OptionTable = {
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

export const WRITING_STREAM: OptionTable = {
  checkpointLocation: honoured(),
  numRows: honoured("20"),
  truncate: honoured("true"),
  retention: lacking(undefined, "Every batch's files stay in the output."),
};

export const DATES: OptionTable = {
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

/** For a format that uses `readText` and `linesOf`, or `writeLines`. */
export const LINES: OptionTable = {
  encoding: honoured("UTF-8"),
  charset: honoured("UTF-8"),
  lineSep: honoured(),
};

/** For a format that uses `writeLines` and `textExtension`. */
export const COMPRESSING: OptionTable = {
  compression: honoured("none"),
  codec: honoured("none"),
};

/** For a format that uses `readField`. */
export const SPECIAL_NUMBERS: OptionTable = {
  nanValue: honoured("NaN"),
  positiveInf: honoured("Inf"),
  negativeInf: honoured("-Inf"),
};

export const PARSING: OptionTable = {
  mode: honoured("PERMISSIVE"),
  columnNameOfCorruptRecord: honoured("_corrupt_record"),
  multiLine: honoured("false"),
  // Types are checked against every row, in the one pass that reads them.
  samplingRatio: harmless("1.0"),
  enableDateTimeParsingFallback: lacking("false", "A date that does not fit its pattern makes its row malformed."),
  singleVariantColumn: refused("Read the columns as they are, or the lines with spark.read.text."),
};
