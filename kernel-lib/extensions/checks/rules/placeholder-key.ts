import { type Expression, reference } from "../../../core/plan/expression.js";
import { expressionsOf, limit, narrow, node } from "../../../core/plan/nodes.js";
import type { AggregatePlan, Plan } from "../../../core/plan/plan.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import { childrenOf, findAll, referencesOf } from "../../../core/plan/walk-expression.js";
import { isSameName } from "../../../query/analysis/scope.js";
import { aggregate } from "../../../query/analysis/select.js";
import { aliased, resolved } from "../../../query/analysis/syntax.js";
import { constantOf } from "../../../query/functions/constant-value.js";
import type { Finding } from "../finding.js";
import { finding, whole } from "../finding.js";
import type { Origin } from "../lineage.js";
import { ancestry, holds, Lineage, readsOwnRow } from "../lineage.js";
import type { Probe } from "../probe.js";

const PEOPLE = "customer|user|client|account|member|patient|student|employee|invoice|order";
const IDENTIFIER = new RegExp(`(^|[\\W_])(id|no|number|key|uuid|sku|email)$|^(${PEOPLE})(id|no|number|key)?$`, "i");
const STAND_INS = /^(unknown|n\/?a|none|null|missing|guest|anonymous|-1|)$/i;
const FILLS = /^(coalesce|nvl|ifnull)$/;

const isIdentifier = (name: string): boolean => IDENTIFIER.test(name.replace(/([a-z])([A-Z])/g, "$1 $2"));

/** The constants that were put in place of the column's nulls. */
function fillsOf(origin: Origin): string[] {
  const fills = ancestry(origin, readsOwnRow).flatMap(({ expression }) =>
    expression
      ? findAll(expression, (it) => it.kind === "call" && /^(coalesce|nvl|ifnull|case|if)$/.test(it.name))
      : [],
  );
  return fills.flatMap((call) => childrenOf(call).flatMap((arg) => constantOf(arg) ?? [])).map(String);
}

/** Whether a step above the grouping takes that group out again. */
function isRemovedLater(key: Origin, above: readonly Plan[], lineage: Lineage): boolean {
  return above.some(
    (plan) =>
      (plan.kind === "filter" || (plan.kind === "join" && (plan.type === "inner" || plan.type === "semi"))) &&
      referencesOf(expressionsOf(plan)).some(
        ({ id, name }) => (holds(plan, id) && lineage.of(plan, id) === key) || isSameName(name, key.attribute.name),
      ),
  );
}

/** Whether any row's numeric key is null or -1. That is quicker to learn than the size of every group. */
async function hasUnknown(rows: Plan, key: Expression, probe: Probe): Promise<boolean> {
  const { make } = probe;
  const unknown = probe.where(rows, make("or", make("isnull", key), make("=", key, -1)));
  return (await probe.rows(limit(narrow(unknown, []), 1))).length > 0;
}

export async function placeholderKeys(plan: AggregatePlan, above: readonly Plan[], probe: Probe): Promise<Finding[]> {
  const { make } = probe;
  const lineage = new Lineage();
  const findings = [] as Finding[];
  for (const { attribute, expression } of plan.sets ? [] : plan.keys) {
    const filled = expression.kind === "call" && FILLS.test(expression.name) ? referencesOf([expression]) : [];
    const name = [attribute, ...filled].map((it) => it.name).find(isIdentifier);
    if (!name || !(isNumeric(attribute.type) || attribute.type.kind === "string")) continue;
    const origin = lineage.of(plan, attribute.id);
    if (isRemovedLater(origin, above, lineage) || !probe.canRun(plan.child)) continue;
    const fills = fillsOf(origin);
    if (isNumeric(attribute.type) && fills.length === 0 && !(await hasUnknown(plan.child, expression, probe))) continue;

    const size = aliased(resolved(make("count", 1)), "size");
    const groups = aggregate(
      plan.child,
      [resolved(expression)],
      [aliased(resolved(expression), "key"), size],
      make.settings,
    );
    const ranked = await probe.rows(
      limit(
        node({
          kind: "sort",
          child: groups,
          order: [{ key: reference(groups.output[1]), descending: true, nullsFirst: false }],
        }),
        3,
      ),
    );
    if (ranked.length < 3) continue;
    const [[largest, rows], [, next]] = ranked;
    const isPlaceholder = largest === null || STAND_INS.test(String(largest).trim()) || fills.includes(String(largest));
    if (!isPlaceholder || next === rows) continue;
    findings.push(
      finding(
        "placeholder-key",
        `The largest group of \`${name}\` is ${largest === null ? "null" : `the stand-in '${largest}'`}, with ${whole(rows)} rows. The next has ${whole(next)}.`,
        "Everyone who is unknown counts as one, who then leads every ranking and pulls every mean.",
        `Leave those rows out before grouping, as with ${largest === null ? `na.drop({ subset: ["${name}"] })` : "a filter"}, and report them apart.`,
      ),
    );
  }
  return findings;
}
