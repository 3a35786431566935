import { FIELD_SIZES, intervalText } from "../../../core/datetime/interval.js";
import type { DataType } from "../../../core/plan/data-type.js";
import type { Cell } from "./read-sheet.js";
import { TimeCell } from "./time-cells.js";

const IN_FULL = new Intl.NumberFormat("en-US", { useGrouping: false, maximumSignificantDigits: 17 });

export function cellText(cell: Cell): string | null {
  if (cell === null) return null;
  return Object.is(cell, -0) ? "-0" : String(cell);
}

/** The text from which a cell is parsed as `type`. */
export function textFor(cell: Cell, type: DataType): string | null {
  if (cell === "" && type.kind !== "string") return null;
  if (type.kind === "interval" && !type.inMonths && cell instanceof TimeCell && cell.milliseconds !== undefined) {
    const microseconds = BigInt(cell.milliseconds) * 1000n;
    const fits = type.end === "second" || microseconds % FIELD_SIZES[type.end] === 0n;
    if (fits) return intervalText(microseconds, type);
  }
  const text = cellText(cell);
  // The engine refuses some decimals that are spelt with an exponent, though they fit.
  if (type.kind === "decimal" && typeof cell === "number" && text?.includes("e")) return IN_FULL.format(cell);
  return text;
}

export function isMomentCell(cell: Cell): boolean {
  return cell instanceof TimeCell && (cell.kind === "date" || cell.kind === "timestamp");
}
