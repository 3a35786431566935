import type { Expression } from "typescript";
import { ts } from "../run/parameters/typescript.js";

/** Whether a cell's last statement assigns, as `df = df.limit(5)` and `n++` do. */
export function endsInAssignment(source: string): boolean {
  const last = ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest).statements.at(-1);
  return last !== undefined && ts.isExpressionStatement(last) && isAssignment(last.expression);
}

function isAssignment(expression: Expression): boolean {
  const { CommaToken, FirstAssignment, LastAssignment, MinusMinusToken, PlusPlusToken } = ts.SyntaxKind;
  if (ts.isParenthesizedExpression(expression)) return isAssignment(expression.expression);
  if (ts.isPrefixUnaryExpression(expression) || ts.isPostfixUnaryExpression(expression)) {
    return expression.operator === PlusPlusToken || expression.operator === MinusMinusToken;
  }
  if (!ts.isBinaryExpression(expression)) return false;
  const { kind } = expression.operatorToken;
  return kind === CommaToken ? isAssignment(expression.right) : kind >= FirstAssignment && kind <= LastAssignment;
}
