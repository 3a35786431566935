import { asReceiver, isBinary, isCallee, isWritten, operatorOf, skipParentheses } from "../ast/expressions.js";
import { libraryNameOf, type Types } from "../ast/types.js";
import { type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";
import { notAwaited, notCalled } from "./unfinished-values.js";

const NO_NEGATIVE_INDEX = "JavaScript does not count a negative index from the end.";

/** An index that JavaScript would answer with `undefined`, where Python gives a value. */
export function badIndex(types: Types, node: ts.Node): Problem | undefined {
  if (!ts.isElementAccessExpression(node) || types.isAny(node.expression)) return undefined;
  const key = skipParentheses(node.argumentExpression);
  if (isBinary(key, ",")) return severalIndexes(types, node, key);
  if (countsFromEnd(types, node)) return negativeIndex(node);
  // Where an index has a meaning, it has a type. A Row's, which is `any`, comes from its index signature.
  if (!types.isAny(node) || types.has(key, ts.TypeFlags.ESSymbolLike)) return undefined;
  if (types.isArray(node.expression)) return namedInArray(types, node, key);
  if (hasIndexSignature(types, node.expression)) return undefined;
  // `df[method]()` picks a method by name.
  return isCallee(node) || namesMember(types, node.expression, key) ? undefined : notIndexable(types, node, key);
}

function countsFromEnd(types: Types, node: ts.ElementAccessExpression): boolean {
  if (!isNegative(skipParentheses(node.argumentExpression)) || !isSequence(types, node.expression)) return false;
  // A pipeline's stages can be counted from the end, and their type says so.
  return !types.isAlways(node.expression, (type) => type.getProperty("-1"));
}

/** With `n` below zero, `xs[-n]` is an ordinary index, so it is only worth a hint. */
export function negatedIndexHint(types: Types, node: ts.Node): string | undefined {
  if (!ts.isElementAccessExpression(node) || isWritten(node) || !countsFromEnd(types, node)) return undefined;
  return `${NO_NEGATIVE_INDEX} Write \`${node.expression.getText()}.at(${node.argumentExpression.getText()})\`.`;
}

/** `-1` or `-n`. */
export function isNegative(key: ts.Expression): boolean {
  return ts.isPrefixUnaryExpression(key) && operatorOf(key) === "-" && key.operand.getText() !== "0";
}

function isSequence(types: Types, node: ts.Expression): boolean {
  const isTypedArray = (type: ts.Type): unknown => type.getProperty("BYTES_PER_ELEMENT");
  const isList = (type: ts.Type): boolean => types.checker.isArrayLikeType(type) && !libraryNameOf(type);
  return types.isAlways(node, (type) => type.flags & ts.TypeFlags.StringLike || isList(type) || isTypedArray(type));
}

function hasIndexSignature(types: Types, node: ts.Expression): boolean {
  return types.alternatives(node).some((type) => types.checker.getIndexInfosOfType(type).length > 0);
}

function namesMember(types: Types, receiver: ts.Expression, key: ts.Expression): boolean {
  const name = types.of(key);
  return name.isStringLiteral() && types.isAlways(receiver, (type) => type.getProperty(name.value));
}

function negativeIndex(node: ts.ElementAccessExpression): Problem | undefined {
  const list = node.expression.getText();
  const key = skipParentheses(node.argumentExpression) as ts.PrefixUnaryExpression;
  if (!ts.isNumericLiteral(key.operand)) return undefined;
  const message = NO_NEGATIVE_INDEX;
  if (isWritten(node)) return problemAt(node, message, `${list}[${list}.length - ${key.operand.getText()}]`);
  const dot = node.questionDotToken ? "?." : ".";
  return problemAt(node, message, `${list}${dot}at(${key.getText()})`);
}

function severalIndexes(types: Types, node: ts.ElementAccessExpression, key: ts.BinaryExpression): Problem {
  const parts = commaParts(key).map((part) => part.getText());
  const receiver = node.expression.getText();
  const message = "JavaScript would use only the last of several indexes.";
  if (types.is(node.expression, "DataFrame")) {
    return problemAt(node, message, `${receiver}.select(${parts.join(", ")})`);
  }
  if (types.is(node.expression, "DenseMatrix")) {
    return problemAt(node, message, `${receiver}.get(${parts.join(", ")})`);
  }
  return problemAt(node, message, `${receiver}[${parts.join("][")}]`);
}

export function commaParts(node: ts.Expression): ts.Expression[] {
  return isBinary(node, ",") ? [...commaParts(node.left), node.right] : [node];
}

function namedInArray(types: Types, node: ts.ElementAccessExpression, key: ts.Expression): Problem | undefined {
  const isName = ts.isStringLiteralLike(key) && Number.isNaN(Number(key.text));
  if (!isName || isWritten(node) || namesMember(types, node.expression, key)) return undefined;
  const items = types.of(node.expression).getNumberIndexType();
  if (items && types.checker.isTupleType(items)) {
    const pairs = `Object.fromEntries(${node.expression.getText()})`;
    return problemAt(node.expression, "An array of pairs is indexed by position, not by name.", pairs);
  }
  const message = "An array is indexed by position. Pick one item, as with `[0]`, or take the field from each.";
  return problemAt(node, message, `${node.expression.getText()}.map((item) => item[${key.getText()}])`);
}

function notIndexable(types: Types, node: ts.ElementAccessExpression, key: ts.Expression): Problem | undefined {
  const { expression } = node;
  const receiver = expression.getText();
  const index = key.getText();
  if (types.isPromise(expression)) return notAwaited(expression);
  if (types.isBuiltIn(expression, "Map", "ReadonlyMap", "WeakMap")) return inMap(node);
  if (types.is(expression, "DataFrame")) return inFrame(types, node, key);
  if (types.is(expression, "Column")) {
    return problemAt(node, "A Column's items and fields come from `getItem`.", `${receiver}.getItem(${index})`);
  }
  if (types.is(expression, "RDD")) {
    return problemAt(node, "An RDD has no positions until it is collected.", `(await ${receiver}.collect())[${index}]`);
  }
  const isPosition = types.has(key, ts.TypeFlags.NumberLike);
  if (types.isBuiltIn(expression, "Set", "ReadonlySet") && !isPosition) {
    return problemAt(node, "A Set is read with `has`, and added to with `add`.");
  }
  const isLibraryClass = types.isAlways(expression, (type) => type.isClassOrInterface() && libraryNameOf(type));
  if (!isPosition && !(isLibraryClass && ts.isStringLiteralLike(key))) return undefined;
  return notCalled(types, expression) ?? withoutPositions(types, node, isLibraryClass);
}

function withoutPositions(
  types: Types,
  node: ts.ElementAccessExpression,
  isLibraryClass: boolean,
): Problem | undefined {
  const { expression, argumentExpression: key } = node;
  const has = (pattern: RegExp): boolean =>
    types.isAlways(expression, (type) => type.getProperties().some(({ name }) => pattern.test(name)));
  const message = `A value of type \`${types.checker.typeToString(types.of(expression))}\` cannot be indexed.`;
  const isPosition = types.has(key, ts.TypeFlags.NumberLike);
  if (isPosition && isLibraryClass && has(/^toArray$/)) {
    return problemAt(expression, message, `${asReceiver(expression)}.toArray()`);
  }
  if (isPosition && has(/^__@iterator/)) return problemAt(expression, message, `[...${expression.getText()}]`);
  const isScalar = types.has(expression, ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike);
  return isLibraryClass || isScalar ? problemAt(node, message) : undefined;
}

function inMap(node: ts.ElementAccessExpression): Problem {
  const { parent } = node;
  const map = node.expression.getText();
  const key = node.argumentExpression.getText();
  const message = "A Map is read with `get`, and written with `set`.";
  if (!isWritten(node)) return problemAt(node, message, `${map}.get(${key})`);
  if (!isBinary(parent, "=", "+=")) return problemAt(node, message);
  const before = operatorOf(parent) === "+=" ? `(${map}.get(${key}) ?? 0) + ` : "";
  const value = parent.right.getText().replaceAll(node.getText(), `${map}.get(${key})`);
  return problemAt(parent, message, `${map}.set(${key}, ${before}${value})`);
}

function inFrame(types: Types, node: ts.ElementAccessExpression, key: ts.Expression): Problem | undefined {
  const { parent } = node;
  const frame = node.expression.getText();
  const index = key.getText();
  if (isBinary(parent, "=") && parent.left === node) {
    const replacement = `${frame} = ${frame}.withColumn(${index}, ${parent.right.getText()})`;
    return problemAt(parent, "A DataFrame never changes: `withColumn` gives a new one.", replacement);
  }
  const message = "A DataFrame cannot be indexed.";
  // A name is rewritten with the operators around it.
  if (types.has(key, ts.TypeFlags.StringLike)) return undefined;
  if (types.has(key, ts.TypeFlags.NumberLike) && !operatorOf(key)) {
    return problemAt(
      node,
      `${message} Its rows come from \`collect\` or \`take\`, and its columns from \`col\`.`,
      `${frame}.col(${frame}.columns[${index}])`,
    );
  }
  if (types.isAny(key) && ts.isIdentifier(key)) return problemAt(node, message, `${frame}.col(${index})`);
  const edits = [
    {
      start: node.expression.end,
      end: node.argumentExpression.getStart(),
      text: types.isArray(key) ? ".select(" : ".filter(",
    },
    { start: node.argumentExpression.end, end: node.end, text: ")" },
  ];
  return { ...problemAt(node, message), edits };
}
