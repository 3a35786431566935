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

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, ++lastIdentity);
  return identities.get(object) as number;
}

/** Operators whose operands can come in any order and any grouping. */
const ASSOCIATIVE: ReadonlySet<string> = new Set(["+", "*", "&", "|", "^", "and", "or", "greatest", "least"]);
const SYMMETRIC: ReadonlySet<string> = new Set(["=", "<=>"]);
const MIRRORED: ReadonlyMap<string, string> = new Map([
  [">", "<"],
  [">=", "<="],
]);

/** Text that is equal for two expressions when Spark takes them for one, as it does `a + b` and `b + a`. */
export function fingerprint(expression: Expression): string {
  if (expression.kind !== "call") return `${head(expression)}(${childrenOf(expression).map(fingerprint)})`;
  const { name, args, type } = expression;
  if (ASSOCIATIVE.has(name)) return `${name} ${type.sql}(${chainedOperands(expression).map(fingerprint).sort()})`;
  const mirrored = MIRRORED.get(name);
  if (mirrored) return fingerprint({ ...expression, name: mirrored, args: args.toReversed() });

  const operands = childrenOf(expression).map(fingerprint);
  if (SYMMETRIC.has(name)) operands.sort();
  if (name === "in") return `in(${operands[0]},${operands.slice(1).sort()})`;
  return `${head(expression)}(${operands})`;
}

/** The operands of a chain of one operator, such as `a + (b + c)`. */
function chainedOperands({ name, args, type }: Call): Expression[] {
  return args.flatMap((arg) =>
    arg.kind === "call" && arg.name === name && arg.type.equals(type) ? chainedOperands(arg) : [arg],
  );
}

function head(expression: Expression): string {
  switch (expression.kind) {
    case "subquery":
      return `${expression.form} ${identityOf(expression.query)}`;
    case "outer":
    case "column":
      return `#${expression.attribute.id}`;
    case "literal":
      return `${expression.type.sql} ${expression.value === null ? "null" : JSON.stringify(String(expression.value))}`;
    case "cast":
      return `cast ${expression.mode} ${expression.type.sql}`;
    case "call":
      if (expression.role === "generator") return `${expression.name} ${expression.occurrence}`;
      return `${expression.name}/${expression.args.length}${expression.distinct ? " distinct" : ""}`;
    case "script":
      return `script ${identityOf(expression.script)}`;
    case "window": {
      const { call, frame, orderBy } = expression;
      const directions = orderBy.map((order) => [order.descending, order.nullsFirst]);
      return `${head(call)} over ${directions} ${frame.unit} ${frame.start} ${frame.end} ${frame.interval}`;
    }
  }
}
