import {
  asReceiver,
  isAccess,
  isAssignment,
  isBinary,
  isCallee,
  isIncrement,
  methodOf,
  skipParentheses,
} from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import { type Edit, insert, type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";
import { commaParts } from "./indexing.js";
import { notAwaited } from "./unfinished-values.js";

const SORT_BY =
  "An array is sorted by a comparison, as in `rows.toSorted((a, b) => a.Sales - b.Sales)`. Swap `a` and `b` to reverse it.";

/** Python that is also JavaScript, with another meaning. */
export function pythonForm(types: Types, node: ts.Node): Problem | undefined {
  if (ts.isCallOrNewExpression(node)) return keywordArguments(types, node);
  if (ts.isParenthesizedExpression(node) || ts.isReturnStatement(node)) return tuple(types, node);
  if (ts.isExpressionStatement(node)) return unpacking(node);
  return isBinary(node, "in") ? membership(types, node) : undefined;
}

function keywordArguments(types: Types, call: ts.CallExpression | ts.NewExpression): Problem | undefined {
  const all = call.arguments ?? [];
  const keywords = [...all].filter((it): it is ts.BinaryExpression => isBinary(it, "=") && ts.isIdentifier(it.left));
  if (keywords.length === 0) return undefined;
  // `list.push(last = next)` is an assignment, if there is such a variable to assign to. Not so in a call to the library,
  // where `csv(path, header = true)` is Python's keyword even if some cell has declared a `header`.
  const isVariable = ({ left }: ts.BinaryExpression): boolean => {
    const declaration = types.declarationOf(left);
    if (!declaration || types.isStandard(declaration) || ts.isFunctionDeclaration(declaration)) return false;
    return !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const);
  };
  if (keywords.every(isVariable) && !types.callsLibrary(call)) return undefined;

  const last = keywords[keywords.length - 1];
  const problem = problemAt(keywords[0], "TypeScript has no keyword arguments.");
  const sortsArray = methodOf(call) === "sort" && !types.callsLibrary(call);
  if (sortsArray || call.expression.getText() === "sorted") {
    return { ...problem, message: `${problem.message} ${SORT_BY}` };
  }
  const positional = positionalEdits(types, call, keywords);
  if (positional) return { ...problem, edits: positional };
  const colons = keywords.map(({ left, right }) => ({ start: left.end, end: right.getStart(), text: ": " }));
  const edits = [insert(keywords[0].getStart(), "{ "), ...colons, insert(last.end, " }")];
  return { ...problem, message: `${problem.message} Options go in one object, after the other arguments.`, edits };
}

/** The edits that drop the keywords, where the function takes these very arguments in order, and no object of them. */
function positionalEdits(
  types: Types,
  call: ts.CallExpression | ts.NewExpression,
  keywords: readonly ts.BinaryExpression[],
): Edit[] | undefined {
  const signatures = types.of(call.expression).getCallSignatures();
  const parameters = signatures.flatMap((signature) => signature.parameters);
  const names = keywords.map(({ left }) => left.getText());
  const takesOptions = (parameter: ts.Symbol): boolean => {
    const type = types.checker.getTypeOfSymbol(parameter);
    const members = types.membersOf(type).flatMap((it) => [it, ...types.membersOf(it.getNumberIndexType() ?? it)]);
    const isOptions = (it: ts.Type): unknown => it.getStringIndexType() || names.every((name) => it.getProperty(name));
    return members.some((it) => !(it.flags & ts.TypeFlags.StringLike) && !it.isClass() && isOptions(it));
  };
  if (signatures.length === 0 || parameters.some(takesOptions)) return undefined;
  const positions = keywords.map((keyword) => call.arguments?.indexOf(keyword) ?? 0);
  const isInPlace = (signature: ts.Signature): boolean =>
    names.every((name, i) => {
      const position = signature.parameters.findIndex((parameter) => parameter.name === name);
      return position === positions[i] || (position < 0 && positions[i] < signature.parameters.length);
    });
  if (!signatures.some(isInPlace)) return undefined;
  return keywords.map(({ left, right }) => ({ start: left.getStart(), end: right.getStart(), text: "" }));
}

function tuple(types: Types, node: ts.ParenthesizedExpression | ts.ReturnStatement): Problem | undefined {
  const list = node.expression;
  if (!list || !isBinary(list, ",") || isCallee(list)) return undefined;
  const isIndex = ts.isElementAccessExpression(node.parent) && node.parent.argumentExpression === node;
  const dropped = commaParts(list).slice(0, -1);
  if (isIndex || !dropped.every((part) => isOnlyValue(types, part))) return undefined;
  const problem = problemAt(
    list,
    "JavaScript has no tuples, and would keep only the last of these values. Use an array.",
  );
  if (ts.isReturnStatement(node)) return { ...problem, edits: [insert(list.getStart(), "["), insert(list.end, "]")] };
  const start = node.getStart();
  const edits = [
    { start, end: start + 1, text: "[" },
    { start: node.end - 1, end: node.end, text: "]" },
  ];
  return { ...problem, edits };
}

/** Whether an expression is there for its value. In `(list.push(x), list)`, the first is there for its effect. */
function isOnlyValue(types: Types, expression: ts.Expression): boolean {
  const node = skipParentheses(expression);
  if (ts.isAwaitExpression(node) || ts.isVoidExpression(node) || ts.isDeleteExpression(node)) return false;
  if (ts.isConditionalExpression(node)) return isOnlyValue(types, node.whenTrue) && isOnlyValue(types, node.whenFalse);
  if (isBinary(node, "&&", "||", "??", ",")) return isOnlyValue(types, node.right);
  if (isAssignment(node) || isIncrement(node)) return false;
  if (!ts.isCallExpression(node)) return !ts.isNewExpression(node) && !ts.isYieldExpression(node);
  const callee = node.expression;
  const isConversion = /^(Number|String|parseInt|parseFloat|Math\.\w+)$/.test(callee.getText());
  const isOnText = isAccess(callee) && types.has(callee.expression, ts.TypeFlags.StringLike);
  const isTextMethod = /\.(to(Lower|Upper)Case|trim|slice|substring)$/.test(callee.getText());
  return isConversion || isOnText || isTextMethod || types.is(node, "Column");
}

/** `train, test = df.randomSplit(…)` assigns both parts to `test`. */
function unpacking({ expression }: ts.ExpressionStatement): Problem | undefined {
  if (!isBinary(expression, ",")) return undefined;
  const parts = commaParts(expression);
  const count = parts.findIndex((part) => !ts.isIdentifier(part));
  const assignment = parts[count];
  if (count < 1 || !isBinary(assignment, "=")) return undefined;
  const edits = [insert(expression.getStart(), "const ["), insert(assignment.left.end, "]")];
  if (count < parts.length - 1) edits.push(insert(assignment.right.getStart(), "["), insert(expression.end, "]"));
  return { ...problemAt(expression, "Several variables are assigned at once with brackets."), edits };
}

/** JavaScript's `in` asks for a key, so `"a" in ["a"]` is false. */
function membership(types: Types, node: ts.BinaryExpression): Problem | undefined {
  const { left, right } = node;
  const name = types.of(left);
  const namesMember = name.isStringLiteral() && types.alternatives(right).some((type) => type.getProperty(name.value));
  const isFrame = types.is(right, "DataFrame");
  if (namesMember || ts.isPrivateIdentifier(left) || types.is(left, "Column")) return undefined;
  const replaceWith = (method: string): Problem =>
    problemAt(
      node,
      "JavaScript's `in` looks among an object's keys, not its contents.",
      `${asReceiver(right)}.${method}(${left.getText()})`,
    );
  if (isFrame) return replaceWith("columns.includes");
  if (types.isPromise(right)) return notAwaited(right);
  if (types.has(right, ts.TypeFlags.StringLike)) return replaceWith("includes");
  if (types.isBuiltIn(right, "Map", "Set", "ReadonlyMap", "ReadonlySet")) return replaceWith("has");
  // With a number, `i in list` may be replaceWith about a position.
  const asksPosition = types.has(left, ts.TypeFlags.NumberLike) && !ts.isArrayLiteralExpression(skipParentheses(right));
  return types.isArray(right) && !asksPosition ? replaceWith("includes") : undefined;
}
