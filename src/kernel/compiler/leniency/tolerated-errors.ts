import {
  isAccess,
  isBinary,
  isNullish,
  methodOf,
  nodeAt,
  skipParentheses,
  withParentheses,
} from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import * as codes from "../problems/diagnostic-codes.js";
import ts from "../typescript.cjs";

type Tolerance = (types: Types, node: ts.Node) => boolean;

/** Each kind of error that sound code can have, with the codes of its diagnostics. */
const TOLERANCES: [codes: number[], tolerance: Tolerance][] = [
  [[...codes.NOT_ITERABLE, ...codes.POSSIBLY_NULLISH], usesFoundItem],
  [codes.PROPERTY_NOT_FOUND, usesMemberOfSome],
  [
    [...codes.INCREMENTS_NON_NUMBER, ...codes.OPERAND_NOT_NUMBER],
    (types, node) => ts.isExpression(node) && mayBeNumber(types, node),
  ],
  [
    codes.OPERATOR_NOT_APPLICABLE,
    (types, node) => ts.isBinaryExpression(node) && mayBeNumber(types, node.left) && mayBeNumber(types, node.right),
  ],
  [codes.NOT_ASSIGNABLE, passesFittingValue],
  [codes.OF_TYPE_UNKNOWN, (types, node) => ts.isExpression(node) && isInferred(types, node)],
];

/** Whether a type error is one of code that is sound, and that PySpark's users write: the checker only knows too little. */
export function isTolerated(types: Types, { code, file, start = 0, length = 0 }: ts.Diagnostic): boolean {
  const tolerance = TOLERANCES.find(([known]) => known.includes(code))?.[1];
  return Boolean(tolerance && file && tolerance(types, nodeAt(file, start, start + length)));
}

/** An expression, or what was first put in the variable that it names. */
export function originOf(types: Types, expression: ts.Expression): ts.Expression {
  const node = skipParentheses(expression);
  const declaration = ts.isIdentifier(node) ? types.declarationOf(node) : undefined;
  const isPlain = declaration && ts.isVariableDeclaration(declaration) && !declaration.type;
  return isPlain && declaration.initializer ? skipParentheses(declaration.initializer) : node;
}

/** `at` is how a negative index is written, so it is trusted as far as an index is. */
function isIndexed(types: Types, node: ts.Expression): boolean {
  const origin = originOf(types, node);
  return methodOf(origin) === "at" || ts.isElementAccessExpression(origin);
}

/** If `find` has found nothing, to dereference its result fails at once. To add to it would give NaN in silence. */
function usesFoundItem(types: Types, node: ts.Node): boolean {
  const value = ts.isBindingName(node) && ts.isVariableDeclaration(node.parent) ? node.parent.initializer : node;
  if (!value || !ts.isExpression(value) || !types.isNullable(types.of(value))) return false;
  const method = methodOf(originOf(types, value)) ?? "";
  const mayFindNothing = /^(find|findLast|get|pop|shift|match|exec)$/.test(method) || startsEmpty(types, value);
  const { parent } = withParentheses(value);
  const isDereferenced =
    value !== node || ts.isForOfStatement(parent) || (isAccess(parent) && parent.expression === withParentheses(value));
  return method === "at" || (isDereferenced && mayFindNothing);
}

/** `let best = null`, which a loop goes on to fill. */
function startsEmpty(types: Types, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? types.declarationOf(node) : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type) return false;
  if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return false;
  return !declaration.initializer || isNullish(declaration.initializer);
}

/** Whether the checker, and not the user, chose a value's type, as it does for the items of `["James", 40]`. */
function isInferred(types: Types, expression: ts.Expression): boolean {
  const node = skipParentheses(expression);
  if (isIndexed(types, node) || /^(find|findLast|pop|shift)$/.test(methodOf(originOf(types, node)) ?? "")) return true;
  const declaration = ts.isIdentifier(node) ? types.declarationOf(node) : undefined;
  if (!declaration) return false;
  if (ts.isParameter(declaration)) return !declaration.type;
  if (ts.isBindingElement(declaration)) return ts.isArrayBindingPattern(declaration.parent);
  return ts.isVariableDeclaration(declaration) && ts.isForOfStatement(declaration.parent.parent);
}

function isInferredUnion(types: Types, node: ts.Expression): boolean {
  return types.alternatives(node).length > 1 && isInferred(types, node);
}

/** `stages[i].coefficients`, which one of the stages has. If this one lacks it, a guard says so as the cell runs. */
function usesMemberOfSome(types: Types, { parent }: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(parent)) return false;
  // The checker does not see what a callback assigns.
  if (startsEmpty(types, parent.expression)) {
    return types.alternatives(parent.expression).length === 0 || types.isAny(parent.expression);
  }
  // After `const c: Column | undefined = undefined`, it holds that the `c.gt` of `c && c.gt(1)` is never reached.
  const isUnreached = types.checker.getTypeAtLocation(parent.expression).flags & ts.TypeFlags.Never;
  if (!isUnreached && !isInferredUnion(types, parent.expression)) return false;
  const has = (type: ts.Type): unknown => types.checker.getApparentType(type).getProperty(parent.name.text);
  return types.alternatives(parent.expression).some(has);
}

function mayBeNumber(types: Types, node: ts.Expression): boolean {
  const isNumber = (type: ts.Type): unknown => type.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.Any);
  if (types.isAlways(node, isNumber)) return true;
  if (isInferredUnion(types, node)) return types.alternatives(node).some(isNumber);
  const { parent } = withParentheses(node);
  if (types.has(node, ts.TypeFlags.BooleanLike)) return isBinary(parent, "+", "+=", "-", "*");
  return isBinary(parent, "-") && [parent.left, parent.right].every((side) => types.isBuiltIn(side, "Date"));
}

function passesFittingValue(types: Types, node: ts.Node): boolean {
  const value = valueAt(node);
  const wanted = value && types.checker.getContextualType(value);
  if (!value || !wanted) return false;
  const fits = (type: ts.Type): boolean => types.checker.isTypeAssignableTo(type, wanted);
  const isLoose = isInferredUnion(types, value) || methodOf(originOf(types, value)) === "at";
  if (isLoose && !fits(types.of(value)) && types.alternatives(value).some(fits)) return true;
  // The library checks a choice such as "inner" or "left" when it gets one.
  const call = ts.findAncestor(value.parent, ts.isCallOrNewExpression);
  return call !== undefined && isChoice(types, types.of(value), wanted) && types.callsLibrary(call);
}

/** The value that a diagnostic at this node is about. */
function valueAt(node: ts.Node): ts.Expression | undefined {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name;
  if ((ts.isPropertyAssignment(parent) || ts.isVariableDeclaration(parent)) && parent.name === node) {
    return parent.initializer;
  }
  if (isBinary(parent, "=") && parent.left === node) return parent.right;
  return ts.isExpression(node) ? node : undefined;
}

/** Whether a type fails only for having `string` where one of a few strings is wanted, itself or in its properties. */
function isChoice(types: Types, given: ts.Type, wanted: ts.Type): boolean {
  const { checker } = types;
  const isLooseText = (type: ts.Type, target: ts.Type): boolean =>
    Boolean(type.flags & ts.TypeFlags.String) && types.membersOf(target).some((it) => it.isStringLiteral());
  if (isLooseText(given, wanted)) return true;
  if (!((given.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral)) return false;
  return types.membersOf(wanted).some((options) => {
    const misfits = given.getProperties().flatMap((property) => {
      const type = checker.getTypeOfSymbol(property);
      const option = options.getProperty(property.name);
      const target = option ? checker.getTypeOfSymbol(option) : checker.getNeverType();
      return checker.isTypeAssignableTo(type, target) ? [] : [{ type, target }];
    });
    return misfits.length > 0 && misfits.every(({ type, target }) => isLooseText(type, target));
  });
}
