import { asReceiver, methodOf } from "../expressions.js";
import { type Problem, problemAt } from "../problem.js";
import { isInLibrary, libraryNameOf, type Types } from "../types.js";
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
