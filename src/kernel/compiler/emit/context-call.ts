import { type CellContext, CONTEXT } from "../../compiled-cell.js";
import ts from "../typescript.cjs";

const { factory } = ts;

export function contextMember(name: keyof CellContext): ts.Expression {
  return factory.createPropertyAccessExpression(factory.createIdentifier(CONTEXT), name);
}

/** A call from compiled code to the runtime. */
export function contextCall(method: keyof CellContext, ...args: ts.Expression[]): ts.Expression {
  return factory.createCallExpression(contextMember(method), undefined, args);
}
