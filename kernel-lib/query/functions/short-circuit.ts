import type { Call } from "../../core/plan/expression.js";

/**
 * How Spark short-circuits a call: it computes the operands one at a time, and stops once the result is known. The
 * function's DuckDB form must give that same result with null in place of each operand that Spark skips.
 */
export interface ShortCircuit {
  /** The position of the operand that is computed first, if they do not go from left to right. */
  readonly startsWith?: number;
  /** Whether any operand can short-circuit it, so that Spark's optimiser looks at the constant ones first. */
  readonly isSymmetric?: boolean;
  /**
   * SQL for the rows on which Spark continues after the operand at `position`, or `undefined` if it always does.
   * `operands` holds the SQL of each.
   */
  continuesIf(position: number, operands: readonly string[], call: Call): string | undefined;
}

/** Spark continues unless the operand is null. */
export const unlessNull: ShortCircuit["continuesIf"] = (position, operands, { args }) =>
  args[position].nullable ? `${operands[position]} IS NOT NULL` : undefined;

/** The rule of a null-intolerant function. */
export const STOPS_AT_ANY_NULL: ShortCircuit = { isSymmetric: true, continuesIf: unlessNull };

/** Stops at a null among the first `count` operands. */
export function stopsAtNullInFirst(count: number): ShortCircuit {
  return {
    continuesIf: (position, operands, call) => (position < count ? unlessNull(position, operands, call) : undefined),
  };
}

/** Computes the operand at `position` and then the others from left to right, and stops at a null. */
export function stopsAtNullFrom(position: number): ShortCircuit {
  return { startsWith: position, continuesIf: unlessNull };
}
