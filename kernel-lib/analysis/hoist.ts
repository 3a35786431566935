import { labelOf } from "../functions/label.js";
import { makeCall } from "../functions/make-call.js";
import { definitionOf } from "../functions/table.js";
import { type Attribute, idsOf, newAttribute } from "../plan/attribute.js";
import {
  type Call,
  type Expression,
  isGenerator,
  reference,
  type ScriptCall,
  type SubqueryCall,
  type WindowCall,
} from "../plan/expression.js";
import { node } from "../plan/nodes.js";
import type { Plan } from "../plan/plan.js";
import { fingerprint, mapChildren, referencesOf } from "../plan/walk-expression.js";
import { expose } from "./hidden-columns.js";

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

  const rewrite = (original: Expression): Expression => {
    const expression = mapChildren(original, rewrite);
    if (expression.kind === "call" && lacksPosition(expression)) {
      return Object.freeze({ ...expression, args: [...expression.args, rewrite(positionOf(expression))] });
    }
    if (expression.kind !== "window" && expression.kind !== "script" && expression.kind !== "subquery") {
      if (!isGenerator(expression)) return expression;
    }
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

function lacksPosition({ name, args }: Call): boolean {
  const { positional, parameters } = definitionOf(name);
  return Boolean(positional) && args.length === parameters.length;
}

function positionOf({ settings }: Call): WindowCall {
  const call = makeCall("row_number", [], settings);
  const frame = { unit: "rows", start: Number.NEGATIVE_INFINITY, end: 0 } as const;
  return Object.freeze({ kind: "window", call, partitionBy: [], orderBy: [], frame, type: call.type, nullable: false });
}

function sharesWindow(a: WindowCall, b: WindowCall): boolean {
  return fingerprint(a) === fingerprint({ ...b, call: a.call, frame: a.frame });
}
