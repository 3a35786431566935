import {
  isArgument,
  isAssignment,
  isBinary,
  isIncrement,
  methodOf,
  skipParentheses,
  withParentheses,
} from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import ts from "../typescript.cjs";

/** The calls that have no use for a function but for its result. */
const NEEDS_RESULT = /^(udf|map|flatMap|filter|find|some|every|reduce|sort|toSorted|\w+Values|\w+By|\w+ByKey)$/;

/** `(a) => { a + 1 }`, whose braces drop the value. */
export function missingReturn(types: Types, node: ts.Node): string | undefined {
  if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node) && !ts.isFunctionDeclaration(node)) return undefined;
  const last = node.body && ts.isBlock(node.body) ? node.body.statements.at(-1) : undefined;
  if (last && ts.isLabeledStatement(last) && ts.isExpressionStatement(last.statement)) {
    return "These braces are the function's body, so it gives undefined. To give an object, write `({ … })`.";
  }
  if (!last || !ts.isExpressionStatement(last) || !isUnused(types, node, last.expression)) return undefined;
  return "This function gives undefined, as a body in braces needs `return`. Put `return` before its last expression.";
}

function isUnused(types: Types, owner: ts.Node, expression: ts.Expression): boolean {
  const node = skipParentheses(expression);
  if (ts.isConditionalExpression(node)) {
    return [node.whenTrue, node.whenFalse].every((it) => isUnused(types, owner, it));
  }
  if (isBinary(node, "&&", "||", "??", ",")) return isUnused(types, owner, node.right);
  if (ts.isCallExpression(node)) return isResultNeeded(owner) && !mayHaveEffect(types, node);
  const hasEffect = [
    isAssignment,
    isIncrement,
    ts.isAwaitExpression,
    ts.isVoidExpression,
    ts.isDeleteExpression,
    ts.isYieldExpression,
    ts.isNewExpression,
    ts.isTaggedTemplateExpression,
    ts.isNonNullExpression,
    ts.isAsExpression,
  ];
  return !hasEffect.some((is) => is(node));
}

function isResultNeeded(callback: ts.Node): boolean {
  if (!isArgument(callback)) return false;
  const call = withParentheses(callback).parent as ts.CallExpression;
  return NEEDS_RESULT.test(methodOf(call) ?? call.expression.getText());
}

/** `items.map((item) => { list.push(item); })` is a loop, if an odd one. */
function mayHaveEffect(types: Types, call: ts.CallExpression): boolean {
  const isMutation = /^(push|unshift|pop|shift|splice|set|add|delete|assign|write)$/.test(methodOf(call) ?? "");
  return isMutation || (types.of(call).flags & ts.TypeFlags.Void) !== 0 || types.isPromise(call);
}

/** `forEach` drops the promises that its function gives. */
export function asyncForEach(types: Types, call: ts.Node): string | undefined {
  if (!ts.isCallExpression(call) || methodOf(call) !== "forEach" || types.callsLibrary(call)) return undefined;
  const [callback] = call.arguments;
  const result = callback && types.of(callback).getCallSignatures()[0]?.getReturnType();
  if (result?.getSymbol()?.name !== "Promise") return undefined;
  return "`forEach` does not wait for an `async` function, so the code after it runs first. Write `for (const item of items) { await … }`.";
}
