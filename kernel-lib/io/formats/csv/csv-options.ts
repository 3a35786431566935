import {
  COMPRESSING,
  DATES,
  harmless,
  honoured,
  LINES,
  lacking,
  type OptionTable,
  PARSING,
  SPECIAL_NUMBERS,
} from "../option-tables.js";

const CSV_DIALECT: OptionTable = {
  sep: honoured(","),
  delimiter: honoured(","),
  quote: honoured('"'),
  escape: honoured("\\"),
  comment: honoured(),
  header: honoured("false"),
  nullValue: honoured(""),
  charToEscapeQuoteEscaping: lacking("\\", "Inside quotes, the escape character is escaped by itself."),
};

export const CSV_READING: OptionTable = {
  ...LINES,
  ...DATES,
  ...PARSING,
  ...SPECIAL_NUMBERS,
  ...CSV_DIALECT,
  inferSchema: honoured("false"),
  enforceSchema: honoured("true"),
  preferDate: honoured("true"),
  emptyValue: honoured(""),
  ignoreLeadingWhiteSpace: honoured("false"),
  ignoreTrailingWhiteSpace: honoured("false"),
  unescapedQuoteHandling: lacking("STOP_AT_DELIMITER", "A field with a stray quote ends at the next separator."),
  maxColumns: harmless("20480"),
  maxCharsPerColumn: harmless("-1"),
  inputBufferSize: harmless(),
  columnPruning: harmless("true"),
};

export const CSV_WRITING: OptionTable = {
  ...LINES,
  ...DATES,
  ...CSV_DIALECT,
  ...COMPRESSING,
  extension: honoured("csv"),
  emptyValue: honoured('""'),
  quoteAll: honoured("false"),
  escapeQuotes: honoured("true"),
  ignoreLeadingWhiteSpace: honoured("true"),
  ignoreTrailingWhiteSpace: honoured("true"),
};
