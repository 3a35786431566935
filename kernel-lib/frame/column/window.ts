import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { ascending, type WindowFrame } from "../../core/plan/expression.js";
import { INSPECT } from "../../host/inspect.js";
import type { WindowSyntax } from "../../query/analysis/syntax.js";
import { type ColumnList, syntaxList } from "./column.js";
import { windowText } from "./column-text.js";
import { applySignatures } from "./keyword-arguments.js";
import { WINDOW } from "./pyspark-parameters.js";

/** Which rows a window function sees. Make one with `Window`. */
export class WindowSpec {
  /** @internal */
  readonly syntax: WindowSyntax;

  /** @internal */
  constructor(syntax: WindowSyntax) {
    this.syntax = syntax;
  }

  /**
   * Keeps each window within the rows that share these values.
   *
   * @example
   * Window.partitionBy("Store");
   */
  partitionBy(...columns: ColumnList): WindowSpec {
    return new WindowSpec({ ...this.syntax, partitionBy: syntaxList(columns) });
  }

  /**
   * Orders the rows of each partition. An aggregate then runs from the first row to the current one.
   *
   * @example
   * Window.partitionBy("Store").orderBy(F.desc("Sales"));
   */
  orderBy(...columns: ColumnList): WindowSpec {
    const orderBy = syntaxList(columns).map((key) => (key.kind === "order" ? key.order : ascending(key)));
    return new WindowSpec({ ...this.syntax, orderBy });
  }

  /**
   * Limits an aggregate to the rows between two offsets from the current row, both included.
   *
   * @example
   * F.avg("Sales").over(Window.orderBy("Date").rowsBetween(-3, Window.currentRow));
   */
  rowsBetween(start: number, end: number): WindowSpec {
    return this.#framed("rows", start, end);
  }

  /**
   * Limits an aggregate to the rows whose order value is within two offsets of the current row's.
   *
   * @example
   * F.sum("Sales").over(Window.orderBy("Date").rangeBetween(-6, 0)); // the last seven days
   */
  rangeBetween(start: number, end: number): WindowSpec {
    return this.#framed("range", start, end);
  }

  toString(): string {
    return `WindowSpec(${windowText(this.syntax)})`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #framed(unit: WindowFrame["unit"], givenStart: number, givenEnd: number): WindowSpec {
    const start = boundOf(givenStart);
    const end = boundOf(givenEnd);
    if (!isBound(start) || !isBound(end)) {
      throw invalidArgument(`${unit}Between needs two whole numbers, or Window.unboundedPreceding and its kin.`);
    }
    return new WindowSpec({ ...this.syntax, frame: { unit, start, end } });
  }
}

applySignatures(WindowSpec, WINDOW);

/** As in PySpark, a huge offset means no bound. */
function boundOf(offset: number): number {
  return Math.abs(offset) >= Number.MAX_SAFE_INTEGER ? offset * Number.POSITIVE_INFINITY : offset;
}

/** A whole number, or an infinity. */
function isBound(offset: unknown): boolean {
  return typeof offset === "number" && Math.trunc(offset) === offset;
}

class WindowStart extends WindowSpec {
  readonly unboundedPreceding: number = Number.NEGATIVE_INFINITY;
  readonly unboundedFollowing: number = Number.POSITIVE_INFINITY;
  readonly currentRow: number = 0;
}

/**
 * Starts a window, for `over`.
 *
 * @example
 * df.withColumn("rank", F.rank().over(Window.partitionBy("Store").orderBy(F.desc("Sales"))));
 */
export const Window: WindowStart = new WindowStart({ partitionBy: [], orderBy: [] });
