import type { Expression } from "typescript";
import { ts } from "../run/parameters/typescript.js";

/** A cell's source, changed to show the value of an assignment that ends it, as version 0.1 did. */
export function showingAssignment(source: string): string {
  const file = ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest);
  const last = file.statements.at(-1);
  const isSql = /^\s*%%sql/m.test(source);
  if (isSql || !last || !ts.isExpressionStatement(last) || !isAssignment(last.expression)) return source;
  const start = last.expression.getStart(file);
  const { end } = last.expression;
  return `${source.slice(0, start)};[(${source.slice(start, end)})][0]${source.slice(end)}`;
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
