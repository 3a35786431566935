import { KindlabError } from "../../core/errors/kindlab-error.js";
import { alter, idsOf, newAttribute, renew } from "../../core/plan/attribute.js";
import { BYTE, INTEGER, LONG } from "../../core/plan/data-type.js";
import { type Call, type Expression, literal, reference, type Settings } from "../../core/plan/expression.js";
import { project } from "../../core/plan/nodes.js";
import type { GroupingSets, Named, Plan } from "../../core/plan/plan.js";
import { referencesOf } from "../../core/plan/walk-expression.js";
import { fingerprint } from "../functions/fingerprint.js";
import { isCallOf } from "../functions/known-names.js";
import { labelOf } from "../functions/label.js";
import { makerFor } from "../functions/make-call.js";

// ROLLUP, CUBE and GROUPING SETS give each row once for each set, with null for the keys that the set leaves out.

const MAX_CUBE_KEYS = 12;

export function rollup<Key>(keys: readonly Key[]): Key[][] {
  return [...keys.map((_, dropped) => keys.slice(0, keys.length - dropped)), []];
}

export function cube<Key>(keys: readonly Key[]): Key[][] {
  if (keys.length > MAX_CUBE_KEYS) {
    throw new KindlabError(
      "GROUPING_SIZE_LIMIT_EXCEEDED",
      `A cube takes at most ${MAX_CUBE_KEYS} keys. Name the sets that you need.`,
    );
  }
  // Each set's number has a bit for each key that it leaves out, as its grouping_id does.
  const bitOf = (position: number): number => 1 << (keys.length - 1 - position);
  return Array.from({ length: 2 ** keys.length }, (_, leftOut) => keys.filter((_, i) => (leftOut & bitOf(i)) === 0));
}

/** The plan as the select list of such a grouping sees it: a key that some set leaves out may be null. */
export function withNullableColumns(plan: Plan, keys: readonly Named[], sets: readonly (readonly Named[])[]): Plan {
  const fingerprints = sets.map((set) => new Set(set.map(fingerprintOf)));
  const optional = allKeys(keys, sets).filter((key) => !fingerprints.every((set) => set.has(fingerprintOf(key))));
  const ids = idsOf(referencesOf(optional.map((key) => key.expression)));
  const items = plan.output.map((it) => ({
    attribute: ids.has(it.id) ? alter(it, { nullable: true }) : it,
    expression: reference(it),
  }));
  return project(plan, items);
}

const fingerprintOf = (key: Named): string => fingerprint(key.expression);

/** Each key once: those of GROUP BY, and then any that only a set names. */
function allKeys(written: readonly Named[], sets: readonly (readonly Named[])[]): Named[] {
  const keys = new Map<string, Named>();
  for (const key of [...written, ...sets.flat()]) {
    if (!keys.has(fingerprintOf(key))) keys.set(fingerprintOf(key), key);
  }
  return [...keys.values()];
}

/** The keys to group by in place of `written`, and what tells the sets apart. */
export function expandSets(
  written: readonly Named[],
  sets: readonly (readonly Named[])[],
  settings: Settings,
): { keys: Named[]; sets: GroupingSets } {
  const make = makerFor(settings);
  const distinct = allKeys(written, sets);
  const members = sets.map((set) =>
    distinct.map((key) => set.some((other) => fingerprintOf(other) === fingerprintOf(key))),
  );
  const set = newAttribute("grouping set", INTEGER, false);
  // The empty set alone is a total over all rows, and so gives a row even when there are none.
  if (distinct.length === 0 && sets.length === 1) return { keys: [], sets: { set, members, keys: [] } };

  const number = make("[]", make("explode", make("array", ...sets.keys())), "col");
  const masked = distinct.map(({ attribute, expression }, i): Named => {
    const holding = [...sets.keys()].filter((position) => members[position][i]);
    if (holding.length === sets.length) return { attribute: renew(attribute), expression };
    return {
      attribute: alter(renew(attribute), { nullable: true }),
      expression:
        holding.length > 0 ? make("case", make("in", number, ...holding), expression) : literal(null, expression.type),
    };
  });
  return {
    keys: [...masked, { attribute: set, expression: number }],
    sets: { set, members, keys: distinct.map(({ expression }, i) => ({ attribute: masked[i].attribute, expression })) },
  };
}

export const isGroupingCall = (it: Expression): boolean => isCallOf(it, "grouping", "grouping_id");

/** `grouping` or `grouping_id`, read from the set's number: a bit for each key that the set leaves out. */
export function groupingValue(call: Call, sets: GroupingSets | undefined): Expression {
  if (!sets) {
    throw new KindlabError("UNSUPPORTED_GROUPING_EXPRESSION", `${call.name} needs a rollup, a cube or grouping sets.`);
  }
  const given = call.args.map((arg) =>
    sets.keys.findIndex(
      (key) =>
        fingerprint(key.expression) === fingerprint(arg) || fingerprint(reference(key.attribute)) === fingerprint(arg),
    ),
  );
  const all = [...sets.keys.keys()];
  const isId = isCallOf(call, "grouping_id");
  const namesSomeKeys = given.length > 0 && String(given) !== String(all);
  if (given.includes(-1) || (isId && namesSomeKeys)) {
    const wanted = isId ? "every key, in order, or none" : "a key";
    throw new KindlabError(`${call.name.toUpperCase()}_COLUMN_MISMATCH`, `\`${labelOf(call)}\` must name ${wanted}.`);
  }
  const make = makerFor(call.settings);
  const positions = given.length > 0 ? given : all;
  const values = sets.members.map((has) => positions.reduce((bits, key) => 2 * bits + Number(!has[key]), 0));
  const bySet = values.map((value) => literal(value, isId ? LONG : BYTE));
  const value = bySet.length === 1 ? bySet[0] : make("get", make("array", ...bySet), reference(sets.set));
  return make.named(labelOf(call), value, false);
}
