import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { joinOn, joinTypeOf, joinUsing } from "../../query/analysis/join.js";
import { call } from "../../query/analysis/syntax.js";
import { type Column, type ColumnOrName, columnSyntax } from "../column/column.js";
import { isOptions } from "../column/is-options.js";
import { type Frame, planOf, withPlan } from "../frame.js";

export type JoinKeys = string | readonly string[] | Column | readonly Column[];

export interface JoinOptions {
  on?: JoinKeys | null;
  how?: string;
}

const isName = (key: ColumnOrName): key is string => typeof key === "string";

export function join(left: Frame, right: Frame, on?: JoinKeys | JoinOptions | null, how?: string | JoinOptions): Frame {
  const options = { ...asOptions("on", on), ...asOptions("how", how) };
  const type = joinTypeOf(options.how ?? "inner");
  const { settings } = left.sparkSession;
  const keys: ColumnOrName[] = [options.on ?? []].flat();
  if (keys.length === 0) return withPlan(left, joinOn(left.plan, planOf(right), type, undefined, settings));
  if (keys.every(isName)) return withPlan(left, joinUsing(left.plan, planOf(right), type, keys, settings));
  if (keys.some(isName)) throw invalidArgument("A join takes names or conditions, not both at once.");
  const condition = keys.map(columnSyntax).reduce((all, next) => call("and", all, next));
  return withPlan(left, joinOn(left.plan, planOf(right), type, condition, settings));
}

export function crossJoin(left: Frame, right: Frame): Frame {
  return join(left, right, null, "cross");
}

function asOptions(name: keyof JoinOptions, argument: unknown): JoinOptions {
  if (argument === undefined) return {};
  return isOptions(argument) ? checkOptions(argument, ["on", "how"]) : { [name]: argument };
}
