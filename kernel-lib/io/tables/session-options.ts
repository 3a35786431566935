import type { Options } from "../options.js";
import { IGNORES_STREAM_LOG } from "./list-files.js";
import { INFERS_PARTITION_TYPES } from "./partition-columns.js";

/** The session's settings that have been set. */
export interface GivenSettings {
  given(key: string): string | undefined;
}

interface Source {
  /** What follows `spark.sql.` in the setting's name. */
  readonly setting: string;
  readonly option: string;
  /** The one format that it is for, if not all. */
  readonly format?: string;
}

const SOURCES: Readonly<Record<"read" | "write", readonly Source[]>> = {
  read: [
    { setting: "columnNameOfCorruptRecord", option: "columnNameOfCorruptRecord" },
    { setting: "parquet.binaryAsString", option: "binaryAsString" },
    { setting: "parquet.datetimeRebaseModeInRead", option: "datetimeRebaseMode" },
    { setting: "parquet.int96RebaseModeInRead", option: "int96RebaseMode" },
    { setting: "parquet.mergeSchema", option: "mergeSchema" },
    { setting: "sources.partitionColumnTypeInference.enabled", option: INFERS_PARTITION_TYPES },
    { setting: "streaming.fileStreamSink.ignoreMetadata", option: IGNORES_STREAM_LOG },
  ],
  write: [
    { setting: "files.maxRecordsPerFile", option: "maxRecordsPerFile" },
    { setting: "jsonGenerator.ignoreNullFields", option: "ignoreNullFields", format: "json" },
    { setting: "parquet.compression.codec", option: "compression", format: "parquet" },
    { setting: "sources.partitionOverwriteMode", option: "partitionOverwriteMode" },
  ],
};

/** The options, and for each that is not given, the setting that stands in for it. As in Spark, an option wins. */
export function withSettings(
  options: Options,
  conf: GivenSettings,
  format: string,
  direction: "read" | "write",
): Options {
  const sources = SOURCES[direction].filter((it) => (it.format ?? format) === format);
  const missing = sources.filter(({ option }) => options.text(option) === undefined);
  return options.with(
    Object.fromEntries(missing.map(({ setting, option }) => [option, conf.given(`spark.sql.${setting}`)?.trim()])),
  );
}
