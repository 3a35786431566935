import {
  conditionOf,
  decisionOf,
  isArgument,
  isBinary,
  mentions,
  methodOf,
  operatorOf,
  skipParentheses,
  withParentheses,
} from "../ast/expressions.js";
import ts from "../typescript.cjs";

/** The value that a node asks to be true or false, if it asks that of any. */
export function truthTestedValue(node: ts.Node): ts.Expression | undefined {
  const operand = operandOf(node);
  if (!operand) return undefined;
  // `(flag && a) || b` is a way to choose between a and b.
  if (isBinary(node, "||") && isBinary(skipParentheses(operand), "&&") && !decisionOf(node)) return undefined;
  return lastOperand(operand);
}

function operandOf(node: ts.Node): ts.Expression | undefined {
  if (isBinary(node, "&&", "||", "&&=", "||=")) return node.left;
  if (ts.isPrefixUnaryExpression(node)) return operatorOf(node) === "!" ? node.operand : undefined;
  if (!ts.isCallExpression(node)) return conditionOf(node);
  const { expression } = node;
  const isCast = ts.isIdentifier(expression) && expression.text === "Boolean";
  const isAssertion = methodOf(node) === "assert" && expression.getText() === "console.assert";
  return isCast || isAssertion ? node.arguments[0] : undefined;
}

/** To test `a && b` is to test b, as its own `&&` has tested a. */
function lastOperand(expression: ts.Expression): ts.Expression {
  const node = skipParentheses(expression);
  return isBinary(node, "&&", "||") ? lastOperand(node.right) : node;
}

/**
 * Whether a test reads as asking if a value is there at all. Such a test goes on to use the value, as `c && c.gt(1)`
 * does, or to put a default in its place.
 */
export function testsPresence(test: ts.Node, value: ts.Expression): boolean {
  const decision = conditionOf(test) ? test : decisionOf(test);
  if (isBinary(test, "&&", "&&=") && mentions(test.right, value)) return true;
  if (decision) return branchesOf(decision).some((branch) => mentions(branch, value));
  if (isBinary(test, "||", "||=")) return isDefault(test);
  if (ts.isPrefixUnaryExpression(test)) return !isArgument(test) && !isReturned(test);
  return ts.isCallExpression(test);
}

/** The code that a condition decides on. After an `if`, which may return or give a default, that is all the rest. */
function branchesOf(decision: ts.Node): ts.Node[] {
  const branches: ts.Node[] = [];
  ts.forEachChild(decision, (child) => {
    if (child !== conditionOf(decision)) branches.push(child);
  });
  const { parent } = decision;
  if (!ts.isIfStatement(decision) || !ts.isBlock(parent)) return branches;
  return [...branches, ...parent.statements.filter(({ pos }) => pos >= decision.end)];
}

function isDefault(test: ts.BinaryExpression): boolean {
  if (isSelfAssignment(test)) return !isInLoop(test);
  const fallback = skipParentheses(test.right);
  return ts.isLiteralExpression(fallback) || ["lit", "col", "expr"].includes(methodOf(fallback) ?? "");
}

/** `c ||= x` or `c = c || x`. */
export function isSelfAssignment(test: ts.BinaryExpression): boolean {
  const { parent } = withParentheses(test);
  return isBinary(test, "||=", "&&=") || (isBinary(parent, "=") && parent.left.getText() === test.left.getText());
}

export function isInLoop(node: ts.Node): boolean {
  const isLoop = (outer: ts.Node): boolean => ts.isIterationStatement(outer, false) || methodOf(outer) === "forEach";
  return ts.findAncestor(node, isLoop) !== undefined;
}

export function isReturned(node: ts.Node): boolean {
  const { parent } = withParentheses(node);
  return ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}
