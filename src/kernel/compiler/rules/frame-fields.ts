import { isPythonFrameMember } from "../advice/python/members.js";
import { isAccess, isCallee, isWritten, methodOf, operatorOf, withParentheses } from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import ts from "../typescript.cjs";

/** For PySpark's `df.age` and `df["age"]`, the code of the column's name. */
export function frameField(types: Types, node: ts.Node): string | undefined {
  if (!isAccess(node) || isCallee(node) || isWritten(node) || !types.is(node.expression, "DataFrame")) return undefined;
  const [frame] = types.alternatives(node.expression);
  if (ts.isPropertyAccessExpression(node)) {
    const { text } = node.name;
    const name = JSON.stringify(text);
    if (frame.getProperty(text)) return text === "count" && isUsedAsColumn(node) ? name : undefined;
    return isPythonFrameMember(text) ? undefined : name;
  }
  const key = node.argumentExpression;
  // A column may have the name of a method, as the `count` of `groupBy` has.
  const namesMethod = ts.isStringLiteralLike(key) && types.of(node).getCallSignatures().length > 0;
  return namesMethod || (types.isAny(node) && types.has(key, ts.TypeFlags.StringLike)) ? key.getText() : undefined;
}

/** `counts.count.desc()` and `counts.filter(counts.count > 1)` mean the column, and not the method. */
function isUsedAsColumn(node: ts.Node): boolean {
  const { parent } = withParentheses(node);
  if (ts.isPropertyAccessExpression(parent)) return /^(desc|asc|alias|gt|geq|lt|leq|equalTo)$/.test(parent.name.text);
  const user = ts.findAncestor(parent, (it) => !operatorOf(it) && !ts.isParenthesizedExpression(it));
  return user !== undefined && /^(filter|where|orderBy|sort|select)$/.test(methodOf(user) ?? "");
}
