import { KindlabError } from "../errors/kindlab-error.js";
import { labelOf } from "../functions/label.js";
import { makerFor } from "../functions/make-call.js";
import { alter, newAttribute, renew } from "../plan/attribute.js";
import { BYTE, INTEGER, LONG } from "../plan/data-type.js";
import { type Call, type Expression, literal, reference, type Settings } from "../plan/expression.js";
import { project } from "../plan/nodes.js";
import type { GroupingSets, Named, Plan } from "../plan/plan.js";
import { fingerprint } from "../plan/walk-expression.js";

// ROLLUP, CUBE and GROUPING SETS give each row once for each set, with null for the keys that the set leaves out.

const MAX_CUBE_KEYS = 12;

export function rollup<Key>(keys: readonly Key[]): Key[][] {
  return [...keys.map((_, dropped) => keys.slice(0, keys.length - dropped)), []];
}

export function cube<Key>(keys: readonly Key[]): Key[][] {
  if (keys.length > MAX_CUBE_KEYS)
    throw new KindlabError(
      "GROUPING_SIZE_LIMIT_EXCEEDED",
      `A cube takes at most ${MAX_CUBE_KEYS} keys. Name the sets that you need.`,
    );
  return Array.from({ length: 2 ** keys.length }, (_, left) =>
    keys.filter((_, i) => (left & (1 << (keys.length - 1 - i))) === 0),
  );
}

/** The plan as the select list of such a grouping sees it: any key may be null. */
export function withNullableColumns(plan: Plan): Plan {
  return project(
    plan,
    plan.output.map((it) => ({ attribute: alter(it, { nullable: true }), expression: reference(it) })),
  );
}

/** The keys to group by in place of `written`, and what tells the sets apart. */
export function expandSets(
  written: readonly Named[],
  sets: readonly (readonly Named[])[],
  settings: Settings,
): { keys: Named[]; sets: GroupingSets } {
  const make = makerFor(settings);
  const printOf = (key: Named): string => fingerprint(key.expression);
  const distinct = written.filter((key, i) => written.findIndex((other) => printOf(other) === printOf(key)) === i);
  const members = sets.map((set) => distinct.map((key) => set.some((other) => printOf(other) === printOf(key))));
  const number = make("[]", make("explode", make("array", ...sets.keys())), "col");
  const masked = distinct.map(({ attribute, expression }, i) => {
    const holding = [...sets.keys()].filter((set) => members[set][i]);
    return {
      attribute: alter(renew(attribute), { nullable: true }),
      expression: make("case", make("in", number, ...holding), expression),
    };
  });
  const set = newAttribute("grouping set", INTEGER, false);
  return {
    keys: [...masked, { attribute: set, expression: number }],
    sets: { set, members, keys: distinct.map(({ expression }, i) => ({ attribute: masked[i].attribute, expression })) },
  };
}

export const isGroupingCall = (it: Expression): boolean =>
  it.kind === "call" && (it.name === "grouping" || it.name === "grouping_id");

/** `grouping` or `grouping_id`, read from the set's number: a bit for each key that the set leaves out. */
export function groupingValue(call: Call, sets: GroupingSets | undefined): Expression {
  if (!sets)
    throw new KindlabError("UNSUPPORTED_GROUPING_EXPRESSION", `${call.name} needs a rollup, a cube or grouping sets.`);
  const given = call.args.map((arg) =>
    sets.keys.findIndex(
      (key) =>
        fingerprint(key.expression) === fingerprint(arg) || fingerprint(reference(key.attribute)) === fingerprint(arg),
    ),
  );
  const all = [...sets.keys.keys()];
  if (given.includes(-1) || (call.name === "grouping_id" && given.length > 0 && String(given) !== String(all))) {
    throw new KindlabError(
      `${call.name.toUpperCase()}_COLUMN_MISMATCH`,
      `\`${labelOf(call)}\` must name ${call.name === "grouping" ? "a key" : "every key, in order, or none"}.`,
    );
  }
  const make = makerFor(call.settings);
  const values = sets.members.map((has) =>
    (given.length ? given : all).reduce((bits, key) => 2 * bits + Number(!has[key]), 0),
  );
  const list = make("array", ...values.map((value) => literal(value, call.name === "grouping" ? BYTE : LONG)));
  return make.named(labelOf(call), make("get", list, reference(sets.set)), false);
}
