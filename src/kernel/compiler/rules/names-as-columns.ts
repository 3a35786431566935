import { EQUALITIES, isBinary, methodOf, ORDERINGS, operatorOf, withParentheses } from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import { type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";
import { methodFor } from "./column-rewriter.js";

/** `df.filter("Sales" > 3000)`: an operator on a plain string, which was meant to act on the column that it names. */
export function nameAsColumn(types: Types, node: ts.Node): Problem | undefined {
  if (!ts.isBinaryExpression(node) || !ts.isStringLiteralLike(node.left) || !types.isLibraryArgument(node)) {
    return undefined;
  }
  const operator = operatorOf(node) ?? "";
  if (isBinary(node, "&&", "||")) {
    return problemAt(
      node,
      `\`${operator}\` would drop one of these strings. Write SQL as one string, as in \`"a > 1 AND b = 2"\`, ` +
        'and ask for one of several values with `isin("a", "b")`.',
    );
  }
  // `"fast" === mode` is a plain comparison.
  const isOnValue = ts.isLiteralExpression(node.right);
  const needsNumbers =
    [...ORDERINGS, "-", "*", "/", "%"].includes(operator) && types.has(node.right, ts.TypeFlags.NumberLike);
  if (!needsNumbers && !(isOnValue && [...EQUALITIES, ...ORDERINGS].includes(operator))) return undefined;
  const { parent: call } = withParentheses(node);
  return problemAt(
    methodOf(call) === "col" ? call : node,
    `\`${operator}\` would act on the text ${node.left.getText()}, not on the column of that name.`,
    `F.col(${node.left.getText()}).${methodFor(operator)}(${node.right.getText()})`,
  );
}
