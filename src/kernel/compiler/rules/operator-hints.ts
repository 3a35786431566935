import { isBinary, methodOf, skipParentheses, withParentheses } from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import { originOf } from "../leniency/tolerated-errors.js";
import ts from "../typescript.cjs";

/** `df.filter(a && b)`, of two conditions in SQL. */
export function joinedConditions(types: Types, node: ts.Node): string | undefined {
  if (!isBinary(node, "&&", "||") || !/^(filter|where)$/.test(methodOf(withParentheses(node).parent) ?? "")) {
    return undefined;
  }
  const areTexts = [node.left, node.right].every((side) => types.has(side, ts.TypeFlags.StringLike));
  if (!areTexts || !types.isLibraryArgument(node)) return undefined;
  // `condition || "true"` is a default for a condition that may be empty.
  const first = originOf(types, node.left);
  const isNeverEmpty = ts.isTemplateExpression(first) || (ts.isStringLiteralLike(first) && first.text !== "");
  if (isBinary(node, "||") && (!isNeverEmpty || ts.isStringLiteralLike(node.right))) return undefined;
  const method = isBinary(node, "&&") ? "and" : "or";
  return `\`${node.operatorToken.getText()}\` keeps only one of these two strings. Join conditions with \`F.expr(a).${method}(F.expr(b))\`.`;
}

/** `10^2` is 8. Code that means bits has shifts and masks about it, or writes its numbers in hexadecimal. */
export function caretAsPower(node: ts.Node): string | undefined {
  if (!isBinary(node, "^")) return undefined;
  const isDecimal = (side: ts.Expression): boolean => /^\d+(\.\d+)?$/.test(skipParentheses(side).getText());
  const isPower = isDecimal(node.left) || /^([2-9]|0?\.\d+)\b/.test(skipParentheses(node.right).getText());
  const statement = ts.findAncestor(node, ts.isStatement) ?? node;
  if (!isPower || /<<|>>|[^&]&[^&]|\b0[xb]/.test(statement.getText())) return undefined;
  return "`^` is the exclusive or of bits, so `10 ^ 2` is 8. For a power, write `**`.";
}
