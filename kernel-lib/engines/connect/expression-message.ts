import { intervalText } from "../../core/datetime/interval.js";
import type { IntervalType } from "../../core/plan/data-type.js";
import type { Call, Expression, Literal, SortOrder, WindowCall } from "../../core/plan/expression.js";
import { definitionOf } from "../../query/functions/table.js";
import { clusterCall } from "./function-forms.js";
import { callMessage, columnMessage, type Message, nameOnCluster } from "./message.js";
import { typeMessage } from "./type-message.js";

/** An expression as Spark Connect takes it. Every cast that the analysis added goes too, so Spark adds none. */
export function expressionMessage(expression: Expression): Message {
  switch (expression.kind) {
    case "column":
    case "outer":
      return columnMessage(nameOnCluster(expression.attribute));
    case "literal":
      return expression.type.kind === "interval" && expression.value !== null
        ? intervalMessage(BigInt(expression.value as bigint), expression.type)
        : { literal: literalMessage(expression) };
    case "cast": {
      const { child, type, mode } = expression;
      return {
        cast: { expr: expressionMessage(child), type: typeMessage(type), evalMode: `EVAL_MODE_${mode.toUpperCase()}` },
      };
    }
    case "call":
      return callOf(expression, (it) => it);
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
    direction: `SORT_DIRECTION_${descending ? "DESCENDING" : "ASCENDING"}`,
    nullOrdering: `SORT_NULLS_${nullsFirst ? "FIRST" : "LAST"}`,
  };
}

export function literalMessage({ value, type }: Pick<Literal, "value" | "type">): Message {
  if (value === null) return { null: typeMessage(type) };
  if (value instanceof Uint8Array) return { binary: Buffer.from(value).toString("base64") };
  if (type.kind === "decimal")
    return { decimal: { value: String(value), precision: type.precision, scale: type.scale } };
  const isPlain = typeof value === "number" ? Number.isFinite(value) : typeof value !== "bigint";
  return { [type.kind]: isPlain ? value : String(value) };
}

/** `place` puts an aggregate in its window, if it has one. */
function callOf(call: Call, place: (aggregate: Message) => Message): Message {
  const args = call.args.map(expressionMessage);
  if (!call.filter) return place(clusterCall(call, args));

  // Connect has no FILTER, but aggregates pass over nulls. Those that would not are given the value in a struct.
  const kept = (value: Message): Message => callMessage("when", expressionMessage(call.filter as Expression), value);
  const { name } = definitionOf(call.name);
  if (/^(first|last|any_value)$/.test(name) && !(call.args[1] as Literal | undefined)?.value) {
    const field = { literal: { string: "value" } };
    const boxed = callMessage(name, kept(callMessage("named_struct", field, args[0])), { literal: { boolean: true } });
    return { unresolvedExtractValue: { child: place(boxed), extraction: field } };
  }
  const deciding = /^(min|max)_by$/.test(name) ? 1 : 0;
  return place(clusterCall(call, args.with(deciding, kept(args[deciding]))));
}

function windowOf({ call, partitionBy, orderBy, frame, type }: WindowCall): Message {
  // The analysis numbers the rows for `rand` and its kin. Spark needs no help with those, and would sort on one executor.
  if (call.name === "row_number" && orderBy.length === 0) return { literal: literalMessage({ value: null, type }) };
  const bound = (offset: number): Message => {
    if (offset === 0) return { currentRow: true };
    if (!Number.isFinite(offset)) return { unbounded: true };
    if (frame.interval) return { value: intervalMessage(BigInt(offset), frame.interval) };
    return { value: { literal: Math.abs(offset) < 2 ** 31 ? { integer: offset } : { long: String(offset) } } };
  };
  const frameSpec = {
    frameType: `FRAME_TYPE_${frame.unit === "rows" ? "ROW" : "RANGE"}`,
    lower: bound(frame.start),
    upper: bound(frame.end),
  };
  return callOf(call, (windowFunction) => ({
    window: {
      windowFunction,
      partitionSpec: partitionBy.map(expressionMessage),
      orderSpec: orderBy.map(orderMessage),
      ...(!definitionOf(call.name).frame && { frameSpec }),
    },
  }));
}
