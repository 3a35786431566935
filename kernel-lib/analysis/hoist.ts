import { labelOf } from "../functions/label.js";
import { type Attribute, idsOf, newAttribute } from "../plan/attribute.js";
import { type Expression, reference, type ScriptCall, type SubqueryCall, type WindowCall } from "../plan/expression.js";
import { node } from "../plan/nodes.js";
import type { Plan } from "../plan/plan.js";
import { fingerprint, mapChildren, referencesOf } from "../plan/walk-expression.js";
import { expose } from "./hidden-columns.js";

/** Expressions, and a plan that has every column that they read. */
export interface Prepared {
  plan: Plan;
  expressions: Expression[];
}

/** Readies a plan for expressions: hidden columns come up, and windows, subqueries and JavaScript calls become nodes. */
export function hoist(input: Plan, expressions: readonly Expression[]): Prepared {
  const base = expose(input, referencesOf(expressions));
  let plan = base;
  const hoisted = new Map<string, Attribute>();

  const add = (expression: WindowCall | ScriptCall | SubqueryCall, attribute: Attribute): Plan => {
    if (expression.kind === "subquery") {
      return node({ kind: "subquery", child: plan, call: expression as SubqueryCall<Plan>, attribute });
    }
    if (expression.kind === "script") {
      return node({ kind: "mapBatches", child: plan, script: expression.script, args: expression.args, attribute });
    }
    if (plan !== base && plan.kind === "window" && sharesWindow(plan.items[0].expression, expression)) {
      const available = idsOf(plan.child.output);
      if (referencesOf([expression]).every(({ id }) => available.has(id))) {
        return node({ ...plan, items: [...plan.items, { attribute, expression }] });
      }
    }
    return node({ kind: "window", child: plan, items: [{ attribute, expression }] });
  };

  const rewrite = (original: Expression): Expression => {
    const expression = mapChildren(original, rewrite);
    if (expression.kind !== "window" && expression.kind !== "script" && expression.kind !== "subquery")
      return expression;
    const key = fingerprint(expression);
    let attribute = hoisted.get(key);
    if (!attribute) {
      attribute = newAttribute(labelOf(expression), expression.type, expression.nullable);
      hoisted.set(key, attribute);
      plan = add(expression, attribute);
    }
    return reference(attribute);
  };

  const rewritten = expressions.map(rewrite);
  return { plan, expressions: rewritten };
}

function sharesWindow(a: WindowCall, b: WindowCall): boolean {
  return fingerprint(a) === fingerprint({ ...b, call: a.call, frame: a.frame });
}
