import { DATES, honoured, type OptionTable, refused, SPECIAL_NUMBERS } from "../option-tables.js";

export const XLSX_WRITING: OptionTable = {
  sheet: honoured(),
  header: honoured("true"),
  dataAddress: refused("Name the sheet with the option sheet."),
};

export const XLSX_READING: OptionTable = {
  ...XLSX_WRITING,
  ...DATES,
  ...SPECIAL_NUMBERS,
  inferSchema: honoured("true"),
  nullValue: honoured(),
  mode: honoured("PERMISSIVE"),
};
