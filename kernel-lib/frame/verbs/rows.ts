import { KindlabError } from "../../core/errors/kindlab-error.js";
import * as nodes from "../../core/plan/nodes.js";
import { describeValue } from "../../core/values/conform-value.js";
import * as filtering from "../../query/analysis/filter-and-sort.js";
import * as sets from "../../query/analysis/set-operations.js";
import { parseExpression } from "../../query/sql/parse-expression.js";
import { type Column, columnSyntax } from "../column/column.js";
import { type Frame, withPlan } from "../frame.js";
import { type Keyword, keyword } from "../functions/invoke.js";
import { attributeOf, type Subset } from "./find-column.js";

export function rowCount(count: number, method: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new KindlabError(
    `INVALID_LIMIT_LIKE_EXPRESSION.${count < 0 ? "IS_NEGATIVE" : "DATA_TYPE"}`,
    `${method} needs a whole number of rows, 0 or more, not ${describeValue(count)}.`,
  );
}

/** A string is read as SQL. */
export function filter(frame: Frame, condition: Column | string): Frame {
  const predicate = typeof condition === "string" ? parseExpression(condition) : columnSyntax(condition);
  return withPlan(frame, filtering.filter(frame.plan, predicate, frame.sparkSession.settings));
}

export function limit(frame: Frame, count: number): Frame {
  return withPlan(frame, nodes.limit(frame.plan, rowCount(count, "limit")));
}

export function offset(frame: Frame, count: number): Frame {
  return withPlan(frame, nodes.limit(frame.plan, Number.POSITIVE_INFINITY, rowCount(count, "offset")));
}

export function distinct(frame: Frame): Frame {
  return withPlan(frame, sets.distinct(frame.plan));
}

export function dropDuplicates(frame: Frame, ...subsets: Keyword<"subset", Subset>[]): Frame {
  const given = subsets.map((subset) => keyword(subset, "subset")).filter((it) => it !== undefined && it !== null);
  if (given.length === 0) return distinct(frame);
  const keys = given.flat().map((name) => attributeOf(frame, name));
  // Over no columns, all rows are alike.
  if (keys.length === 0) return limit(frame, 1);
  return withPlan(frame, sets.distinct(frame.plan, keys));
}
