import { types } from "node:util";
import { isRow, namesOfRow } from "../../../kernel-lib/core/values/row.js";
import type * as Library from "../../../kernel-lib/index.js";

export type Columns = [name: string, type: string][];

/** A Row, or something that gives Rows: an array of them, a DataFrame or its RDD. */
export interface RowShape {
  readonly columns: Columns;
  readonly isRow: boolean;
}

/** The columns of each DataFrame variable and each view. Completion reads this copy, so that it need not wait for a cell. */
export interface LiveTables {
  frames: Record<string, Columns>;
  views: Record<string, Columns>;
  /** The variables that hold a Row, or an array that starts with one. */
  rows: Record<string, RowShape>;
  /** Where relative paths start, which `process.chdir` can change. */
  folder?: string;
}

export function liveTables(
  { DataFrame, SparkSession }: typeof Library,
  variables: Record<string, unknown>,
): LiveTables {
  // `instanceof` would run a proxy's traps, which are the user's code.
  const plain = Object.entries(variables).filter(([, value]) => !types.isProxy(value));
  const frames = plain.flatMap(([name, value]) => (value instanceof DataFrame ? [[name, value.dtypes]] : []));
  const rows = plain.map(([name, value]) => [name, shapeOf(value)]).filter(([, shape]) => shape);
  const views = SparkSession.getActiveSession()?.catalog.views.columns() ?? [];
  return {
    frames: Object.fromEntries(frames),
    views: Object.fromEntries(views),
    rows: Object.fromEntries(rows),
    folder: currentFolder(),
  };
}

function shapeOf(value: unknown): RowShape | undefined {
  // By its descriptor, so that no getter runs.
  const row = Array.isArray(value) ? Object.getOwnPropertyDescriptor(value, 0)?.value : value;
  if (types.isProxy(row) || !isRow(row)) return undefined;
  return { columns: namesOfRow(row).map((name) => [name, "field"]), isRow: row === value };
}

function currentFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    // It has been deleted.
    return undefined;
  }
}
