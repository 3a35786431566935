import type { Syntax } from "../analysis/syntax.js";
import { readNamedExpression } from "./grammar/named-expression.js";
import { Parser } from "./parser.js";
import { substituteVariables } from "./substitute-variables.js";

/** One SQL expression with an optional alias, as `F.expr`, `selectExpr` and a string filter take. */
export function parseExpression(text: string): Syntax {
  const parser = new Parser(substituteVariables(text));
  parser.mayOutliveDialect = true;
  const syntax = readNamedExpression(parser);
  parser.expectEnd();
  parser.windows.close(parser);
  return syntax;
}
