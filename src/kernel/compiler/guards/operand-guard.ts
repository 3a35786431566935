import { EQUALITIES, isAssignment } from "../ast/expressions.js";
import { plainOperatorOf } from "../rules/column-rewriter.js";
import ts from "../typescript.cjs";

const { factory, SyntaxKind } = ts;

/** The operator that each compound assignment applies. */
const APPLIED = new Map<ts.SyntaxKind, ts.BinaryOperator>([
  [SyntaxKind.PlusEqualsToken, SyntaxKind.PlusToken],
  [SyntaxKind.MinusEqualsToken, SyntaxKind.MinusToken],
  [SyntaxKind.AsteriskEqualsToken, SyntaxKind.AsteriskToken],
  [SyntaxKind.SlashEqualsToken, SyntaxKind.SlashToken],
  [SyntaxKind.PercentEqualsToken, SyntaxKind.PercentToken],
  [SyntaxKind.AsteriskAsteriskEqualsToken, SyntaxKind.AsteriskAsteriskToken],
]);

export const hasType = (value: ts.Expression, type: string): ts.Expression =>
  factory.createStrictEquality(factory.createTypeOfExpression(value), factory.createStringLiteral(type));

/** `a * b` becomes `(left = a, right = b, areNumbers || report, left * right)`. Each part still runs once, in order. */
export function guardOperands(
  node: ts.BinaryExpression,
  newVariable: () => ts.Identifier,
  report: (left: ts.Expression, right: ts.Expression) => ts.Expression,
): ts.Expression {
  const steps: ts.Expression[] = [];
  const store = (value: ts.Expression): ts.Expression => {
    const variable = newVariable();
    steps.push(factory.createAssignment(variable, value));
    return variable;
  };
  const target = isAssignment(node) ? withPartsStored(node.left, store) : undefined;
  const left = store(target ?? node.left);
  const right = store(node.right);
  if (EQUALITIES.includes(plainOperatorOf(node))) {
    const hasObject = factory.createLogicalOr(hasType(left, "object"), hasType(right, "object"));
    steps.push(factory.createLogicalAnd(hasObject, report(left, right)));
  } else {
    const areNumbers = factory.createLogicalAnd(hasType(left, "number"), hasType(right, "number"));
    steps.push(factory.createLogicalOr(areNumbers, report(left, right)));
  }
  const { kind } = node.operatorToken;
  const result = factory.createBinaryExpression(left, APPLIED.get(kind) ?? kind, right);
  ts.setSourceMapRange(result, node);
  steps.push(target ? factory.createAssignment(target, result) : result);
  return steps.reduce(factory.createComma);
}

/** The target of an assignment, in a form that can be read and then written without running its parts again. */
function withPartsStored(target: ts.Expression, store: (value: ts.Expression) => ts.Expression): ts.Expression {
  if (ts.isPropertyAccessExpression(target)) {
    return factory.updatePropertyAccessExpression(target, store(target.expression), target.name);
  }
  if (!ts.isElementAccessExpression(target)) return target;
  return factory.updateElementAccessExpression(target, store(target.expression), store(target.argumentExpression));
}
