import { intervalText } from "../../core/datetime/interval.js";
import type { IntervalType } from "../../core/plan/data-type.js";
import type { Call, Expression, Literal, SortOrder, WindowCall } from "../../core/plan/expression.js";
import { host } from "../../host/index.js";
import { isCallOf } from "../../query/functions/known-names.js";
import { definitionOf } from "../../query/functions/table.js";
import { CONNECT_WRITER, clusterCall } from "./function-forms.js";
import { callMessage, columnMessage, type Message, nameOnCluster } from "./message.js";
import { typeMessage } from "./type-message.js";

/** An expression as Spark Connect takes it. Every cast that the analysis added goes too, so Spark adds none. */
export function expressionMessage(expression: Expression): Message {
  switch (expression.kind) {
    case "column":
    case "outer":
      return columnMessage(nameOnCluster(expression.attribute));
    case "literal":
      if (expression.type.kind === "interval" && expression.value !== null) {
        return intervalMessage(BigInt(expression.value as bigint), expression.type);
      }
      return { literal: literalMessage(expression) };
    case "cast": {
      const { child, type, mode } = expression;
      return {
        cast: { expr: expressionMessage(child), type: typeMessage(type), evalMode: `EVAL_MODE_${mode.toUpperCase()}` },
      };
    }
    case "call":
      return callOf(expression);
    case "window":
      return windowOf(expression);
    case "script":
    case "subquery":
      throw new Error("A JavaScript call or a subquery must be hoisted before it runs.");
  }
}

/** Connect's own interval literals have no fields, so it goes as SQL that is made only of digits and keywords. */
const intervalMessage = (value: bigint, type: IntervalType): Message => ({
  expressionString: { expression: intervalText(value, type) },
});

export function orderMessage({ key, descending, nullsFirst }: SortOrder): Message {
  return {
    child: expressionMessage(key),
    direction: descending ? "SORT_DIRECTION_DESCENDING" : "SORT_DIRECTION_ASCENDING",
    nullOrdering: nullsFirst ? "SORT_NULLS_FIRST" : "SORT_NULLS_LAST",
  };
}

export function literalMessage({ value, type }: Pick<Literal, "value" | "type">): Message {
  if (value === null) return { null: typeMessage(type) };
  if (value instanceof Uint8Array) return { binary: host.bytes.toText(value, "base64") };
  if (type.kind === "decimal") {
    return { decimal: { value: String(value), precision: type.precision, scale: type.scale } };
  }
  const fitsJson = typeof value === "number" ? Number.isFinite(value) : typeof value !== "bigint";
  return { [type.kind]: fitsJson ? value : String(value) };
}

/** `inWindow` puts an aggregate in its window, if it has one. */
function callOf(call: Call, inWindow = (aggregate: Message): Message => aggregate): Message {
  const args = call.args.map(expressionMessage);
  if (!call.filter) return inWindow(clusterCall(call, args));

  // Connect has no FILTER, but aggregates skip nulls, so an argument is made null on the rows that the filter drops.
  const filter = expressionMessage(call.filter);
  const filtered = (value: Message): Message => callMessage("when", filter, value);
  const { name, ignoreNulls, skipsRowsByArgument = 0 } = definitionOf(call.name);
  const respectsNulls = ignoreNulls === "argument" && !(call.args[1] as Literal | undefined)?.value;
  if (!respectsNulls) {
    return inWindow(clusterCall(call, args.with(skipsRowsByArgument, filtered(args[skipsRowsByArgument]))));
  }
  // A struct around the value tells a null that counts from a row that is dropped.
  const field = CONNECT_WRITER.literal("value");
  const boxed = callMessage("named_struct", field, args[0]);
  const ignoringNulls = callMessage(name, filtered(boxed), CONNECT_WRITER.literal(true));
  return CONNECT_WRITER.extractValue(inWindow(ignoringNulls), field);
}

function windowOf({ call, partitionBy, orderBy, frame, type }: WindowCall): Message {
  // The analysis numbers the rows for `rand` and its kin. Spark needs no help with those, and would sort on one executor.
  if (isCallOf(call, "row_number") && orderBy.length === 0) return { literal: literalMessage({ value: null, type }) };
  const bound = (offset: number): Message => {
    if (offset === 0) return { currentRow: true };
    if (!Number.isFinite(offset)) return { unbounded: true };
    if (frame.interval) return { value: intervalMessage(BigInt(offset), frame.interval) };
    const fitsInt = Math.abs(offset) < 2 ** 31;
    return { value: { literal: fitsInt ? { integer: offset } : { long: String(offset) } } };
  };
  const frameSpec = {
    frameType: frame.unit === "rows" ? "FRAME_TYPE_ROW" : "FRAME_TYPE_RANGE",
    lower: bound(frame.start),
    upper: bound(frame.end),
  };
  const partitionSpec = partitionBy.map(expressionMessage);
  const orderSpec = orderBy.map(orderMessage);
  const hasOwnFrame = definitionOf(call.name).frame !== undefined;
  const window = hasOwnFrame ? { partitionSpec, orderSpec } : { partitionSpec, orderSpec, frameSpec };
  return callOf(call, (windowFunction) => ({ window: { windowFunction, ...window } }));
}
