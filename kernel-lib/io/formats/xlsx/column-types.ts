import {
  BOOLEAN,
  DATE,
  DAY_TO_SECOND,
  type DataType,
  DecimalType,
  DOUBLE,
  INTEGER,
  LONG,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
} from "../../../core/plan/data-type.js";
import { host } from "../../../host/index.js";
import { notify } from "../../../runtime/display/notice.js";
import { isMissingMark } from "../fields/spellings.js";
import type { Cell } from "./read-sheet.js";
import type { Table } from "./read-table.js";

const MAX_SHOWN_LENGTH = 80;
const WHOLE_DECIMAL = new DecimalType(MAX_PRECISION, 0);
const TIME_TYPES = { date: DATE, timestamp: TIMESTAMP, duration: DAY_TO_SECOND, time: STRING };

/** The types that can share a column, each of which holds those before it. */
const FAMILIES: readonly (readonly DataType[])[] = [
  [INTEGER, LONG, WHOLE_DECIMAL, DOUBLE],
  [DATE, TIMESTAMP],
];

/** Excel has no days before 1900, so a column of dates holds them as text. */
const EARLY_MOMENT = /^(?:0\d|1[0-8])\d\d-\d\d-\d\d( \d\d:\d\d:\d\d(?:\.\d+)?)?$/;

function typeOfCell(cell: NonNullable<Cell>): DataType {
  switch (typeof cell) {
    case "string":
      return STRING;
    case "boolean":
      return BOOLEAN;
    case "number":
      if (cell === (cell | 0)) return INTEGER;
      return Number.isSafeInteger(cell) ? LONG : DOUBLE;
    case "bigint":
      if (cell === BigInt.asIntN(64, cell)) return LONG;
      return String(cell).length <= MAX_PRECISION ? WHOLE_DECIMAL : DOUBLE;
    default:
      return TIME_TYPES[cell.kind];
  }
}

function widerType(a: DataType, b: DataType): DataType | undefined {
  if (a === b) return a;
  const family = FAMILIES.find((types) => types.includes(a) && types.includes(b));
  return family?.[Math.max(family.indexOf(a), family.indexOf(b))];
}

/** The type that a text cell takes among cells of `type`, if it can stand there. */
function typeAmong(text: string, type: DataType, skipsMarks: boolean): DataType | undefined {
  if (text === "" || (skipsMarks && isMissingMark(text))) return type;
  const moment = EARLY_MOMENT.exec(text);
  if (!moment || Number.isNaN(Date.parse(text.slice(0, 10)))) return undefined;
  return widerType(type, moment[1] ? TIMESTAMP : DATE);
}

/**
 * The type that all a column's cells have, or text, with a hint, if they differ. With `skipsMarks`, text such as
 * `n/a` among other values does not count.
 */
export function columnType(tables: readonly Table[], column: number, name: string, skipsMarks: boolean): DataType {
  let type = firstTypeButText(tables, column);
  if (!type) return STRING;
  for (const { file, rows } of tables) {
    for (const { line, cells } of rows) {
      const cell = cells[column] ?? null;
      if (cell === null) continue;
      type = typeof cell === "string" ? typeAmong(cell, type, skipsMarks) : widerType(type, typeOfCell(cell));
      if (type) continue;
      notify({
        level: "hint",
        message: `Column \`${name}\` of ${host.paths.basename(file.name)} is text, because its cells differ in type: row ${line} has '${String(cell).slice(0, MAX_SHOWN_LENGTH)}'. Give a schema or nullValue, or cast it.`,
      });
      return STRING;
    }
  }
  return type;
}

function firstTypeButText(tables: readonly Table[], column: number): DataType | undefined {
  for (const { rows } of tables) {
    for (const { cells } of rows) {
      const type = typeOfCell(cells[column] ?? "");
      if (type !== STRING) return type;
    }
  }
  return undefined;
}
