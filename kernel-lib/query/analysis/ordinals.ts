import { KindlabError } from "../../core/errors/kindlab-error.js";
import { type Expression, isAggregate, reference, type Settings } from "../../core/plan/expression.js";
import type { Plan } from "../../core/plan/plan.js";
import { findAll } from "../../core/plan/walk-expression.js";
import { labelOf } from "../functions/label.js";
import { resolved, type Syntax } from "./syntax.js";

// A plain int among the keys of a sort or a grouping is a column's position, from 1, unless a setting says otherwise.

function ordinalOf(key: Syntax): number | undefined {
  const expression = key.kind === "resolved" ? key.expression : undefined;
  const isInt = expression?.kind === "literal" && expression.type.kind === "integer";
  return isInt && expression.value !== null ? Number(expression.value) : undefined;
}

/** A sort key, with the column in place of its position. */
export function withSortedColumn(key: Syntax, plan: Plan, settings: Settings): Syntax {
  if (key.kind === "order") {
    return { ...key, order: { ...key.order, key: withSortedColumn(key.order.key, plan, settings) } };
  }
  const position = settings.orderByOrdinal ? ordinalOf(key) : undefined;
  if (position === undefined) return key;
  const column = plan.output[position - 1];
  if (column) return resolved(reference(column));
  const detail = `ORDER BY ${position} names no column: positions go from 1 to ${plan.output.length}.`;
  throw new KindlabError("ORDER_BY_POS_OUT_OF_RANGE", detail);
}

/** The selected value that a grouping key stands for, if the key is a position. */
export function groupedValue(key: Syntax, selected: readonly Expression[], settings: Settings): Expression | undefined {
  const position = settings.groupByOrdinal ? ordinalOf(key) : undefined;
  if (position === undefined) return undefined;
  const value = selected[position - 1];
  if (!value) {
    const detail = `GROUP BY ${position} names no column: positions go from 1 to ${selected.length}.`;
    throw new KindlabError("GROUP_BY_POS_OUT_OF_RANGE", detail);
  }
  if (findAll(value, isAggregate).length === 0) return value;
  const detail = `GROUP BY ${position} is \`${labelOf(value)}\`, and an aggregate cannot be a key.`;
  throw new KindlabError("GROUP_BY_POS_AGGREGATE", detail);
}
