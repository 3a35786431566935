import { GUARDS, type RuntimeGuards } from "../../compiled-cell.js";
import ts from "../typescript.cjs";

const { factory } = ts;

/** The call is optional, so that a function still runs if its text is sent to a worker or a browser. */
export function callKernel(method: keyof RuntimeGuards, ...args: ts.Expression[]): ts.Expression {
  const guards = factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), GUARDS);
  const callee = factory.createPropertyAccessChain(guards, factory.createToken(ts.SyntaxKind.QuestionDotToken), method);
  return factory.createCallChain(callee, undefined, undefined, args);
}
