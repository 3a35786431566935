import { INSPECT, type InspectOptions } from "../../host/inspect.js";
import { invalidArgument } from "../errors/kindlab-error.js";
import { formatDouble } from "./format-double.js";
import { indexIn, onMissingKey } from "./missing-keys.js";

/** Of a larger matrix, only a corner is printed. */
const MAX_PRINTED_VALUES = 400;
const CORNER = 6;

/**
 * A matrix, stored column by column as in Spark.
 *
 * @example
 * new DenseMatrix(2, 2, [1, 2, 3, 4]).toArray(); // [[1, 3], [2, 4]]
 */
export class DenseMatrix {
  readonly values: readonly number[];

  constructor(
    readonly numRows: number,
    readonly numCols: number,
    values: Iterable<number>,
    readonly isTransposed: boolean = false,
  ) {
    this.values = [...values];
    if (this.values.length !== numRows * numCols) {
      throw invalidArgument(`A ${numRows} × ${numCols} matrix cannot be made of ${this.values.length} values.`);
    }
  }

  /** A matrix of these rows. */
  static ofRows(rows: readonly (readonly number[])[]): DenseMatrix {
    return new DenseMatrix(rows.length, rows[0]?.length ?? 0, rows.flat(), rows.length > 0);
  }

  /** The value in one row and column. */
  get(row: number, column: number): number {
    if (!isBelow(row, this.numRows) || !isBelow(column, this.numCols)) {
      throw invalidArgument(`A ${this.numRows} × ${this.numCols} matrix has no value at row ${row}, column ${column}.`);
    }
    return this.values[this.isTransposed ? row * this.numCols + column : column * this.numRows + row];
  }

  /** The rows, each as an array. */
  toArray(): number[][] {
    return Array.from({ length: this.numRows }, (_, row) =>
      Array.from({ length: this.numCols }, (_, column) => this.get(row, column)),
    );
  }

  /** The rows as lines, with the columns aligned as Spark aligns them. */
  toString(): string {
    const cells = this.toArray().map((row) => row.map(formatDouble));
    const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column].length)) + 2;
    return cells.map((row) => row.map((cell, column) => cell.padEnd(widthOf(column))).join("")).join("\n");
  }

  /** @internal Row by row. Inside another value, such as a Row, it keeps to one line. */
  [INSPECT](_depth: number, { breakLength }: InspectOptions): string {
    const isWhole = this.values.length <= MAX_PRINTED_VALUES;
    const rowCount = isWhole ? this.numRows : Math.min(this.numRows, CORNER);
    const columnCount = isWhole ? this.numCols : Math.min(this.numCols, CORNER);
    const cells = Array.from({ length: rowCount }, (_, row) =>
      Array.from({ length: columnCount }, (_, column) => formatDouble(this.get(row, column))),
    );
    const isInline = breakLength === Number.POSITIVE_INFINITY;
    const widthOf = (column: number): number => (isInline ? 0 : Math.max(...cells.map((row) => row[column].length)));
    const more = columnCount < this.numCols ? ", …" : "";
    const rows = cells.map((row) => `[${row.map((cell, column) => cell.padStart(widthOf(column))).join(", ")}${more}]`);
    if (rowCount < this.numRows) rows.push("…");
    const opening = "DenseMatrix([";
    const size = isWhole ? "" : `, ${this.numRows} × ${this.numCols}`;
    return `${opening}${rows.join(isInline ? ", " : `,\n${" ".repeat(opening.length)}`)}]${size})`;
  }

  toJSON(): number[][] {
    return this.toArray();
  }
}

const isBelow = (index: number, count: number): boolean => Number.isInteger(index) && index >= 0 && index < count;

// Giving a row would answer PySpark's `matrix[0, 1]` wrongly, since JavaScript reads that as `matrix[1]`.
onMissingKey(DenseMatrix.prototype, (_, key) => {
  if (indexIn(key) === undefined) return undefined;
  throw invalidArgument("A matrix cannot be indexed. Write matrix.get(row, column), or matrix.toArray()[row].");
});
