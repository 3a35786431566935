import type { Attribute } from "../../../core/plan/attribute.js";
import type { Expression } from "../../../core/plan/expression.js";
import { isAggregate, reference } from "../../../core/plan/expression.js";
import { inputsOf, keep, node, project, withInputs } from "../../../core/plan/nodes.js";
import type { AggregatePlan, JoinPlan, Plan } from "../../../core/plan/plan.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import { referencesOf } from "../../../core/plan/walk-expression.js";
import { labelOf } from "../../../query/functions/label.js";
import type { Finding } from "../finding.js";
import { finding, named, whole } from "../finding.js";
import type { Origin } from "../lineage.js";
import { definitionIn, holds, Lineage } from "../lineage.js";
import { nodesOf, type Probe } from "../probe.js";

/** A value that comes from one side of a join, and the nodes between the join and its use, from the top. */
interface OneSided {
  readonly join: JoinPlan;
  readonly isLeft: boolean;
  readonly path: readonly Plan[];
}

const KEEPS_COPIES = ["project", "filter", "sort", "window", "mapBatches", "repartition", "subquery", "sample", "join"];

/** The joins at which all that a value is computed from lies on one side. */
function joinsBelow(top: Plan, value: Expression): OneSided[] {
  const found = [] as OneSided[];
  const path = [] as Plan[];
  let plan = top;
  let ids = referencesOf([value]).map(({ id }) => id);
  while (ids.length > 0 && KEEPS_COPIES.includes(plan.kind)) {
    const at = plan;
    const definitions = ids.map((id) => definitionIn(at, id));
    if (definitions.some((it) => it?.kind === "window")) break;
    ids = [
      ...new Set(ids.flatMap((id, i) => (definitions[i] ? referencesOf([definitions[i]]).map((it) => it.id) : [id]))),
    ];
    const below = inputsOf(at).find((input) => ids.length > 0 && ids.every((id) => holds(input, id)));
    if (!below) break;
    if (at.kind === "join" && at.type !== "semi" && at.type !== "anti")
      found.push({ join: at, isLeft: below === at.left, path: [...path] });
    path.push(at);
    plan = below;
  }
  return found;
}

const conjuncts = (it: Expression): Expression[] =>
  it.kind === "call" && it.name === "and" ? it.args.flatMap(conjuncts) : [it];
const uncast = (it: Expression): Expression => (it.kind === "cast" ? uncast(it.child) : it);

/** The columns that a join, or a filter above it, equates, as pairs of this side's and the other's. */
function keysOf({ join, isLeft, path }: OneSided): Attribute[][] {
  const sides = isLeft ? [join.left, join.right] : [join.right, join.left];
  const tests = [join, ...path].flatMap((it) => ("condition" in it && it.condition ? conjuncts(it.condition) : []));
  return tests.flatMap((test) => {
    const columns =
      test.kind === "call" && /^(=|<=>)$/.test(test.name)
        ? test.args.map(uncast).flatMap((it) => (it.kind === "column" ? [it.attribute] : []))
        : [];
    const [mine, theirs] = sides.map((side) => columns.find(({ id }) => holds(side, id)));
    return mine && theirs ? [[mine, theirs]] : [];
  });
}

/** Without the filter above it, such a plan may have far more rows than the user's query ever sees. */
const holdsEveryPair = (plan: Plan): boolean => [...nodesOf(plan)].some((it) => it.kind === "join" && !it.condition);

const uniqueness = new WeakMap<Plan, Map<string, Promise<boolean>>>();

function isUnique(plan: Plan, keys: readonly Attribute[], probe: Probe): Promise<boolean> {
  const known = uniqueness.get(plan) ?? new Map<string, Promise<boolean>>();
  uniqueness.set(plan, known);
  const { make } = probe;
  const values = keys.map(reference);
  const name = String(keys.map(({ id }) => id));
  const hasNoRepeats = async (rows: Plan): Promise<boolean> => {
    const [count, distinct] = await probe.figures(rows, [
      make("count", ...values),
      Object.freeze({ ...make("count", ...values), distinct: true }),
    ]);
    return count === distinct;
  };
  const ask = async (): Promise<boolean> =>
    (!probe.isQuick(plan) || (await hasNoRepeats(probe.firstRows(plan)))) && hasNoRepeats(plan);
  if (!known.has(name)) known.set(name, ask());
  return known.get(name) as Promise<boolean>;
}

/** The top of the path, with the join's key among its columns. It stays the same plan if it can, so as to use its cache. */
function withKeys({ join, path }: OneSided, pairs: readonly Attribute[][]): { plan: Plan; keys: Attribute[] } {
  const [top = join] = path;
  const kept = pairs.flatMap((pair) => pair.find(({ id }) => holds(top, id)) ?? []);
  if (kept.length === pairs.length) return { plan: top, keys: kept };
  const keys = pairs.map(([own]) => own);
  const plan = path.reduceRight<Plan>((below, above, i) => {
    if (above.kind === "project")
      return project(below, [...above.items, ...keys.filter(({ id }) => !holds(above, id)).map(keep)]);
    return withInputs(
      above,
      inputsOf(above).map((input) => (input === (path[i + 1] ?? join) ? below : input)),
    );
  }, join);
  return { plan, keys };
}

/** `use` is what is done with the value, and `groups` the keys within which it is done. */
export async function fanOut(
  input: Plan,
  value: Expression,
  use: "sum" | "avg" | "cluster",
  groups: readonly Expression[],
  probe: Probe,
): Promise<Finding | undefined> {
  const { make } = probe;
  for (const side of joinsBelow(input, value)) {
    const pairs = keysOf(side);
    const { join, isLeft } = side;
    const [own, other] = isLeft ? [join.left, join.right] : [join.right, join.left];
    if (pairs.length === 0 || [own, other].some(holdsEveryPair) || !probe.canRun(input)) continue;
    const [ownKeys, otherKeys] = [0, 1].map((i) => pairs.map((pair) => pair[i]));
    // Which side is asked first only decides how soon a sound join is cleared.
    const tests = [async () => isUnique(own, ownKeys, probe), async () => !(await isUnique(other, otherKeys, probe))];
    const [first, second] = probe.isQuick(own) ? tests : tests.reverse();
    if (!(await first()) || !(await second())) continue;

    const { plan, keys } = withKeys(side, pairs);
    const counts = [
      make("count", 1),
      probe.distinctCount(keys.map(reference)),
      ...(groups.length ? [[...keys.map(reference), ...groups], groups].map((it) => probe.distinctCount(it)) : []),
    ];
    const present = [value, ...keys.map(reference)]
      .map((it) => make("isnotnull", it))
      .reduce((a, b) => make("and", a, b));
    const [rows, values, sources = values, groupCount = 0] = await probe.figures(probe.where(plan, present), counts);
    // The mean of copies of one value is that value.
    if (rows === sources || (use === "avg" && sources === Math.max(groupCount, 1))) continue;
    const name = labelOf(value);
    const by = named(ownKeys.map((it) => it.name));
    return finding(
      "fan-out",
      `\`${name}\` has one value for each ${by}, but the join repeats its ${whole(values)} values over ${whole(rows)} rows before it is ${{ sum: "summed", avg: "averaged", cluster: "clustered on" }[use]}.`,
      use === "sum"
        ? `Each is counted ${(rows / values).toFixed(1)} times on average, so the total is too large.`
        : "Each weighs as much as it has matching rows, so those with many rule the result.",
      `Do this before the join, or keep one row for each ${by} first, with dropDuplicates.`,
    );
  }
  return undefined;
}

/** Whether a value is an amount, and not a flag that counts rows. */
function isAmount(origin: Origin | undefined, value: Expression): boolean {
  const expression = uncast(value);
  if (expression.kind === "column")
    return isNumeric(expression.type) && (!origin?.expression || isAmount(undefined, origin.expression));
  const results =
    expression.kind === "call" && /^(case|if)$/.test(expression.name)
      ? expression.args.filter((arg) => arg.type.kind !== "boolean")
      : [expression];
  return isNumeric(expression.type) && (referencesOf(results).length > 0 || isAggregate(expression));
}

export async function fanOuts({ child, keys, aggregates, sets }: AggregatePlan, probe: Probe): Promise<Finding[]> {
  if (sets) return [];
  const findings = [] as Finding[];
  const lineage = new Lineage();
  for (const {
    expression: { name, args, distinct, filter },
  } of aggregates) {
    const use = ({ sum: "sum", avg: "avg", mean: "avg" } as const)[name];
    if (!use || distinct) continue;
    const column = uncast(args[0]);
    if (!isAmount(column.kind === "column" ? lineage.of(child, column.attribute.id) : undefined, column)) continue;
    const found = await fanOut(
      filter ? node({ kind: "filter", child, condition: filter }) : child,
      args[0],
      use,
      keys.map((key) => key.expression),
      probe,
    );
    if (found) findings.push(found);
  }
  return findings;
}
