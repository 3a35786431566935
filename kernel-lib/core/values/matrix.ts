import { invalidArgument } from "../errors/kindlab-error.js";
import { formatDouble } from "./format-double.js";
import { indexIn, onMissingKey } from "./missing-keys.js";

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
