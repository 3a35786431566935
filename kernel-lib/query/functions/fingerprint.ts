import type { Call, Expression } from "../../core/plan/expression.js";
import { childrenOf } from "../../core/plan/walk-expression.js";
import { isCallOf } from "./known-names.js";
import { propertiesOf } from "./table.js";

/** Spark's canonical form, as text: equal for two expressions that Spark takes for one, as it does `a + b` and `b + a`. */
export function fingerprint(expression: Expression): string {
  if (expression.kind !== "call") return `${head(expression)}(${childrenOf(expression).map(fingerprint)})`;
  const { name, args, type } = expression;
  const { associative, commutative, mirrorOf } = propertiesOf(name);
  if (associative) return `${name} ${type.sql}(${chainedOperands(expression).map(fingerprint).sort()})`;
  if (mirrorOf) return fingerprint({ ...expression, name: mirrorOf, args: args.toReversed() });

  const operands = childrenOf(expression).map(fingerprint);
  if (commutative) operands.sort();
  if (isCallOf(expression, "in")) return `in(${operands[0]},${operands.slice(1).sort()})`;
  return `${head(expression)}(${operands})`;
}

/** The operands of a chain of one operator, such as `a + (b + c)`. */
function chainedOperands({ name, args, type }: Call): Expression[] {
  return args.flatMap((arg) => {
    const continuesChain = arg.kind === "call" && arg.name === name && arg.type.equals(type);
    return continuesChain ? chainedOperands(arg) : [arg];
  });
}

/** What tells an expression from others, apart from its children. */
function head(expression: Expression): string {
  switch (expression.kind) {
    case "subquery":
      return `${expression.form} ${identityOf(expression.query)}`;
    case "outer":
    case "column":
      return `#${expression.attribute.id}`;
    case "literal": {
      const value = expression.value === null ? "null" : JSON.stringify(String(expression.value));
      return `${expression.type.sql} ${value}`;
    }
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

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, ++lastIdentity);
  return identities.get(object) as number;
}
