import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import { isFloating } from "../../core/plan/type-traits.js";
import { describeValue } from "../../core/values/conform-value.js";
import type { Column } from "../column/column.js";
import { columnNames, type Frame } from "../frame.js";
import { lit, not } from "../functions/basics.js";
import { attributesIn, columnFor, type Subset } from "./find-column.js";
import { filter } from "./rows.js";

export interface DropOptions {
  /** Whether a row goes when any of its values is missing, which is the default, or only when all are. */
  how?: "any" | "all";
  /** Keeps the rows with at least this many values. It overrides `how`. */
  thresh?: number | null;
  subset?: Subset;
}

export function dropna(frame: Frame, { how, thresh, subset }: DropOptions): Frame {
  if (!["any", "all", undefined].includes(how)) {
    throw invalidArgument(
      `\`how\` is "any" or "all", not ${describeValue(how)}. To name columns, give { subset: […] }.`,
    );
  }
  const columns = attributesIn(frame, subset ?? columnNames(frame));
  const present = columns.map((attribute) => not(isMissing(frame, attribute)).cast("int"));
  const needed = thresh ?? (how === "all" ? 1 : columns.length);
  const kept = filter(frame, total(present).geq(needed));
  frame.sparkSession.checks.noteDrop(kept.plan, { input: frame.plan, columns, needed });
  return kept;
}

function isMissing(frame: Frame, attribute: Attribute): Column {
  const column = columnFor(frame, attribute);
  return isFloating(attribute.type) ? column.isNull().or(column.isNaN()) : column.isNull();
}

/** Added in halves, so that a thousand columns do not nest a thousand deep. */
function total(terms: readonly Column[]): Column {
  if (terms.length <= 1) return terms[0] ?? lit(0);
  const middle = Math.floor(terms.length / 2);
  return total(terms.slice(0, middle)).plus(total(terms.slice(middle)));
}
