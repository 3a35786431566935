import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { type Attribute, newAttribute } from "../../core/plan/attribute.js";
import { DOUBLE, STRING } from "../../core/plan/data-type.js";
import { reference, type Settings } from "../../core/plan/expression.js";
import { node } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { isNumeric } from "../../core/plan/type-traits.js";
import { joinOn } from "../../query/analysis/join.js";
import { literalSyntax } from "../../query/analysis/literals.js";
import { select } from "../../query/analysis/select.js";
import { aliased, call, resolved, type Syntax } from "../../query/analysis/syntax.js";
import { type Frame, withPlan } from "../frame.js";
import * as columnVerbs from "./columns.js";

const DESCRIBED: readonly string[] = ["count", "mean", "stddev", "min", "max"];

const SUMMARIZED: readonly string[] = ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"];

const columnOf = (attribute: Attribute): Syntax => resolved(reference(attribute));

export function describe(frame: Frame, columns: readonly string[]): Frame {
  return summary(columns.length ? columnVerbs.select(frame, columns) : frame, DESCRIBED);
}

export function summary(frame: Frame, statistics: readonly string[]): Frame {
  const { checks, settings } = frame.sparkSession;
  const plan = summaryPlan(frame.plan, statistics.length ? statistics : SUMMARIZED, settings);
  return withPlan(frame, checks.exempt(plan, frame.plan));
}

/** One row for each statistic, as text, of the numeric and string columns. The data is read once. */
function summaryPlan(plan: Plan, statistics: readonly string[], settings: Settings): Plan {
  const columns = plan.output.filter(({ type }) => isNumeric(type) || type.kind === "string");
  const label = newAttribute("summary", STRING);
  const batch = { length: statistics.length, columns: [{ kind: "values", values: statistics } as const] };
  const names = node({ kind: "local", output: [label], read: () => [batch], upstream: [] });
  if (columns.length === 0) return names;

  const asText = (child: Syntax): Syntax => ({ kind: "cast", child, type: STRING, lenient: false });
  // All the figures are computed in one wide row, from which each statistic's row picks its own.
  const figures = select(
    plan,
    columns.flatMap((column) => statistics.map((name) => asText(statistic(name, column, statistics)))),
    settings,
  );
  const picks = columns.map(({ name }, i) => {
    const branches = statistics.flatMap((statisticName, j) => [
      call("=", columnOf(label), literalSyntax(statisticName)),
      columnOf(figures.output[i * statistics.length + j]),
    ]);
    return aliased(call("case", ...branches), name);
  });
  const result = select(joinOn(names, figures, "cross", undefined, settings), [columnOf(label), ...picks], settings);
  for (const [i, { type }] of columns.entries())
    summarised.set(result.output[i + 1].metadata, isNumeric(type) ? "numbers" : "text");
  return result;
}

/** By a column's metadata, since that is the object that its copies and aliases share. A schema shows nothing of it. */
const summarised = new WeakMap<Attribute["metadata"], "numbers" | "text">();

/** What the column held that this column of a summary describes. Its own type, a string, does not say. */
export const summarisedBy = (attribute: Attribute): "numbers" | "text" | undefined =>
  summarised.get(attribute.metadata);

const isPercent = (name: string): boolean => /^\d+(\.\d+)?%$/.test(name);

function statistic(name: string, attribute: Attribute, all: readonly string[]): Syntax {
  const column = columnOf(attribute);
  // Spark takes the mean of those strings that read as numbers.
  const number: Syntax =
    attribute.type.kind === "string" ? { kind: "cast", child: column, type: DOUBLE, lenient: true } : column;
  const key = name.toLowerCase();
  if (key === "count" || key === "min" || key === "max") return call(key, column);
  if (key === "mean" || key === "stddev") return call(key, number);
  if (key === "count_distinct") return { kind: "call", name: "count", args: [column], distinct: true };
  // Every percentile asks for them all, so that one sketch serves.
  const percents = all.filter(isPercent);
  if (isPercent(key)) {
    const shares = literalSyntax(percents.map((it) => Number.parseFloat(it) / 100));
    return call("[]", call("percentile_approx", number, shares), literalSyntax(percents.indexOf(name)));
  }
  throw invalidArgument(
    `'${name}' is not a statistic. Use ${DESCRIBED.join(", ")}, count_distinct, or a percentile such as 75%.`,
  );
}
