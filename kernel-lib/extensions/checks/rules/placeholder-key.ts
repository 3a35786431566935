import { type Expression, reference } from "../../../core/plan/expression.js";
import { expressionsOf, limit, narrow, node } from "../../../core/plan/nodes.js";
import type { AggregatePlan, Named, Plan } from "../../../core/plan/plan.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import { childrenOf, findAll, referencesOf } from "../../../core/plan/walk-expression.js";
import type { Value } from "../../../core/values/row.js";
import { isSameName } from "../../../query/analysis/scope.js";
import { aggregate } from "../../../query/analysis/select.js";
import { aliased, resolved } from "../../../query/analysis/syntax.js";
import { constantOf } from "../../../query/functions/constant-value.js";
import { callProperties, canReplaceNulls } from "../call-properties.js";
import type { Finding } from "../finding.js";
import { finding, whole } from "../finding.js";
import type { Origin } from "../lineage.js";
import { ancestry, holds, Lineage, readsOwnRow } from "../lineage.js";
import type { Probe } from "../probe.js";

const PEOPLE = "customer|user|client|account|member|patient|student|employee|invoice|order";
const IDENTIFIER = new RegExp(`(^|[\\W_])(id|no|number|key|uuid|sku|email)$|^(${PEOPLE})(id|no|number|key)?$`, "i");
const STAND_INS = /^(unknown|n\/?a|none|null|missing|guest|anonymous|-1|)$/i;
/** With fewer groups than this, a column is no identifier. */
const MIN_GROUPS = 3;

const isIdentifier = (name: string): boolean => IDENTIFIER.test(name.replace(/([a-z])([A-Z])/g, "$1 $2"));

/** The constants that were put in place of the column's nulls. */
function fillsOf(origin: Origin): string[] {
  const calls = ancestry(origin, readsOwnRow)
    .flatMap(({ expression }) => expression ?? [])
    .flatMap((expression) => findAll(expression, canReplaceNulls));
  const constants = calls.flatMap((call) => childrenOf(call)).flatMap((arg) => constantOf(arg) ?? []);
  return constants.map(String);
}

function dropsUnmatchedRows(plan: Plan): boolean {
  return plan.kind === "filter" || (plan.kind === "join" && (plan.type === "inner" || plan.type === "semi"));
}

/** Whether a step above the grouping takes that group out again. */
function isRemovedLater(key: Origin, above: readonly Plan[], lineage: Lineage): boolean {
  const readsKey = (plan: Plan): boolean =>
    referencesOf(expressionsOf(plan)).some(
      ({ id, name }) => (holds(plan, id) && lineage.of(plan, id) === key) || isSameName(name, key.attribute.name),
    );
  return above.filter(dropsUnmatchedRows).some(readsKey);
}

/** Whether any row's numeric key is null or -1. That is quicker to learn than the size of every group. */
async function hasUnknown(rows: Plan, key: Expression, probe: Probe): Promise<boolean> {
  const { make } = probe;
  const unknown = probe.where(rows, make("or", make("isnull", key), make("=", key, -1)));
  return (await probe.rows(limit(narrow(unknown, []), 1))).length > 0;
}

/** The key and size of the largest groups, from the largest down. */
function largestGroups(rows: Plan, key: Expression, probe: Probe): Promise<Value[][]> {
  const { make } = probe;
  const columns = [aliased(resolved(key), "key"), aliased(resolved(make("count", 1)), "size")];
  const groups = aggregate(rows, [resolved(key)], columns, make.settings);
  const bySize = { key: reference(groups.output[1]), descending: true, nullsFirst: false };
  return probe.rows(limit(node({ kind: "sort", child: groups, order: [bySize] }), MIN_GROUPS));
}

/** The name of the identifier that a grouping key is, or whose nulls it fills. */
function identifierOf({ attribute, expression }: Named): string | undefined {
  if (!isNumeric(attribute.type) && attribute.type.kind !== "string") return undefined;
  const filled = callProperties(expression).fillsNulls ? referencesOf([expression]) : [];
  return [attribute, ...filled].map(({ name }) => name).find(isIdentifier);
}

export async function placeholderKeys(plan: AggregatePlan, above: readonly Plan[], probe: Probe): Promise<Finding[]> {
  if (plan.sets) return [];
  const lineage = new Lineage();
  const findings: Finding[] = [];
  for (const key of plan.keys) {
    const name = identifierOf(key);
    if (!name) continue;
    const origin = lineage.of(plan, key.attribute.id);
    if (isRemovedLater(origin, above, lineage) || !probe.canRun(plan.child)) continue;
    const fills = fillsOf(origin);
    const isPlainNumber = isNumeric(key.attribute.type) && fills.length === 0;
    if (isPlainNumber && !(await hasUnknown(plan.child, key.expression, probe))) continue;

    const groups = await largestGroups(plan.child, key.expression, probe);
    if (groups.length < MIN_GROUPS) continue;
    const [[largest, size], [, nextSize]] = groups;
    const isPlaceholder = largest === null || STAND_INS.test(String(largest).trim()) || fills.includes(String(largest));
    if (isPlaceholder && size !== nextSize) findings.push(placeholderFinding(name, largest, size, nextSize));
  }
  return findings;
}

function placeholderFinding(name: string, key: Value, size: number, nextSize: number): Finding {
  const shown = key === null ? "null" : `the stand-in '${key}'`;
  const remedy = key === null ? `na.drop({ subset: ["${name}"] })` : "a filter";
  return finding(
    "placeholder-key",
    `The largest group of \`${name}\` is ${shown}, with ${whole(size)} rows. The next has ${whole(nextSize)}.`,
    "Everyone who is unknown counts as one, who then leads every ranking and pulls every mean.",
    `Leave those rows out before grouping, as with ${remedy}, and report them apart.`,
  );
}
