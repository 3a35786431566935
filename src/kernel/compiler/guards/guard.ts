import type { ValueUse } from "../../compiled-cell.js";

/**
 * A check to make as the code runs, where types cannot tell a mistake. It only warns: the code does what it did.
 *
 * - `read`: a field or an index that gives `undefined`.
 * - `member`: the same, of a member that only some of a mixed list's items have, or of a Row's `asDict()`.
 * - `pattern`: a name in `{ … } = row`.
 * - `test`: a Column that is tested for truth, or compared with `===`.
 * - `unfinished`: a promise or a method that is tested or computed with.
 * - `operands`: an operator on a null, a Date or text. `joined` is the `+` that is known to make text.
 * - a `ValueUse`: such a value, given to a function that converts it.
 * - `made`, `firstRun`: a function whose outer variables change after the moment at which PySpark pickles them.
 */
export type GuardKind =
  "read" | "member" | "pattern" | "test" | "unfinished" | "operands" | "joined" | ValueUse | "made" | "firstRun";

export interface Guard {
  readonly kind: GuardKind;
  /** The span of its node in what the user wrote. */
  readonly start: number;
  readonly end: number;
  /** The outer variables that it watches. */
  readonly variables?: readonly string[];
}
