import type { Attribute } from "../../core/plan/attribute.js";
import { type Call, reference, type Settings } from "../../core/plan/expression.js";
import { narrow, node, relabel } from "../../core/plan/nodes.js";
import type { AggregatePlan, DistinctPlan, Plan } from "../../core/plan/plan.js";
import { referencesOf } from "../../core/plan/walk-expression.js";
import { columnOf } from "../../io/build-plan.js";
import { allOf, pair } from "../../query/analysis/join.js";
import { aggregate, select } from "../../query/analysis/select.js";
import { distinct, union } from "../../query/analysis/set-operations.js";
import { call, resolved, type Syntax } from "../../query/analysis/syntax.js";
import { makeCall } from "../../query/functions/make-call.js";
import { propertiesOf } from "../../query/functions/table.js";
import type { OutputMode } from "./check-plan.js";

/** A node whose result for a batch depends on the batches before it. What it needs of them is its state, a table. */
export interface StatefulStep {
  /** The state after a batch. `before` is missing for the first. */
  nextState(batch: Plan, before: Plan | undefined): Plan;
  /** The node's rows for that batch, under its own column ids. */
  result(batch: Plan, before: Plan | undefined, after: Plan): Plan;
}

export function statefulStep(plan: Plan, mode: OutputMode, settings: Settings): StatefulStep | undefined {
  if (plan.kind === "distinct") return rememberKeys(plan, settings);
  if (plan.kind !== "aggregate") return undefined;
  const isMergeable = plan.aggregates.every(({ expression }) => partialsOf(expression));
  const step = isMergeable ? runningTotals(plan, settings) : keepRows(plan, settings);
  if (mode === "complete" || plan.keys.length === 0) return step;
  return onlyUpdatedGroups(step, plan, settings);
}

/** For the update mode: the same state, and of the result only the groups that the batch has rows of. */
function onlyUpdatedGroups(step: StatefulStep, plan: AggregatePlan, settings: Settings): StatefulStep {
  const keyColumns = plan.keys.map(({ attribute }) => attribute);
  const keyValues = plan.keys.map(({ expression }) => resolved(expression));
  return {
    nextState: step.nextState,
    result(batch, before, after) {
      const updatedKeys = select(batch, keyValues, settings);
      return matching(step.result(batch, before, after), keyColumns, updatedKeys, "semi", settings);
    },
  };
}

const appended = (before: Plan | undefined, rows: Plan, settings: Settings): Plan =>
  before ? union([before, rows], settings) : rows;

/** The rows whose keys are, or are not, among the first columns of `others`. */
function matching(
  rows: Plan,
  keys: readonly Attribute[],
  others: Plan,
  type: "semi" | "anti",
  settings: Settings,
): Plan {
  const both = pair(rows, others);
  const equalities = keys.map((key, i) => makeCall("<=>", [reference(key), reference(both.right.output[i])], settings));
  return node({ ...both, type, condition: allOf(equalities, settings) });
}

function rememberKeys(plan: DistinctPlan, settings: Settings): StatefulStep {
  return {
    nextState: (batch, before) => distinct(appended(before, narrow(batch, plan.keys), settings)),
    result(batch, before) {
      const firsts = distinct(batch, plan.keys);
      return before ? matching(firsts, plan.keys, before, "anti", settings) : firsts;
    },
  };
}

/** For aggregates that need every value, such as a percentile. The state grows with the stream. */
function keepRows(plan: AggregatePlan, settings: Settings): StatefulStep {
  const expressions = [...plan.keys, ...plan.aggregates].map(({ expression }) => expression);
  const read = new Set(referencesOf(expressions).map(({ id }) => id));
  const columns = plan.child.output.filter(({ id }) => read.has(id));
  return {
    nextState: (batch, before) => appended(before, narrow(batch, columns), settings),
    result: (_batch, _before, after) => node({ ...plan, child: relabel(after, columns) }),
  };
}

/** An aggregate split into parts that can be computed for each batch, and then merged. */
interface Partials {
  readonly parts: readonly Syntax[];
  merge(part: Syntax): Syntax;
  finish(parts: readonly Syntax[]): Syntax;
}

function partialsOf(whole: Call): Partials | undefined {
  const { mergedBy } = propertiesOf(whole.name);
  if (whole.distinct || !mergedBy) return undefined;
  if (mergedBy !== "sum and count") {
    return { parts: [resolved(whole)], merge: (part) => call(mergedBy, part), finish: ([part]) => part };
  }
  const args = whole.args.map(resolved);
  const filter = whole.filter && resolved(whole.filter);
  const partial = (name: string): Syntax => ({ kind: "call", name, args, filter });
  return {
    parts: [partial("sum"), partial("count")],
    merge: (part) => call("sum", part),
    // With no values the sum is null, and null over zero is null.
    finish: ([total, count]) => call("/", total, count),
  };
}

/** The state is one row for each group, however long the stream runs. */
function runningTotals(plan: AggregatePlan, settings: Settings): StatefulStep {
  const partials = plan.aggregates.map(({ expression }) => partialsOf(expression) as Partials);
  // The state has the keys, and then a column for each part. This says whose part each of those is.
  const owners = partials.flatMap((partial) => partial.parts.map(() => partial));
  const keyCount = plan.keys.length;
  const cast = (child: Syntax, { type }: Attribute): Syntax => ({ kind: "cast", child, type, lenient: false });
  return {
    nextState(batch, before) {
      const keys = plan.keys.map(({ expression }) => resolved(expression));
      const parts = partials.flatMap((partial) => partial.parts);
      const fresh = aggregate(batch, keys, [...keys, ...parts], settings);
      if (!before) return fresh;
      const both = union([before, fresh], settings);
      const columns = both.output.map(columnOf);
      const merged = owners.map((owner, i) => cast(owner.merge(columns[keyCount + i]), fresh.output[keyCount + i]));
      const keyColumns = columns.slice(0, keyCount);
      return aggregate(both, keyColumns, [...keyColumns, ...merged], settings);
    },
    result(_batch, _before, after) {
      const columns = after.output.map(columnOf);
      const finished = partials.map((partial, i) => {
        const firstPart = keyCount + owners.indexOf(partial);
        return cast(partial.finish(columns.slice(firstPart)), plan.aggregates[i].attribute);
      });
      return relabel(select(after, [...columns.slice(0, keyCount), ...finished], settings), plan.output);
    },
  };
}
