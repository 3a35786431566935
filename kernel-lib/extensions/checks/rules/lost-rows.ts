import { INTEGER } from "../../../core/plan/data-type.js";
import type { Expression } from "../../../core/plan/expression.js";
import { reference } from "../../../core/plan/expression.js";
import { isFloating } from "../../../core/plan/type-traits.js";
import type { Drop } from "../../../frame/session/session.js";
import type { Maker } from "../../../query/functions/definition.js";
import type { Finding } from "../finding.js";
import { finding, percent, whole } from "../finding.js";
import type { Origin } from "../lineage.js";
import { ancestry, Lineage } from "../lineage.js";
import type { Probe } from "../probe.js";
/** Two drops in a row lose what one drop on all their columns would. */
export function inTurn(first: Drop | undefined, second: Drop): Drop {
  if (!first || [first, second].some(({ columns, needed }) => needed < columns.length)) return second;
  const columns = [...new Map([...first.columns, ...second.columns].map((it) => [it.id, it])).values()];
  return { input: first.input, columns, needed: columns.length };
}

const MAX_BLAMED = 5;

const isLagged = (origin: Origin): boolean =>
  ancestry(origin).some(({ expression }) => expression?.kind === "window" && /^(lag|lead)$/.test(expression.call.name));

export async function lostRows({ input, columns, needed }: Drop, probe: Probe): Promise<Finding | undefined> {
  const { make } = probe;
  const lineage = new Lineage();
  const suspects = columns.filter(
    ({ id, nullable, type }) => (nullable || isFloating(type)) && !isLagged(lineage.of(input, id)),
  );
  const spare = columns.length - needed;
  if (suspects.length <= spare || !probe.canRun(input)) return undefined;

  const tests = suspects
    .map(reference)
    .map((it) => (isFloating(it.type) ? make("or", make("isnull", it), make("isnan", it)) : make("isnull", it)));
  const missing = sumInHalves(
    tests.map((test) => make.cast(test, INTEGER)),
    make,
  );
  const counts = [make("count", 1), ...[make(">", missing, spare), ...tests].map((test) => make("count_if", test))];
  const [seen, lostAtFirst] = await probe.figures(probe.firstRows(input), counts.slice(0, 2));
  if (lostAtFirst * 10 <= seen) return undefined;
  const [total, lost, ...nulls] = await probe.figures(input, counts);
  if (lost * 2 <= total) return undefined;

  const blamed = suspects
    .map(({ name }, i) => ({ name, count: nulls[i] as number }))
    .sort((a, b) => b.count - a.count)
    .filter(({ count }) => count * 20 >= lost)
    .slice(0, MAX_BLAMED);
  return finding(
    "lost-rows",
    `na.drop discards ${whole(lost)} of ${whole(total)} rows (${percent(lost, total)}), and keeps ${whole(total - lost)}. The nulls are in ${blamed.map(({ name, count }) => `\`${name}\` (${whole(count)})`).join(", ") || "many columns"}.`,
    "The rows that are left may not be like the rest, so what is computed from them may not hold for the whole.",
    "Drop or fill those columns first, or name the ones that matter: na.drop({ subset: […] }).",
  );
}

function sumInHalves(terms: readonly Expression[], make: Maker): Expression {
  const half = terms.length >> 1;
  return half ? make("+", sumInHalves(terms.slice(0, half), make), sumInHalves(terms.slice(half), make)) : terms[0];
}
