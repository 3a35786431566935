import { asReceiver, EQUALITIES, isBinary, operatorOf, skipParentheses, withParentheses } from "../ast/expressions.js";
import { describeDecision, describeMisuse } from "../rules/column-misuses.js";
import { ColumnRewriter } from "../rules/column-rewriter.js";
import ts from "../typescript.cjs";

/** What to say if `value`, which `test` tests or compares, turns out to be a Column. */
export function testWarning(test: ts.Node, value: ts.Expression): string {
  if (!ts.isExpression(test) || ts.isCallExpression(test)) return describeDecision(value.getText());
  const isComparison = isBinary(test, ...EQUALITIES);
  const whole = wholeCondition(test);
  const rewriter = new ColumnRewriter({
    isMisused: (node) => node === test || (isLogic(node) && wholeCondition(node) === whole),
    isColumn: (node) =>
      isComparison ? skipParentheses(node) === value : !ts.isLiteralTypeLiteral(skipParentheses(node)),
    isText: ts.isStringLiteralLike,
    isNumber: ts.isNumericLiteral,
    isBareFunction: () => false,
    fieldOf: () => undefined,
  });
  const warning = `${describeMisuse(test)} Write \`${rewriter.rewrite(whole).replace(/\s*\n\s*/g, " ")}\`.`;
  if (isComparison) return warning;
  return `${warning} To ask if there is a Column at all, write \`${asReceiver(value)} != null\`.`;
}

function isLogic(node: ts.Node): boolean {
  return isBinary(node, "&&", "||", "&&=", "||=") || operatorOf(node) === "!";
}

/** The chain of `&&`, `||` and `!` that a node is a link of. */
function wholeCondition(node: ts.Node): ts.Node {
  const { parent } = withParentheses(node);
  return isLogic(node) && isLogic(parent) ? wholeCondition(parent) : node;
}
