import {
  COMPRESSING,
  DATES,
  harmless,
  honoured,
  LINES,
  lacking,
  type OptionTable,
  PARSING,
  refused,
} from "../option-tables.js";

export const JSON_READING: OptionTable = {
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

export const JSON_WRITING: OptionTable = {
  ...LINES,
  ...DATES,
  ...COMPRESSING,
  ignoreNullFields: honoured("true"),
  writeNonAsciiCharacterAsCodePoint: honoured("false"),
  pretty: lacking("false", "Each row is written on one line."),
  sortKeys: lacking("false", "Select the columns in the order that you want."),
};
