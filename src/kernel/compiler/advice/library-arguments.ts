import { asReceiver, methodOf } from "../ast/expressions.js";
import { isInLibrary, libraryNameOf, type Types } from "../ast/types.js";
import { type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";

export const WHOLE_ROW = "This is a whole Row. Take a value from it, by name or by position.";

/** A Row, or an array of them, given to a Column's method in place of their values. */
export function rowAsValue(types: Types, value: ts.Expression, call: ts.Node): Problem | undefined {
  if (!ts.isCallExpression(call) || !types.callsLibrary(call) || !types.is(call, "Column")) return undefined;
  if (types.is(value, "Row")) return problemAt(value, WHOLE_ROW, `${asReceiver(value)}[0]`);
  const items = types.isArray(value) ? types.of(value).getNumberIndexType() : undefined;
  if (!items || libraryNameOf(items) !== "Row") return undefined;
  const message = "These are whole Rows. Take a value from each, by name or by position.";
  return problemAt(value, message, `${asReceiver(value)}.map((row) => row[0])`);
}

/** `F.col("dept").equalTo("HR").or("IT")`. */
export function valueAsCondition(types: Types, value: ts.Expression, call: ts.Node): Problem | undefined {
  if (!/^(and|or)$/.test(methodOf(call) ?? "") || !types.is(call, "Column")) return undefined;
  if (!types.has(value, ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike)) return undefined;
  return problemAt(
    value,
    'Each side of `and` and `or` is a whole condition. For one of several values, write `F.col("dept").isin("HR", "IT")`. ' +
      "For a condition in SQL, write `F.expr(…)`.",
  );
}

/** `field.dataType === "int"`, or a `case` of that kind. */
export function typeAsText(types: Types, node: ts.Node): Problem | undefined {
  const isType = (side: ts.Expression): boolean =>
    types.isAlways(side, (type) => libraryNameOf(type) && type.getProperty("simpleString"));
  const sides = comparedBy(node);
  const type = sides.find(isType);
  if (!type || !sides.some((side) => types.has(side, ts.TypeFlags.StringLike))) return undefined;
  return problemAt(type, "A data type is an object, and never equals text.", `${asReceiver(type)}.simpleString()`);
}

function comparedBy(node: ts.Node): ts.Expression[] {
  if (ts.isCaseClause(node.parent)) return [node.parent.parent.parent.expression, node.parent.expression];
  return ts.isBinaryExpression(node) ? [node.left, node.right] : [];
}

/** `names.map(F.first)`, which would take each position as its second argument. */
export function mappedWithIndex(types: Types, argument: ts.Expression, call: ts.Node): Problem | undefined {
  if (methodOf(call) !== "map" || ts.isFunctionLike(argument)) return undefined;
  const signatures = types.of(argument).getCallSignatures();
  const takesMore = signatures.some(
    ({ declaration, parameters }) => declaration && isInLibrary(declaration) && parameters.length > 1,
  );
  if (!takesMore) return undefined;
  const name = argument.getText();
  const message = `\`map\` also passes each item's position, which \`${name}\` would take as its second argument.`;
  return problemAt(argument, message, `(name) => ${name}(name)`);
}
