import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import type { DataType } from "../../core/plan/data-type.js";
import type { Expression, SortOrder, WindowCall, WindowFrame } from "../../core/plan/expression.js";
import { isNumeric, isOrderable, isTemporal } from "../../core/plan/type-traits.js";
import { labelOf } from "../functions/label.js";
import { definitionOf } from "../functions/table.js";

const BEFORE_ALL = Number.NEGATIVE_INFINITY;
const AFTER_ALL = Number.POSITIVE_INFINITY;

/** Checks a call against its window, and gives it Spark's default frame if it names none. */
export function makeWindow(
  call: Expression,
  partitionBy: readonly Expression[],
  orderBy: readonly SortOrder[],
  given?: WindowFrame,
): WindowCall {
  const refuse = (condition: string, reason: string): KindlabError =>
    new KindlabError(condition, `\`${labelOf(call)}\` ${reason}`);
  if (call.kind !== "call" || (call.role !== "aggregate" && call.role !== "window")) {
    throw refuse(
      "UNSUPPORTED_EXPR_FOR_WINDOW",
      "cannot run over a window. Put over() right after the aggregate itself.",
    );
  }
  if (call.distinct) {
    throw refuse("DISTINCT_WINDOW_FUNCTION_UNSUPPORTED", "cannot run over a window. Take the size of collect_set.");
  }

  const map = partitionBy.find(({ type }) => !isOrderable(type));
  if (map) {
    throw refuse("EXPRESSION_TYPE_IS_NOT_ORDERABLE", `cannot be partitioned by ${map.type.sql}. Use its map_entries.`);
  }

  const definition = definitionOf(call.name);
  const required = definition.frame?.(call.args);
  if (call.role === "window" && orderBy.length === 0) {
    throw refuse("WINDOW_FUNCTION_FRAME_NOT_ORDERED", "needs its window to be ordered. Add orderBy to the window.");
  }
  if (required && given && (["unit", "start", "end"] as const).some((key) => given[key] !== required[key])) {
    throw refuse(
      "WINDOW_FUNCTION_AND_FRAME_MISMATCH",
      "has a frame of its own. Leave out rowsBetween and rangeBetween.",
    );
  }
  const isBounded = Number.isFinite(given?.start) || Number.isFinite(given?.end);
  if (definition.insteadInOrderedWindow && (orderBy.length > 0 || isBounded)) {
    throw refuse(
      "INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC",
      `cannot run over an ordered window. Use ${definition.insteadInOrderedWindow}.`,
    );
  }
  const fallback: WindowFrame = orderBy.length
    ? { unit: "range", start: BEFORE_ALL, end: 0 }
    : { unit: "rows", start: BEFORE_ALL, end: AFTER_ALL };
  const frame = required ?? given ?? fallback;

  if (frame.start > frame.end || frame.start === AFTER_ALL || frame.end === BEFORE_ALL) {
    throw refuse(
      "DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON",
      "has a frame that ends before it starts.",
    );
  }
  const bounds = frame.unit === "range" ? [frame.start, frame.end].filter(Number.isFinite) : [];
  if (bounds.length > 0 && orderBy.length === 0) {
    throw refuse("DATATYPE_MISMATCH.RANGE_FRAME_WITHOUT_ORDER", "has a range frame, which needs orderBy.");
  }
  if (bounds.some((offset) => offset !== 0)) {
    const { type } = orderBy[0].key;
    if (orderBy.length > 1) {
      throw refuse("DATATYPE_MISMATCH.RANGE_FRAME_MULTI_ORDER", "has a range frame, which takes one order.");
    }
    if (frame.interval && type.kind === "interval") {
      throw unsupported("A range frame over intervals", "Cast them to numbers.");
    }
    if (!canCount(type, frame)) {
      throw refuse(
        "DATATYPE_MISMATCH.RANGE_FRAME_INVALID_TYPE",
        `has a range frame, which cannot count in ${type.sql}.`,
      );
    }
  }
  return Object.freeze({ kind: "window", call, partitionBy, orderBy, frame, type: call.type, nullable: call.nullable });
}

/** Whether a range frame's offsets can be added to a key of this type. */
function canCount(type: DataType, { interval }: WindowFrame): boolean {
  if (!interval) return isNumeric(type) || type.kind === "date";
  return type.kind === "date" ? interval.inMonths || interval.end === "day" : isTemporal(type);
}
