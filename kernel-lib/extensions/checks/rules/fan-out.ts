import type { Attribute } from "../../../core/plan/attribute.js";
import type { Expression } from "../../../core/plan/expression.js";
import { isAggregate, reference } from "../../../core/plan/expression.js";
import { node } from "../../../core/plan/nodes.js";
import type { AggregatePlan, Plan } from "../../../core/plan/plan.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import { referencesOf } from "../../../core/plan/walk-expression.js";
import { labelOf } from "../../../query/functions/label.js";
import { callProperties } from "../call-properties.js";
import type { Finding } from "../finding.js";
import { finding, named, whole } from "../finding.js";
import { Lineage } from "../lineage.js";
import { nodesOf, type Probe } from "../probe.js";

import { type JoinSide, joinsBelow, type KeyPair, keysOf, uncast, withKeys } from "./join-sides.js";

/** What is done with a value that a join may have repeated. */
type Use = "sum" | "avg" | "cluster";

const PARTICIPLES: Record<Use, string> = { sum: "summed", avg: "averaged", cluster: "clustered on" };

/** Without the filter above it, such a plan may have far more rows than the user's query ever sees. */
function hasCrossJoin(plan: Plan): boolean {
  return [...nodesOf(plan)].some((part) => part.kind === "join" && !part.condition);
}

/** For each plan, by the ids of some columns, whether they are unique. */
const uniqueness = new WeakMap<Plan, Map<string, Promise<boolean>>>();

async function isUnique(plan: Plan, keys: readonly Attribute[], probe: Probe): Promise<boolean> {
  const known = uniqueness.get(plan) ?? new Map<string, Promise<boolean>>();
  uniqueness.set(plan, known);
  const ids = String(keys.map(({ id }) => id));
  const answer = known.get(ids) ?? queryUniqueness(plan, keys, probe);
  known.set(ids, answer);
  try {
    return await answer;
  } catch (error) {
    // A failure that was kept, such as an interrupt, would be raised again in every later action.
    known.delete(ids);
    throw error;
  }
}

async function queryUniqueness(plan: Plan, keys: readonly Attribute[], probe: Probe): Promise<boolean> {
  const count = probe.make("count", ...keys.map(reference));
  const distinctCount = Object.freeze({ ...count, distinct: true });
  const hasRepeats = async (rows: Plan): Promise<boolean> => {
    const [all, distinct] = await probe.figures(rows, [count, distinctCount]);
    return all !== distinct;
  };
  if (probe.isQuick(plan) && (await hasRepeats(probe.firstRows(plan)))) return false;
  return !(await hasRepeats(plan));
}

async function isOneToMany({ own, other }: JoinSide, pairs: readonly KeyPair[], probe: Probe): Promise<boolean> {
  const ownKeys = pairs.map((pair) => pair.own);
  const otherKeys = pairs.map((pair) => pair.other);
  const isOne = (): Promise<boolean> => isUnique(own, ownKeys, probe);
  const isMany = async (): Promise<boolean> => !(await isUnique(other, otherKeys, probe));
  // Which side is asked first only decides how soon a sound join is cleared.
  if (probe.isQuick(own)) return (await isOne()) && isMany();
  return (await isMany()) && isOne();
}

interface Repeats {
  readonly rows: number;
  /** How many rows of its own side the value came from. */
  readonly values: number;
  /** The same, counted once in each group that a row reaches. */
  readonly valuesInGroups: number;
  readonly groupCount: number;
}

async function countRepeats(
  side: JoinSide,
  pairs: readonly KeyPair[],
  value: Expression,
  groups: readonly Expression[],
  probe: Probe,
): Promise<Repeats> {
  const { make } = probe;
  const { plan, keys } = withKeys(side, pairs);
  const keyValues = keys.map(reference);
  const counts = [make("count", 1), probe.distinctCount(keyValues)];
  if (groups.length > 0) counts.push(probe.distinctCount([...keyValues, ...groups]), probe.distinctCount(groups));
  const isPresent = [value, ...keyValues].map((part) => make("isnotnull", part)).reduce((a, b) => make("and", a, b));
  const [rows, values, valuesInGroups = values, groupCount = 1] = await probe.figures(
    probe.where(plan, isPresent),
    counts,
  );
  return { rows, values, valuesInGroups, groupCount };
}

/** `groups` are the keys within which the value is used. */
export async function fanOut(
  input: Plan,
  value: Expression,
  use: Use,
  groups: readonly Expression[],
  probe: Probe,
): Promise<Finding | undefined> {
  for (const side of joinsBelow(input, value)) {
    const pairs = keysOf(side);
    if (pairs.length === 0 || hasCrossJoin(side.own) || hasCrossJoin(side.other) || !probe.canRun(input)) continue;
    if (!(await isOneToMany(side, pairs, probe))) continue;

    const repeats = await countRepeats(side, pairs, value, groups, probe);
    if (repeats.rows === repeats.valuesInGroups) continue;
    // The mean of copies of one value is that value.
    if (use === "avg" && repeats.valuesInGroups === repeats.groupCount) continue;
    return fanOutFinding(value, use, pairs, repeats);
  }
  return undefined;
}

function fanOutFinding(value: Expression, use: Use, pairs: readonly KeyPair[], { rows, values }: Repeats): Finding {
  const key = named(pairs.map(({ own }) => own.name));
  const matters =
    use === "sum"
      ? `Each is counted ${(rows / values).toFixed(1)} times on average, so the total is too large.`
      : "Each weighs as much as it has matching rows, so those with many rule the result.";
  return finding(
    "fan-out",
    `\`${labelOf(value)}\` has one value for each ${key}, but the join repeats its ${whole(values)} values over ${whole(rows)} rows before it is ${PARTICIPLES[use]}.`,
    matters,
    `Do this before the join, or keep one row for each ${key} first, with dropDuplicates.`,
  );
}

/** Whether a value is an amount, and not a flag that counts rows. */
function isAmount(value: Expression): boolean {
  const expression = uncast(value);
  if (!isNumeric(expression.type)) return false;
  const results =
    expression.kind === "call" && callProperties(expression).choosesBranch
      ? expression.args.filter((arg) => arg.type.kind !== "boolean")
      : [expression];
  return referencesOf(results).length > 0 || isAggregate(expression);
}

/** As `isAmount`, but a column is judged by how it was computed too. */
function isAmountIn(plan: Plan, value: Expression, lineage: Lineage): boolean {
  const expression = uncast(value);
  const definition = expression.kind === "column" ? lineage.of(plan, expression.attribute.id).expression : undefined;
  return isAmount(expression) && (!definition || isAmount(definition));
}

export async function fanOuts({ child, keys, aggregates, sets }: AggregatePlan, probe: Probe): Promise<Finding[]> {
  if (sets) return [];
  const findings: Finding[] = [];
  const lineage = new Lineage();
  const groups = keys.map((key) => key.expression);
  for (const { expression: call } of aggregates) {
    const use = callProperties(call).distortedByRepeats;
    const [value] = call.args;
    if (!use || call.distinct || !isAmountIn(child, value, lineage)) continue;
    const rows = call.filter ? node({ kind: "filter", child, condition: call.filter }) : child;
    const found = await fanOut(rows, value, use, groups, probe);
    if (found) findings.push(found);
  }
  return findings;
}
