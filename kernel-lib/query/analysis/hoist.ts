import { type Attribute, idsOf, newAttribute } from "../../core/plan/attribute.js";
import {
  type Call,
  type Expression,
  isGenerator,
  needsOwnNode,
  reference,
  type ScriptCall,
  type SubqueryCall,
  type WindowCall,
} from "../../core/plan/expression.js";
import { node } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { findAll, mapChildren, referencesOf } from "../../core/plan/walk-expression.js";
import { fingerprint } from "../functions/fingerprint.js";
import { labelOf } from "../functions/label.js";
import { expose } from "./hidden-columns.js";
import { guardAfter, isPositional, lacksPosition, positionOf, singleDraws } from "./row-positions.js";

/** Expressions, and a plan that has every column that they read. */
export interface Prepared {
  plan: Plan;
  expressions: Expression[];
}

/** Readies a plan for expressions: hidden columns come up, and windows, subqueries, generators and scripts become nodes. */
export function hoist(input: Plan, expressions: readonly Expression[]): Prepared {
  const base = expose(input, referencesOf(expressions));
  let plan = base;
  const hoisted = new Map<string, Attribute>();

  /** The plan so far, with a node on top that computes the expression as `attribute`. */
  const add = (expression: WindowCall | ScriptCall | SubqueryCall | Call, attribute: Attribute): Plan => {
    if (expression.kind === "call") return node({ kind: "generate", child: plan, call: expression, attribute });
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

  const draws = singleDraws(expressions);
  /** A random call draws only on the rows where its parent has not short-circuited, so it is given a guard for those. */
  const rewriteChildren = (parent: Expression, guard?: Expression): Expression => {
    if (parent.kind === "cast") return mapChildren(parent, (child) => rewrite(child, guard));
    if (draws.size === 0 || parent.kind !== "call" || parent.role !== "scalar") return mapChildren(parent, rewrite);
    const earlier: Expression[] = [];
    return mapChildren(parent, (child) => {
      const isDrawn = findAll(child, isPositional).length > 0;
      earlier.push(rewrite(child, isDrawn ? guardAfter(parent, earlier, guard) : undefined));
      return earlier[earlier.length - 1];
    });
  };

  /** `guard` holds on the rows for which Spark computes the expression. */
  const rewrite = (original: Expression, guard?: Expression): Expression => {
    const expression = rewriteChildren(original, guard);
    if (expression.kind === "call" && lacksPosition(expression)) {
      const position = positionOf(expression, draws.has(expression.occurrence) ? guard : undefined);
      return Object.freeze({ ...expression, args: [...expression.args, rewrite(position)] });
    }
    if (!needsOwnNode(expression) && !isGenerator(expression)) return expression;
    const key = fingerprint(expression);
    let attribute = hoisted.get(key);
    if (!attribute) {
      attribute = newAttribute(labelOf(expression), expression.type, expression.nullable);
      hoisted.set(key, attribute);
      plan = add(expression, attribute);
    }
    return reference(attribute);
  };

  const rewritten = expressions.map((expression) => rewrite(expression));
  return { plan, expressions: rewritten };
}

function sharesWindow(a: WindowCall, b: WindowCall): boolean {
  return fingerprint(a) === fingerprint({ ...b, call: a.call, frame: a.frame });
}
