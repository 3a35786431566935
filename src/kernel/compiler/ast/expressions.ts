import ts from "../typescript.cjs";

const { SyntaxKind } = ts;

/** An expression without the parentheses around it. */
export function skipParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? skipParentheses(node.expression) : node;
}

/** A node with the parentheses around it, so that its parent is what uses it. */
export function withParentheses(node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(node.parent) : node;
}

/** The operator of a unary or binary expression, as it is written. */
export function operatorOf(node: ts.Node): string | undefined {
  if (ts.isBinaryExpression(node)) return ts.tokenToString(node.operatorToken.kind);
  return isUnary(node) ? ts.tokenToString(node.operator) : undefined;
}

export function isUnary(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
}

/** The brand keeps a failed test from telling the compiler that the node is no binary expression at all. */
type Matched = ts.BinaryExpression & { readonly matched: true };

export function isBinary(node: ts.Node, ...operators: string[]): node is Matched {
  return ts.isBinaryExpression(node) && operators.includes(operatorOf(node) ?? "");
}

export const EQUALITIES = ["==", "===", "!=", "!=="];
export const ORDERINGS = ["<", "<=", ">", ">="];
export const ARITHMETIC = ["+", "-", "*", "/", "%", "**"];

/** Whether this is `=`, `+=` or another assignment operator. */
export function isAssignment(node: ts.Node): node is Matched {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

export function isIncrement(node: ts.Node): boolean {
  return operatorOf(node) === "++" || operatorOf(node) === "--";
}

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isCallee(node: ts.Node): boolean {
  const outer = withParentheses(node);
  const { parent } = outer;
  if (ts.isNonNullExpression(parent) || ts.isAsExpression(parent)) return isCallee(parent);
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === outer;
  return ts.isCallOrNewExpression(parent) && parent.expression === outer;
}

export function isArgument(node: ts.Node): boolean {
  return ts.isCallOrNewExpression(withParentheses(node).parent) && !isCallee(node);
}

/** Whether an expression is written to, by an assignment, a pattern, a loop or `delete`. */
export function isWritten(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isWritten(parent.parent);
  if (ts.isSpreadAssignment(parent)) return isWritten(parent.parent);
  const isTransparent =
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    ts.isSatisfiesExpression(parent);
  if (isTransparent || ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isWritten(parent);
  return isIncrement(parent) || ts.isDeleteExpression(parent);
}

/** The name of the method that a call calls. */
export function methodOf(node: ts.Node): string | undefined {
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isMethodCall ? node.expression.name.text : undefined;
}

export function isUndefined(node: ts.Expression): boolean {
  return ts.isVoidExpression(node) || (ts.isIdentifier(node) && node.text === "undefined");
}

export function isNullish(node: ts.Expression): boolean {
  return node.kind === SyntaxKind.NullKeyword || isUndefined(node);
}

/** The condition of an `if`, a loop or a `?:`. */
export function conditionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
  return ts.isForStatement(node) || ts.isConditionalExpression(node) ? node.condition : undefined;
}

/** The `if`, loop or `?:` that this expression helps to decide. */
export function decisionOf(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (conditionOf(parent) === node) return parent;
  const isLogic = ts.isParenthesizedExpression(parent) || ["&&", "||", "!"].includes(operatorOf(parent) ?? "");
  return isLogic ? decisionOf(parent) : undefined;
}

/** Whether `scope` has an expression that is written like `reference`. */
export function mentions(scope: ts.Node, reference: ts.Expression): boolean {
  const isMemberName = ts.isPropertyAccessExpression(scope.parent) && scope.parent.name === scope;
  if (scope.kind === reference.kind && !isMemberName && scope.getText() === reference.getText()) return true;
  return ts.forEachChild(scope, (child) => mentions(child, reference)) ?? false;
}

/** An expression's text, in parentheses if a `.` could not follow it as it is. */
export function asReceiver(node: ts.Expression, text = node.getText()): string {
  const needsNone = ts.isLeftHandSideExpression(node) && !ts.isNumericLiteral(node);
  return needsNone ? text : `(${text})`;
}

/** The outermost node that has exactly this span, or else the smallest that holds it. */
export function nodeAt(file: ts.SourceFile, start: number, end: number): ts.Node {
  let node: ts.Node = file;
  for (;;) {
    const child: ts.Node | undefined = ts.forEachChild(node, (it) =>
      it.end >= end && it.getStart() <= start ? it : undefined,
    );
    if (!child) return node;
    if (child.end === end && child.getStart() === start && ts.isExpression(child)) return child;
    node = child;
  }
}
