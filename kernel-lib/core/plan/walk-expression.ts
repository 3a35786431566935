import type { Attribute } from "./attribute.js";
import type { Call, Expression } from "./expression.js";

type Rewrite = (child: Expression) => Expression;

/** The expression with each direct child rewritten. A window's children are its call's arguments and its keys. */
export function mapChildren(expression: Expression, rewrite: Rewrite): Expression {
  switch (expression.kind) {
    case "column":
    case "literal":
    case "outer":
      return expression;
    case "subquery":
      return Object.freeze({
        ...expression,
        values: expression.values.map((value) => rewrite(value)),
        bindings: expression.bindings.map((binding) => ({ ...binding, expression: rewrite(binding.expression) })),
      });
    case "cast":
      return Object.freeze({ ...expression, child: rewrite(expression.child) });
    case "call":
      return mapArguments(expression, rewrite);
    case "script":
      return Object.freeze({ ...expression, args: expression.args.map((arg) => rewrite(arg)) });
    case "window":
      return Object.freeze({
        ...expression,
        call: mapArguments(expression.call, rewrite),
        partitionBy: expression.partitionBy.map((key) => rewrite(key)),
        orderBy: expression.orderBy.map((order) => ({ ...order, key: rewrite(order.key) })),
      });
  }
}

function mapArguments(call: Call, rewrite: Rewrite): Call {
  const args = call.args.map((arg) => rewrite(arg));
  return Object.freeze({ ...call, args, filter: call.filter && rewrite(call.filter) });
}

export function childrenOf(expression: Expression): Expression[] {
  const children: Expression[] = [];
  mapChildren(expression, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** The outermost parts of an expression that pass the test. */
export function findAll<Found extends Expression>(
  expression: Expression,
  test: (part: Expression) => part is Found,
): Found[];
export function findAll(expression: Expression, test: (part: Expression) => boolean): Expression[];
export function findAll(expression: Expression, test: (part: Expression) => boolean): Expression[] {
  return test(expression) ? [expression] : childrenOf(expression).flatMap((child) => findAll(child, test));
}

/** The columns that the expressions read. */
export function referencesOf(expressions: readonly Expression[]): Attribute[] {
  return expressions.flatMap((it) => findAll(it, (part) => part.kind === "column")).map((part) => part.attribute);
}
