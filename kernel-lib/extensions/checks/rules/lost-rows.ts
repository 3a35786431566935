import type { Attribute } from "../../../core/plan/attribute.js";
import { INTEGER } from "../../../core/plan/data-type.js";
import type { Expression } from "../../../core/plan/expression.js";
import { reference } from "../../../core/plan/expression.js";
import { isFloating } from "../../../core/plan/type-traits.js";
import type { Drop } from "../../../frame/session/session.js";
import type { Maker } from "../../../query/functions/definition.js";
import { propertiesOf } from "../../../query/functions/table.js";
import type { Finding } from "../finding.js";
import { finding, percent, whole } from "../finding.js";
import type { Origin } from "../lineage.js";
import { ancestry, Lineage } from "../lineage.js";
import { isMost, isSuspect, type Probe } from "../probe.js";

/** Two drops in a row lose what one drop on all their columns would. */
export function mergeDrops(first: Drop | undefined, second: Drop): Drop {
  if (!first || [first, second].some(({ columns, needed }) => needed < columns.length)) return second;
  const columns = [...new Map([...first.columns, ...second.columns].map((it) => [it.id, it])).values()];
  return { input: first.input, columns, needed: columns.length };
}

const MAX_BLAMED = 5;
/** A column is named if it is null in at least this share of the lost rows. */
const MIN_BLAMED_SHARE = 0.05;

/** The nulls of `lag` and `lead` are meant to be dropped. */
function isLagged(origin: Origin): boolean {
  return ancestry(origin).some(
    ({ expression }) => expression?.kind === "window" && propertiesOf(expression.call.name).readsOffsetRow,
  );
}

export async function lostRows({ input, columns, needed }: Drop, probe: Probe): Promise<Finding | undefined> {
  const { make } = probe;
  const lineage = new Lineage();
  const suspects = columns.filter(
    ({ id, nullable, type }) => (nullable || isFloating(type)) && !isLagged(lineage.of(input, id)),
  );
  const allowedNulls = columns.length - needed;
  if (suspects.length <= allowedNulls || !probe.canRun(input)) return undefined;

  const nullTests = suspects.map((column) => isMissing(reference(column), make));
  const nullFlags = nullTests.map((test) => make.cast(test, INTEGER));
  const isDropped = make(">", sumInHalves(nullFlags, make), allowedNulls);
  const rowCounts = [make("count", 1), make("count_if", isDropped)];
  const [seen, lostAtFirst] = await probe.figures(probe.firstRows(input), rowCounts);
  if (!isSuspect(lostAtFirst, seen)) return undefined;

  const nullCounts = nullTests.map((test) => make("count_if", test));
  const [total, lost, ...nulls] = await probe.figures(input, [...rowCounts, ...nullCounts]);
  if (!isMost(lost, total)) return undefined;
  return finding(
    "lost-rows",
    `na.drop discards ${whole(lost)} of ${whole(total)} rows (${percent(lost, total)}), and keeps ${whole(total - lost)}. The nulls are in ${blame(suspects, nulls, lost)}.`,
    "The rows that are left may not be like the rest, so what is computed from them may not hold for the whole.",
    "Drop or fill those columns first, or name the ones that matter: na.drop({ subset: […] }).",
  );
}

function isMissing(value: Expression, make: Maker): Expression {
  const isNull = make("isnull", value);
  return isFloating(value.type) ? make("or", isNull, make("isnan", value)) : isNull;
}

/** The columns with the most nulls, each with its count. */
function blame(columns: readonly Attribute[], nulls: readonly number[], lost: number): string {
  const blamed = columns
    .map(({ name }, i) => ({ name, count: nulls[i] }))
    .sort((a, b) => b.count - a.count)
    .filter(({ count }) => count / lost >= MIN_BLAMED_SHARE)
    .slice(0, MAX_BLAMED);
  if (blamed.length === 0) return "many columns";
  return blamed.map(({ name, count }) => `\`${name}\` (${whole(count)})`).join(", ");
}

/** A balanced sum, since a chain over many columns would be nested too deeply for the engine. */
function sumInHalves(terms: readonly Expression[], make: Maker): Expression {
  if (terms.length === 1) return terms[0];
  const half = Math.floor(terms.length / 2);
  return make("+", sumInHalves(terms.slice(0, half), make), sumInHalves(terms.slice(half), make));
}
