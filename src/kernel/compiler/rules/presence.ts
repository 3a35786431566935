import {
  conditionOf,
  isAccess,
  isBinary,
  mentions,
  methodOf,
  operatorOf,
  skipParentheses,
} from "../ast/expressions.js";
import { descendants } from "../ast/syntax.js";
import type { Types } from "../ast/types.js";
import ts from "../typescript.cjs";

/**
 * Whether a value is sure to be there. An `optional` one is declared so, whatever the checker has since narrowed it to.
 * One that is `looked up` by an index has a type that promises more than the index can.
 */
export type Presence = "certain" | "optional" | "looked up";

export function presenceOf(types: Types, expression: ts.Expression): Presence {
  const node = skipParentheses(expression);
  if (types.isNullable(types.of(node))) return "optional";
  if (checksArgument(types, node)) return "optional";
  if (ts.isConditionalExpression(node)) {
    const branches = [node.whenTrue, node.whenFalse].map((branch) => presenceOf(types, branch));
    return branches.find((presence) => presence !== "certain") ?? "certain";
  }
  if (isBinary(node, "=", "??", "||")) return presenceOf(types, node.right);
  if (ts.isCallExpression(node)) return returnsLookUp(types, node) ? "looked up" : "certain";
  if (!ts.isIdentifier(node) && !isAccess(node)) return "certain";
  const symbol = types.symbolOf(ts.isElementAccessExpression(node) ? node.argumentExpression : node);
  const isComputed = ts.isElementAccessExpression(node) && !ts.isLiteralExpression(node.argumentExpression);
  if (isComputed || !symbol?.valueDeclaration) return isAccess(node) ? "looked up" : "certain";

  const declared = types.checker.getTypeOfSymbol(symbol);
  const isNarrowed = types.membersOf(declared).length > types.membersOf(types.of(node)).length;
  if (isNarrowed || declared.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return "optional";
  return presenceByDeclaration(types, symbol.valueDeclaration);
}

/** The parameter in `if (!column) throw …`, which guards against callers that no checker has seen. */
function checksArgument(types: Types, value: ts.Expression): boolean {
  const { parent } = value;
  if (!ts.isIdentifier(value) || operatorOf(parent) !== "!") return false;
  const statement = ts.findAncestor(parent, ts.isStatement);
  if (!statement || !ts.isIfStatement(statement)) return false;
  const { thenStatement } = statement;
  const first = ts.isBlock(thenStatement) ? thenStatement.statements[0] : thenStatement;
  const declaration = types.declarationOf(value);
  return Boolean(first && ts.isThrowStatement(first) && declaration && ts.isParameter(declaration));
}

/** A call of the user's `(name) => columns[name]`. */
function returnsLookUp(types: Types, call: ts.CallExpression): boolean {
  const callee = types.checker.getResolvedSignature(call)?.declaration;
  if (!callee || callee.type || !("body" in callee) || !callee.body) return false;
  const results = descendants(callee.body, ts.isReturnStatement).map(({ expression }) => expression);
  return [callee.body, ...results].some((result) => result && ts.isElementAccessExpression(result));
}

function presenceByDeclaration(types: Types, declaration: ts.Declaration): Presence {
  if (ts.isPropertyDeclaration(declaration)) return declaration.initializer ? "certain" : "optional";
  if (ts.isBindingElement(declaration)) return isLookedUp(types, declaration) ? "looked up" : "certain";
  if (!ts.isVariableDeclaration(declaration) || ts.isForOfStatement(declaration.parent.parent)) return "certain";
  const { initializer } = declaration;
  if (!initializer) return declaration.getSourceFile().isDeclarationFile ? "certain" : "optional";
  return ts.isElementAccessExpression(initializer) || ts.isPropertyAccessExpression(initializer)
    ? presenceOfMember(types, initializer)
    : "certain";
}

function presenceOfMember(types: Types, access: ts.Expression): Presence {
  return ts.isPropertyAccessExpression(access) && types.declarationOf(access) ? "certain" : "looked up";
}

function isLookedUp(types: Types, element: ts.BindingElement): boolean {
  if (element.initializer) return false;
  const source = types.of(element.parent);
  if (ts.isArrayBindingPattern(element.parent)) return !types.checker.isTupleType(source);
  return !source.getProperty((element.propertyName ?? element.name).getText());
}

/** Whether a condition around this use of an optional value has already shown that it is there. */
export function isAlreadyTested(types: Types, value: ts.Expression): boolean {
  if (types.isNullable(types.of(value))) return false;
  const tests = (outer: ts.Node): boolean => {
    const condition = conditionOf(outer);
    if (!condition || (condition.pos <= value.pos && value.end <= condition.end)) return false;
    return mentions(condition, value);
  };
  return ts.findAncestor(value, tests) !== undefined;
}

const COMPARISON = /^(equalTo|notEqual|eqNullSafe|gt|geq|lt|leq|and|or|not|between|isin|isNull|isNotNull|isNaN)$/;
const TEXT_TEST = /^(contains|startswith|endswith|like|ilike|rlike)$/;

/** Whether an expression is written as a condition on Columns, whatever its type. */
export function looksLikeCondition(node: ts.Expression): boolean {
  const method = methodOf(skipParentheses(node)) ?? "";
  return COMPARISON.test(method) || TEXT_TEST.test(method);
}
