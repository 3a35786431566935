import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { sort } from "../../query/analysis/filter-and-sort.js";
import type { Syntax } from "../../query/analysis/syntax.js";
import { Column, type ColumnOrName, columnSyntax } from "../column/column.js";
import { isOptions } from "../column/is-options.js";
import { type Frame, withPlan } from "../frame.js";
import { columnAt } from "./find-column.js";
import type { KeyList } from "./group.js";

export interface SortOptions {
  /** One direction for all keys, or one for each. */
  ascending: boolean | number | readonly (boolean | number)[];
}

export function orderBy(frame: Frame, ...args: (KeyList[number] | SortOptions)[]): Frame {
  const last = args.at(-1);
  const options = isOptions(last) ? checkOptions(last as SortOptions, ["ascending"]) : undefined;
  const given = (options ? args.slice(0, -1) : args) as KeyList;
  const keys = given.flat().map((key) => sortKey(frame, key));
  if (keys.length === 0) throw new KindlabError("CANNOT_BE_EMPTY", "A sort needs at least one column.");
  const isAscending = directionsOf(keys.length, options?.ascending);
  const order = keys.map((key, i) => (isAscending[i] ? key : new Column(key).desc().syntax));
  return withPlan(frame, sort(frame.plan, order, frame.sparkSession.settings));
}

/** A negative position sorts from the largest. */
function sortKey(frame: Frame, key: ColumnOrName | number): Syntax {
  if (typeof key !== "number") return columnSyntax(key);
  return key < 0 ? columnAt(frame, -key).desc().syntax : columnAt(frame, key).syntax;
}

function directionsOf(keyCount: number, ascending: SortOptions["ascending"] = true): boolean[] {
  const directions: unknown[] = Array.isArray(ascending) ? ascending : Array(keyCount).fill(ascending);
  if (directions.length !== keyCount) {
    throw invalidArgument(`There are ${keyCount} sort keys, but \`ascending\` has ${directions.length} values.`);
  }
  if (!directions.every((it) => typeof it === "boolean" || typeof it === "number")) {
    throw invalidArgument(
      `\`ascending\` is true or false, or one of them for each key, not ${describeValue(ascending)}.`,
    );
  }
  return directions.map(Boolean);
}
