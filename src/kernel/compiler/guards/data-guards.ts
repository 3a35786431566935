import {
  ARITHMETIC,
  EQUALITIES,
  isAccess,
  isAssignment,
  isBinary,
  isNullish,
  methodOf,
  ORDERINGS,
  operatorOf,
  skipParentheses,
  withParentheses,
} from "../ast/expressions.js";
import { descendants } from "../ast/syntax.js";
import type { Types } from "../ast/types.js";
import { plainOperatorOf } from "../rules/column-rewriter.js";
import ts from "../typescript.cjs";
import type { GuardKind } from "./guard.js";

interface Found {
  readonly kind: GuardKind;
  readonly node: ts.Node;
}

/** The guards that a node needs, since JavaScript would convert a null, a Date or text that came from data. */
export function dataGuards(types: Types, node: ts.Node): Found[] {
  if (ts.isBinaryExpression(node)) {
    const kind = guardOfOperation(types, node);
    return kind ? [{ kind, node }] : [];
  }
  if (ts.isPrefixUnaryExpression(node) && operatorOf(node) === "-") {
    return isUnchecked(types, node.operand) ? [{ kind: "numeric", node: node.operand }] : [];
  }
  return ts.isCallOrNewExpression(node) ? guardsOfCall(types, node) : [];
}

/** Whether a value may not be what its use needs. A UDF's arguments are not checked against its parameters' types. */
function mayBeData(types: Types, expression: ts.Expression): boolean {
  const node = skipParentheses(expression);
  if (ts.isNonNullExpression(node) || ts.isAssertionExpression(node)) return mayBeData(types, node.expression);
  if (ts.isLiteralExpression(node)) return false;
  if (types.isAny(node) || types.isNullable(types.of(node))) return true;
  const declaration = ts.isIdentifier(node) ? types.declarationOf(node) : undefined;
  return declaration !== undefined && ts.isParameter(declaration);
}

function isUnchecked(types: Types, value: ts.Expression): boolean {
  return mayBeData(types, value) && !isTestedAfter(value);
}

/** `age < 18 && age !== null` and `Number(age) || 0` handle a null after they have used it. */
function isTestedAfter(value: ts.Expression): boolean {
  const use = withParentheses(withParentheses(value).parent);
  if (ts.isCallExpression(use) && isBinary(use.parent, "||")) return true;
  let condition = use;
  while (isBinary(condition.parent, "&&", "||")) condition = withParentheses(condition.parent);
  const testsNull = (test: ts.BinaryExpression): boolean =>
    isBinary(test, ...EQUALITIES) && isNullish(test.right) && test.left.getText() === value.getText();
  return descendants(condition, ts.isBinaryExpression).some((test) => test.pos >= use.end && testsNull(test));
}

function guardOfOperation(types: Types, node: ts.BinaryExpression): GuardKind | undefined {
  const operator = plainOperatorOf(node);
  const sides = [node.left, node.right];
  if (EQUALITIES.includes(operator)) return mayCompareDate(types, sides) ? "operands" : undefined;
  if (!ARITHMETIC.includes(operator) && !ORDERINGS.includes(operator)) return undefined;
  if (isAssignment(node) && !isPlainTarget(node.left)) return undefined;
  if (!sides.some((side) => isUnchecked(types, side))) return undefined;
  const joinsText = operator === "+" && sides.some((side) => types.has(side, ts.TypeFlags.StringLike));
  if (!joinsText) return "operands";
  return makesData(types, node) ? "joined" : undefined;
}

function isPlainTarget(target: ts.Expression): boolean {
  return ts.isIdentifier(target) || (isAccess(target) && target.expression.kind !== ts.SyntaxKind.SuperKeyword);
}

function mayCompareDate(types: Types, sides: ts.Expression[]): boolean {
  if (sides.some(isNullish)) return false;
  const mayBeText = (side: ts.Expression): boolean => types.has(side, ts.TypeFlags.StringLike);
  const dates = sides.filter((side) => mayBeDate(types, side));
  return dates.length === 2 || (dates.length === 1 && sides.some(mayBeText));
}

function mayBeDate(types: Types, node: ts.Expression): boolean {
  return types.isAny(node) || types.isBuiltIn(node, "Date");
}

/** Text that a UDF or an RDD's function builds is data. In text that is printed, "null" shows as what it is. */
function makesData(types: Types, node: ts.Node): boolean {
  const isPrinted = (it: ts.Node): boolean => ts.isCallExpression(it) && it.expression.getText().startsWith("console.");
  const owner = ts.findAncestor(node, (it) => ts.isFunctionLike(it) || isPrinted(it));
  return owner !== undefined && ts.isFunctionLike(owner) && types.isLibraryArgument(owner);
}

function guardsOfCall(types: Types, call: ts.CallExpression | ts.NewExpression): Found[] {
  const callee = call.expression;
  const given = [...(call.arguments ?? [])];
  const [first] = given;
  if (!first) {
    if (!sortsUnknownItems(types, call)) return [];
    return [{ kind: "sorted", node: (callee as ts.PropertyAccessExpression).expression }];
  }

  const name = isAccess(callee) && !ts.isIdentifier(callee.expression) ? "" : callee.getText();
  if (/^(Number|Math\.\w+)$/.test(name)) {
    return given.flatMap((value): Found[] => {
      if (ts.isSpreadElement(value)) return [{ kind: "numeric", node: value.expression }];
      return isUnchecked(types, value) ? [{ kind: "numeric", node: value }] : [];
    });
  }
  if (ts.isSpreadElement(first)) return [];
  if (/^(Number\.)?parse(Int|Float)$/.test(name)) return [{ kind: "parsed", node: first }];
  if (/^Object\.(keys|values|entries)$/.test(name)) {
    return types.isAny(first) || types.is(first, "Row") || types.isMapOrSet(first)
      ? [{ kind: "listed", node: first }]
      : [];
  }
  if (name === "Set") return [{ kind: "distinct", node: first }];
  return seeksByIdentity(types, call) && mayBeDate(types, first) ? [{ kind: "sought", node: first }] : [];
}

/** An array that is known to hold numbers gets a hint before it runs. */
function sortsUnknownItems(types: Types, call: ts.CallExpression | ts.NewExpression): boolean {
  if (!/^(sort|toSorted)$/.test(methodOf(call) ?? "")) return false;
  const { expression: list } = call.expression as ts.PropertyAccessExpression;
  if (ts.isOptionalChain(list)) return false;
  if (types.isAny(list)) return true;
  const items = types.isArray(list) ? types.of(list).getNumberIndexType() : undefined;
  return items !== undefined && !(items.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike));
}

function seeksByIdentity(types: Types, call: ts.CallExpression | ts.NewExpression): boolean {
  const method = methodOf(call) ?? "";
  const { expression: owner } = call.expression as ts.PropertyAccessExpression;
  if (/^(includes|indexOf)$/.test(method)) return types.isArray(owner);
  return /^(add|has)$/.test(method) && types.isBuiltIn(owner, "Set");
}
