import { EQUALITIES, isBinary, operatorOf, unwrapped } from "../expressions.js";
import { describeDecision, describeMisuse } from "../rules/column-misuses.js";
import { ColumnRewriter } from "../rules/column-rewriter.js";
import ts from "../typescript.cjs";

/** What to say if `value`, which `test` tests or compares, turns out to be a Column. */
export function testWarning(test: ts.Node, value: ts.Expression): string {
  if (!ts.isExpression(test) || ts.isCallExpression(test)) return describeDecision(value.getText());
  const isLogic = (node: ts.Node): boolean => isBinary(node, "&&", "||", "&&=", "||=") || operatorOf(node) === "!";
  const whole =
    ts.findAncestor(
      test,
      ({ parent }) => !isLogic(test) || !(isLogic(parent) || ts.isParenthesizedExpression(parent)),
    ) ?? test;
  const isMisused = (node: ts.Node): boolean =>
    node === test ||
    node === whole ||
    (isLogic(node) &&
      ts.findAncestor(node.parent, (it) => !ts.isParenthesizedExpression(it) && !isLogic(it)) === whole.parent);
  const rewriter = new ColumnRewriter({
    isMisused,
    isColumn: (node) =>
      !ts.isLiteralTypeLiteral(unwrapped(node)) && (unwrapped(node) === value || !isBinary(test, ...EQUALITIES)),
    isText: ts.isStringLiteralLike,
    isNumber: ts.isNumericLiteral,
    fieldOf: () => undefined,
  });
  const rewritten = rewriter.rewrite(unwrapped(whole as ts.Expression)).replace(/\s*\n\s*/g, " ");
  const presence = isBinary(test, ...EQUALITIES)
    ? ""
    : ` To ask if there is a Column at all, write \`${value.getText()} != null\`.`;
  return `${describeMisuse(test)} Write \`${rewritten}\`.${presence}`;
}
