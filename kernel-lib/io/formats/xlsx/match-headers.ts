import type { StructType } from "../../../core/plan/data-type.js";
import { host } from "../../../host/index.js";
import { notify } from "../../../runtime/display/notice.js";
import { headerNames } from "../fields/header-names.js";
import { cellText } from "./cell-text.js";
import type { Cell } from "./read-sheet.js";
import type { Table } from "./read-table.js";

const keyOf = (name: string): string => name.trim().toLowerCase();

function namesOf({ header, rows }: Table): string[] {
  const length = rows.reduce((most, { cells }) => Math.max(most, cells.length), header.length);
  return headerNames(Array.from({ length }, (_, i) => cellText(header[i] ?? null)));
}

/** Where each name stands among `names`, which gains those that it lacks. No place is given twice. */
function placeAmong(names: string[], own: readonly string[]): number[] {
  const keys: (string | undefined)[] = names.map(keyOf);
  return own.map((name) => {
    const place = keys.indexOf(keyOf(name));
    if (place < 0) return names.push(name) - 1;
    keys[place] = undefined;
    return place;
  });
}

function moveCells({ rows }: Table, places: readonly number[], width: number): void {
  if (places.every((place, i) => place === i)) return;
  for (const row of rows) {
    const moved = new Array<Cell>(width).fill(null);
    for (const [i, cell] of row.cells.entries()) moved[places[i]] = cell;
    row.cells = moved;
  }
}

/** Moves each table's cells under the columns of the same names in the tables before it, and returns all the names. */
export function matchHeaders(tables: readonly Table[], given: StructType | undefined): string[] {
  const [first, ...others] = tables.filter(({ header, rows }) => header.length + rows.length > 0);
  if (!first) return [];
  const firstNames = namesOf(first);
  const names = [...firstNames];
  let hasWarned = false;

  for (const table of others) {
    const own = namesOf(table);
    if (table.header.length === 0) {
      names.push(...own.slice(names.length));
      continue;
    }
    const places = placeAmong(given ? [...names] : names, own);
    const hasSameNames = own.length === firstNames.length && places.every((place) => place < own.length);
    // A schema has no room for further names, so it takes such a table by position.
    const isByName = !given || places.every((place) => place < names.length);
    if (isByName) moveCells(table, places, names.length);
    if (hasSameNames || hasWarned) continue;

    hasWarned = true;
    const outcome = isByName ? "matched by name, with null where a workbook lacks one" : "taken by position";
    const headers = `${host.paths.basename(first.file.name)} has ${firstNames.join(", ")}, and ${host.paths.basename(table.file.name)} has ${own.join(", ")}`;
    notify({ level: "warning", message: `The workbooks' headers differ: ${headers}. Columns are ${outcome}.` });
  }
  if (given) compareWithSchema(first, names, given);
  return names;
}

function compareWithSchema({ file }: Table, names: readonly string[], schema: StructType): void {
  const fileName = host.paths.basename(file.name);
  const keys = names.map(keyOf);
  const misplaced = schema.names.find((name, i) => keys[i] !== keyOf(name) && keys.includes(keyOf(name)));
  if (misplaced) {
    notify({
      level: "warning",
      message: `A schema is applied by position, and \`${misplaced}\` stands elsewhere in the header of ${fileName}: ${names.join(", ")}. Give the fields in that order.`,
    });
  } else if (names.length > schema.length) {
    notify({
      level: "hint",
      message: `${fileName} has more columns than the schema, so these are left out: ${names.slice(schema.length).join(", ")}.`,
    });
  }
}
