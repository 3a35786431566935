import {
  ARITHMETIC,
  EQUALITIES,
  isAccess,
  isNullish,
  isUnary,
  methodOf,
  ORDERINGS,
  operatorOf,
  skipParentheses,
  withParentheses,
} from "../ast/expressions.js";
import { descendants } from "../ast/syntax.js";
import { isInLibrary, type Types } from "../ast/types.js";
import { type Edit, insert, type Problem, problemAt, replace } from "../problems/problem.js";
import ts from "../typescript.cjs";
import { predicateOf } from "./column-as-value.js";
import { plainOperatorOf } from "./column-rewriter.js";
import { frameField } from "./frame-fields.js";
import { presenceOf } from "./presence.js";
import { truthTestedValue } from "./truth-tests.js";

export const FORGOT_AWAIT = "This value is a promise. Did you forget `await`?";

/** A promise or a method that is tested or computed with, where its result was meant. */
export function unfinishedValues(types: Types, node: ts.Node): Problem[] {
  const tested = truthTestedValue(node);
  const values = tested ? [tested] : operandsOf(node);
  const problems = values.map(skipParentheses).map((value) => {
    if (operatorOf(value) || ts.isLiteralExpression(value)) return undefined;
    return isPending(types, value, node) ? notAwaited(value) : notCalled(types, value);
  });
  return [...problems, asyncPredicate(types, node)].filter((problem) => problem !== undefined);
}

/** The values that a node computes with, or puts into text. */
export function operandsOf(node: ts.Node): ts.Expression[] {
  if (isUnary(node)) return [node.operand];
  if (ts.isSwitchStatement(node)) return [node.expression];
  if (ts.isTemplateSpan(node)) return ts.isTaggedTemplateExpression(node.parent.parent) ? [] : [node.expression];
  // `df.printSchema` on a line of its own does nothing.
  if (ts.isExpressionStatement(node)) return [node.expression];
  if (!ts.isBinaryExpression(node)) return [];
  const operator = plainOperatorOf(node);
  const operands = [node.left, node.right];
  if (EQUALITIES.includes(operator)) return operands.some(isNullish) ? [] : operands;
  return [...ARITHMETIC, ...ORDERINGS].includes(operator) ? operands : [];
}

function isPending(types: Types, value: ts.Expression, consumer: ts.Node): boolean {
  if (ts.isExpressionStatement(consumer) || ts.isTemplateSpan(consumer) || !types.isPromise(value)) return false;
  if (!ts.isBinaryExpression(consumer) || truthTestedValue(consumer)) return presenceOf(types, value) === "certain";
  const operands = [consumer.left, consumer.right];
  // Two variables may hold the same promise.
  if (EQUALITIES.includes(plainOperatorOf(consumer))) {
    const isAction = ts.isCallExpression(value) && types.callsLibrary(value);
    const areFresh = operands.every((it) => ts.isCallExpression(it) && !types.isNullable(types.of(it)));
    return isAction || areFresh || operands.some((it) => types.has(it, PRIMITIVE));
  }
  // A promise in text gets a hint, as what it prints shows the mistake.
  return plainOperatorOf(consumer) !== "+" || !operands.some((it) => isText(types, it));
}

const PRIMITIVE = ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike | ts.TypeFlags.BooleanLike;

function isText(types: Types, node: ts.Expression): boolean {
  return types.has(node, ts.TypeFlags.StringLike);
}

/** The problem of a promise whose value is needed where it stands. */
export function notAwaited(promise: ts.Expression): Problem {
  const declared = awaitableDeclaration(promise);
  if (declared) return problemAt(promise, `${FORGOT_AWAIT} Await it where it is declared: \`${declared}\`.`);
  return { ...problemAt(promise, FORGOT_AWAIT + asyncAdvice(promise)), edits: awaitEdits(promise) };
}

/** The function around a node, if `await` cannot stand in it. */
function synchronousOwner(node: ts.Node): ts.Node | undefined {
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  return owner && !(ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Async) ? owner : undefined;
}

/** How to declare a variable that a function reads from outside itself, and cannot await. */
function awaitableDeclaration(promise: ts.Expression): string | undefined {
  const owner = synchronousOwner(promise);
  if (!owner || !ts.isIdentifier(promise)) return undefined;
  const declares = (node: ts.Node): node is ts.Node =>
    (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node)) &&
    node.name.getText() === promise.text;
  return descendants(owner, declares).length > 0 ? undefined : `const ${promise.text} = await …`;
}

function asyncAdvice(node: ts.Node): string {
  if (!synchronousOwner(node)) return "";
  return " It needs an `async` function, or a `for (const … of …)` loop in place of a callback.";
}

/** The edits that put `await` before an expression, with parentheses where they are needed or help. */
export function awaitEdits(node: ts.Expression): Edit[] {
  const { parent } = node;
  const isOperand = operatorOf(parent) !== undefined && operatorOf(parent) !== "=";
  const isReceiver = ts.isLeftHandSideExpression(parent as ts.Expression) && parent.getStart() === node.getStart();
  if (!isOperand && !isReceiver) return [insert(node.getStart(), "await ")];
  const edits = [insert(node.getStart(), "(await "), insert(node.end, ")")];
  // In `await df.collect()[0]`, the `await` is in the wrong place.
  const outer = withParentheses(parent).parent;
  if (!isReceiver || !ts.isAwaitExpression(outer)) return edits;
  return [{ start: outer.getStart(), end: outer.expression.getStart(), text: "" }, ...edits];
}

/** The problem of a method of kindlab's that is named but not called. */
export function notCalled(types: Types, value: ts.Expression): Problem | undefined {
  if (!ts.isPropertyAccessExpression(value) || value.questionDotToken) return undefined;
  const method = types.declarationOf(value);
  if (!method || !(ts.isMethodDeclaration(method) || ts.isMethodSignature(method)) || !isInLibrary(method)) {
    return undefined;
  }
  if (method.questionToken || isShown(value) || frameField(types, value)) return undefined;
  const [signature] = types.of(value).getCallSignatures();
  const message = `\`${value.name.text}\` is a method, and does nothing until it is called.`;
  const needsArguments = method.parameters.some((it) => !it.questionToken && !it.dotDotDotToken);
  const called = replace(value.name, `${value.name.text}(${needsArguments ? "…" : ""})`);
  const isAsync = signature?.getReturnType().getSymbol()?.name === "Promise" && !ts.isAwaitExpression(value.parent);
  const edits = isAsync ? [called, ...awaitEdits(value)] : [called];
  return { ...problemAt(value, message), edits };
}

/** On a line of its own, a method may be there to be looked at, unless all it does is show or fetch. */
function isShown(value: ts.PropertyAccessExpression): boolean {
  return ts.isExpressionStatement(value.parent) && !/^(show|print\w+|count|collect|explain)$/.test(value.name.text);
}

function asyncPredicate(types: Types, node: ts.Node): Problem | undefined {
  const predicate = ts.isCallExpression(node) ? predicateOf(types, node) : undefined;
  const answer = predicate && types.of(predicate).getCallSignatures()[0]?.getReturnType();
  if (!predicate || answer?.getSymbol()?.name !== "Promise") return undefined;
  // `(key) => pending[key]` asks which promises there are.
  const body = ts.isArrowFunction(predicate) && !predicate.modifiers ? predicate.body : undefined;
  if (body && (ts.isIdentifier(body) || isAccess(body))) return undefined;
  return problemAt(
    predicate,
    `This test gives a promise, which \`${methodOf(node)}\` does not await, and always takes as true. ` +
      "Use a loop, as in `for (const item of items) if (await test(item)) …`.",
  );
}
