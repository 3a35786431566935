import {
  type Access,
  decisionOf,
  EQUALITIES,
  isAccess,
  isArgument,
  isBinary,
  isCallee,
  isNullish,
  isWritten,
  methodOf,
  operatorOf,
  skipParentheses,
  withParentheses,
} from "../ast/expressions.js";
import { libraryNameOf, type Types } from "../ast/types.js";
import type { EditedText } from "../edited-text.js";
import { originOf } from "../leniency/tolerated-errors.js";
import { looksLikeCondition } from "../rules/presence.js";
import { isInLoop, isReturned, isSelfAssignment, testsPresence, truthTestedValue } from "../rules/truth-tests.js";
import { operandsOf } from "../rules/unfinished-values.js";
import ts from "../typescript.cjs";
import { dataGuards } from "./data-guards.js";
import type { Guard, GuardKind } from "./guard.js";
import { GuardedReads } from "./guarded-reads.js";
import { outerVariables, pickledAt } from "./outer-variables.js";
import { targetOf } from "./pattern-guards.js";

/** The library's actions whose results are plain values, which code goes on to test or compute with. */
const ACTIONS = /^(count|isEmpty|first|head|take|collect|evaluate|corr|cov|sum|mean|min|max|tableExists)$/;

/** The places where a mistake could show only as the code runs. */
export function findGuards(types: Types, nodes: readonly ts.Node[], code?: EditedText): Guard[] {
  const reads = new GuardedReads();
  const guards: Guard[] = [];
  const toOriginal = (position: number): number => code?.toOriginal(position) ?? position;
  const add = (kind: GuardKind, node: ts.Node, variables?: string[]): void => {
    guards.push({ kind, start: toOriginal(node.getStart()), end: toOriginal(node.end), variables });
  };
  for (const node of nodes) {
    if (ts.isBindingElement(node) && takesField(types, reads, node)) add("pattern", node);
    if (assignsField(types, reads, node)) add("pattern", node);
    const conversions = dataGuards(types, node);
    if (conversions.length > 0 && allowsTemporaries(node)) {
      for (const conversion of conversions) add(conversion.kind, conversion.node);
    }
    const moment = ts.isCallExpression(node) && allowsTemporaries(node) && pickledAt(types, node);
    if (moment) {
      for (const argument of node.arguments) {
        const variables = outerVariables(types, argument);
        if (variables.length > 0) add(moment, argument, variables);
      }
    }
    const read = isAccess(node) ? guardOfRead(types, reads, node) : undefined;
    const unfinished = usedValues(node).filter((value) => mayBeUnfinished(types, value));
    const isTest = mayTestColumn(types, node) || mayCompareColumn(types, node);
    if ((!read && !isTest && unfinished.length === 0) || !allowsTemporaries(node)) continue;
    if (read) add(read, node);
    if (isTest) add("test", node);
    for (const value of unfinished) add("unfinished", value);
  }
  return guards;
}

/** A guard keeps its value in a temporary variable, which a parameter's default has nowhere to declare. */
function allowsTemporaries(node: ts.Node): boolean {
  const owner = ts.findAncestor(node, (it) => ts.isParameter(it) || ts.isFunctionLike(it) || ts.isEnumMember(it));
  return owner === undefined || ts.isFunctionLike(owner);
}

/** A Row, a vector or a schema, any of whose fields may be missing. */
function hasOpenFields(types: Types, node: ts.Node): boolean {
  const isOpen = (type: ts.Type): unknown => libraryNameOf(type) && types.checker.getIndexInfosOfType(type).length > 0;
  return types.alternatives(node).some(isOpen);
}

function guardOfRead(types: Types, reads: GuardedReads, node: Access): GuardKind | undefined {
  if (isCallee(node) || isWritten(node) || node.expression.kind === ts.SyntaxKind.SuperKeyword) return undefined;
  // A `?.` short-circuits the rest of its chain, which a guard in the middle would end.
  const chainContinues = ts.isOptionalChain(node.parent) && node.parent.expression === node;
  if (node.flags & ts.NodeFlags.OptionalChain && (chainContinues || !node.questionDotToken)) return undefined;
  const isNamed = ts.isPropertyAccessExpression(node);
  if (isNamed && (ts.isPrivateIdentifier(node.name) || types.declarationOf(node))) return undefined;
  const isOpen = types.isAny(node.expression) || hasOpenFields(types, node.expression);
  const isMixed = !isOpen && isNamed && types.alternatives(node.expression).length > 1 && types.isAny(node);
  const isFromAsDict = methodOf(originOf(types, node.expression)) === "asDict";
  if ((!isOpen && !isMixed && !isFromAsDict) || reads.isGuarded(node)) return undefined;
  return isOpen ? "read" : "member";
}

function takesField(types: Types, reads: GuardedReads, element: ts.BindingElement): boolean {
  const { parent: pattern, name, propertyName = name } = element;
  if (!ts.isObjectBindingPattern(pattern) || element.initializer || element.dotDotDotToken) return false;
  if (ts.isComputedPropertyName(propertyName) || (ts.isIdentifier(name) && reads.isTested(name))) return false;
  const owner = pattern.parent;
  const isUntyped = ts.isParameter(owner) && !owner.type && !owner.initializer && types.isAny(name);
  return isUntyped || types.isAny(pattern) || hasOpenFields(types, pattern);
}

/** A name in `({ a, b: c } = row)`. */
function assignsField(types: Types, reads: GuardedReads, node: ts.Node): boolean {
  const target = targetOf(node);
  const assignment = node.parent.parent;
  if (!target || !isBinary(assignment, "=") || assignment.left !== node.parent || reads.isTested(target)) return false;
  return types.isAny(assignment.right) || hasOpenFields(types, assignment.right);
}

/** Whether a value has no type, and could be anything. What is read from a Row is data. */
function isUntyped(types: Types, node: ts.Expression): boolean {
  if (operatorOf(node) || !types.isAny(node)) return false;
  return !isAccess(node) || !types.is(node.expression, "Row");
}

function mayTestColumn(types: Types, test: ts.Node): boolean {
  const value = truthTestedValue(test);
  if (!value) return false;
  const isColumn = !operatorOf(value) && types.is(value, "Column");
  if (!isColumn && !isUntyped(types, value)) return false;
  if (looksLikeCondition(value)) return true;
  if (testsPresence(test, value)) return false;
  if (!isColumn && !isOptionalParameter(types, value)) return true;

  if (ts.isElementAccessExpression(value)) return types.isArray(value.expression);

  // It may be absent, so a test of it is in order, unless that test joins it to another Column.
  if (ts.isPrefixUnaryExpression(test)) return isArgument(test);
  if (!ts.isBinaryExpression(test) || decisionOf(test)) return false;
  if (!types.is(test.right, "Column") && !types.isAny(test.right)) return false;
  return isBinary(test, "&&", "&&=") || (isSelfAssignment(test) && isInLoop(test)) || hasNoDeclaredType(types, value);
}

function isOptionalParameter(types: Types, node: ts.Expression): boolean {
  const declaration = types.declarationOf(node);
  return Boolean(declaration && ts.isParameter(declaration) && (declaration.questionToken || declaration.initializer));
}

/** `let condition;`, once it has been given a value. */
function hasNoDeclaredType(types: Types, node: ts.Expression): boolean {
  const declaration = types.declarationOf(node);
  const isUntyped = declaration && ts.isVariableDeclaration(declaration) && !declaration.type;
  return Boolean(
    isUntyped && (!declaration.initializer || isNullish(declaration.initializer)) && !types.isNullable(types.of(node)),
  );
}

/** `(c) => c === "West"`, whose answer goes on to be used as a condition. */
function mayCompareColumn(types: Types, node: ts.Node): boolean {
  if (!isBinary(node, ...EQUALITIES) || isNullish(node.left) || isNullish(node.right)) return false;
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  const isAnswer =
    isReturned(node) && owner && (!isArgument(owner) || methodOf(withParentheses(owner).parent) === "map");
  const value = comparedIn(node);
  return Boolean(isAnswer || isArgument(node)) && isUntyped(types, value);
}

/** The side of a comparison that could be a Column. */
export function comparedIn({ left, right }: ts.BinaryExpression): ts.Expression {
  return skipParentheses(ts.isLiteralExpression(left) ? right : left);
}

function usedValues(node: ts.Node): ts.Expression[] {
  if (ts.isExpressionStatement(node)) return [];
  const tested = truthTestedValue(node);
  return tested ? [tested] : operandsOf(node).map(skipParentheses);
}

/** `df.count()` or `df.count` of an untyped `df`, or a variable that holds the first. */
function mayBeUnfinished(types: Types, value: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(value)) {
    return /^(count|isEmpty)$/.test(value.name.text) && types.isAny(value.expression) && !isWritten(value);
  }
  if (!ts.isIdentifier(value)) return ACTIONS.test(methodOf(value) ?? "") && types.isAny(value);
  if (!types.isAny(value) || isWritten(value)) return false;
  const declaration = types.declarationOf(value);
  const first = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return first !== undefined && ACTIONS.test(methodOf(first) ?? "");
}
