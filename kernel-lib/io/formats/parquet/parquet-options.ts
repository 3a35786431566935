import { harmless, honoured, lacking, type OptionTable, refused } from "../option-tables.js";

export const PARQUET_READING: OptionTable = {
  mergeSchema: honoured("false"),
  binaryAsString: honoured("false"),
  datetimeRebaseMode: honoured("CORRECTED"),
  int96RebaseMode: honoured("CORRECTED"),
};

export const PARQUET_WRITING: OptionTable = {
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
