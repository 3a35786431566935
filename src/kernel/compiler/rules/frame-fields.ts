import { isPythonFrameMember } from "../advice/python-members.js";
import { isAccess, isCallee, isWritten } from "../expressions.js";
import type { Types } from "../types.js";
import ts from "../typescript.cjs";

/** For PySpark's `df.age` and `df["age"]`, the code of the column's name. */
export function frameField(types: Types, node: ts.Node): string | undefined {
  if (!isAccess(node) || isCallee(node) || isWritten(node) || !types.is(node.expression, "DataFrame")) return undefined;
  const [frame] = types.alternatives(node.expression);
  if (ts.isPropertyAccessExpression(node)) {
    const { text } = node.name;
    return frame.getProperty(text) || isPythonFrameMember(text) ? undefined : JSON.stringify(text);
  }
  const key = node.argumentExpression;
  return types.isAny(node) && types.has(key, ts.TypeFlags.StringLike) ? key.getText() : undefined;
}
