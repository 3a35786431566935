import { methodOf, skipParentheses, withParentheses } from "../ast/expressions.js";
import { libraryNameOf, type Types } from "../ast/types.js";
import { type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";
import { presenceOf } from "./presence.js";

/** A Column where one plain value is needed: in text, in a `switch`, or as the answer of a JavaScript test. */
export function columnAsValue(types: Types, node: ts.Node): Problem | undefined {
  if (ts.isTemplateSpan(node)) return inText(types, node);
  if (ts.isCallExpression(node)) return asPredicateResult(types, node);
  if (!ts.isSwitchStatement(node) && !ts.isCaseClause(node)) return undefined;
  if (!types.is(node.expression, "Column")) return undefined;
  return problemAt(
    node.expression,
    "A Column has a value for each row, so `switch` cannot choose by it. " +
      'Chain the cases instead, as in `F.when(F.col("n").equalTo(1), "one").when(…).otherwise("many")`.',
  );
}

function inText(types: Types, { expression, parent: template }: ts.TemplateSpan): Problem | undefined {
  if (!types.is(expression, "Column") || isOnlyDisplayed(template)) return undefined;
  return problemAt(
    expression,
    "Text cannot hold a Column's values. In SQL or in a name, put the column's name, as a string. " +
      "To make text in each row, use `F.concat` or `F.format_string`. `String(column)` describes the Column itself.",
  );
}

/** Whether text is only shown to the user, who may well want to see a Column's expression. */
function isOnlyDisplayed(text: ts.Node): boolean {
  const { parent } = withParentheses(text);
  if (ts.isTaggedTemplateExpression(parent) || ts.isExpressionStatement(parent)) return true;
  return ts.isCallOrNewExpression(parent) && /^(console\.\w+|display|\w*Error)$/.test(parent.expression.getText());
}

const SEARCHES = /^(filter|some|every|find|findLast|findIndex|findLastIndex)$/;
const JOINS: Record<string, string> = { every: "and", some: "or" };

/** The callback of `filter`, `find` or the like, on an array or an RDD, whose result is taken as true or false. */
export function predicateOf(types: Types, call: ts.CallExpression): ts.Expression | undefined {
  const { expression, arguments: callbacks } = call;
  if (!SEARCHES.test(methodOf(call) ?? "") || !ts.isPropertyAccessExpression(expression)) return undefined;
  const method = types.declarationOf(expression);
  return (method && types.isStandard(method)) || types.is(expression.expression, "RDD") ? callbacks[0] : undefined;
}

function asPredicateResult(types: Types, call: ts.CallExpression): Problem | undefined {
  const predicate = predicateOf(types, call);
  if (!predicate) return undefined;
  const list = (call.expression as ts.PropertyAccessExpression).expression;
  const method = methodOf(call) ?? "";
  const join = JOINS[method];
  const isIdentity = predicate.getText() === "Boolean" || /^\(?(\w+)\)?\s*=>\s*\1$/.test(predicate.getText());
  const resultType = isIdentity
    ? types.of(list).getNumberIndexType()
    : types.of(predicate).getCallSignatures()[0]?.getReturnType();
  if (!resultType || libraryNameOf(resultType) !== "Column" || (isIdentity && !join) || looksUp(types, predicate)) {
    return undefined;
  }

  const message = `A Column has a value for each row, so \`${method}\` would take every one as true.`;
  if (types.is(list, "RDD")) {
    return problemAt(predicate, `${message} An RDD's test reads the item itself, as in \`(row) => row.age > 18\`.`);
  }
  if (!join) {
    return problemAt(
      predicate,
      `${message} Give it to a DataFrame's \`filter\`, or test plain values, as in \`(row) => row.age > 18\`.`,
    );
  }
  const columns = isIdentity ? list.getText() : `${list.getText()}.map(${predicate.getText()})`;
  return problemAt(call, message, `${columns}.reduce((a, b) => a.${join}(b))`);
}

/** `names.filter((name) => columns[name])` asks which of them are there. */
function looksUp(types: Types, predicate: ts.Expression): boolean {
  const callback = skipParentheses(predicate);
  return ts.isArrowFunction(callback) && !ts.isBlock(callback.body) && presenceOf(types, callback.body) !== "certain";
}
