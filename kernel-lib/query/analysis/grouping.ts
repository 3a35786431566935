import { KindlabError } from "../../core/errors/kindlab-error.js";
import { type Attribute, newAttribute } from "../../core/plan/attribute.js";
import {
  type Call,
  DEFAULT_SETTINGS,
  type Expression,
  isAggregate,
  isSelectedGenerator,
  reference,
} from "../../core/plan/expression.js";
import { node } from "../../core/plan/nodes.js";
import type { AggregatePlan, GroupingSets, Named, Plan } from "../../core/plan/plan.js";
import { findAll, mapChildren } from "../../core/plan/walk-expression.js";
import { fingerprint } from "../functions/fingerprint.js";
import { labelOf } from "../functions/label.js";
import { makerFor } from "../functions/make-call.js";
import { groupingValue, isGroupingCall } from "./grouping-sets.js";
import { hoist } from "./hoist.js";

/** Splits expressions into what an aggregate node computes and what is computed from that node's output. */
export class Grouping {
  readonly #keys: Named[] = [];
  readonly #aggregates: Named<Call>[] = [];
  readonly #known = new Map<string, Attribute>();

  constructor(
    readonly child: Plan,
    keys: readonly Named[],
    aggregates: readonly Named<Call>[] = [],
    readonly sets?: GroupingSets,
  ) {
    for (const key of sets?.keys ?? []) this.#remember(key);
    // The keys of grouping sets are distinct already, and each has a column that the sets refer to.
    for (const key of keys) if (this.#remember(key) || sets) this.#keys.push(key);
    for (const aggregate of aggregates) if (this.#remember(aggregate)) this.#aggregates.push(aggregate);
  }

  get aggregateCount(): number {
    return this.#aggregates.length;
  }

  /** The expression over the node's output. `refuseUngrouped` may give an error for a column that is neither grouped nor aggregated. */
  rewrite(expression: Expression, refuseUngrouped: (column: Attribute) => KindlabError | undefined): Expression {
    const known = this.#known.get(fingerprint(expression));
    if (known) return reference(known);
    if (isGroupingCall(expression)) return groupingValue(expression as Call, this.sets);
    if (isAggregate(expression)) {
      const [generator] = findAll(expression, isSelectedGenerator);
      if (generator) {
        throw new KindlabError(
          "UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS",
          `\`${labelOf(expression)}\` reads the rows that \`${labelOf(generator)}\` makes. Select those in an earlier step.`,
        );
      }
      const item = { attribute: newAttribute(labelOf(expression), expression.type, expression.nullable), expression };
      this.#remember(item);
      this.#aggregates.push(item);
      return reference(item.attribute);
    }
    const error = expression.kind === "column" && refuseUngrouped(expression.attribute);
    if (error) throw error;
    return mapChildren(expression, (child) => this.rewrite(child, refuseUngrouped));
  }

  build(): AggregatePlan {
    const items = [...this.#keys, ...this.#aggregates];
    const { plan, expressions } = hoist(
      this.child,
      items.map((item) => item.expression),
    );
    const ready = items.map(({ attribute }, i) => ({ attribute, expression: expressions[i] }));
    const aggregates = ready.slice(this.#keys.length) as Named<Call>[];
    return node({
      kind: "aggregate",
      child: plan,
      keys: ready.slice(0, this.#keys.length).map(withoutBareLiteral),
      aggregates,
      sets: this.sets,
    });
  }

  #remember({ attribute, expression }: Named): boolean {
    const key = fingerprint(expression);
    if (this.#known.has(key)) return false;
    this.#known.set(key, attribute);
    return true;
  }
}

/** A stream groups by a node's keys again, and there a bare int would be taken for a position. */
function withoutBareLiteral({ attribute, expression }: Named): Named {
  if (expression.kind !== "literal") return { attribute, expression };
  return { attribute, expression: makerFor(DEFAULT_SETTINGS).named(attribute.name, expression) };
}
