import { isBinary, isNullish, methodOf, nodeAt, skipParentheses } from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import type { Insertion } from "../edited-text.js";
import ts from "../typescript.cjs";

/**
 * Wider types for the checker to see, where it inferred one from a first value and the code goes on to use others, as
 * Python lets it. The code that runs is not changed.
 */
export interface Widening {
  readonly insertions: Insertion[];
  /** The shared variables whose type is from now on that of their latest value. */
  readonly retyped: Set<string>;
  /** The arrays and objects of earlier cells that from now on can hold anything, each with its new type. */
  readonly opened: Map<string, string>;
}

const WIDENED = "$widened$";

/** What follows `let name`, and makes the variable's type follow its assignments. The first of those comes next. */
export function untyped(name: string): string {
  return `, ${WIDENED}${name} = ${name}`;
}

/** The widening that would end some of these errors, if there is one. */
export function findWidening(types: Types, errors: readonly ts.Diagnostic[]): Widening | undefined {
  const widening: Widening = { insertions: [], retyped: new Set(), opened: new Map() };
  for (const { file, start = 0, length = 0 } of errors) {
    const node = nodeAt(file as ts.SourceFile, start, start + length);
    widenVariable(types, node, widening);
    widenObject(types, node, widening);
    widenPairs(types, node, widening);
    const call = ts.findAncestor(node, (it) => /^(concat|push|unshift|reduce)$/.test(methodOf(it) ?? ""));
    if (call) widenList(types, call as ts.CallExpression, widening);
  }
  const insertions = [...new Map(widening.insertions.map((it) => [`${it.at}${it.text}`, it])).values()];
  const size = insertions.length + widening.retyped.size + widening.opened.size;
  return size > 0 ? { ...widening, insertions } : undefined;
}

/** The declaration of a variable that took its type from its first value. */
function inferredVariable(types: Types, node: ts.Node): ts.VariableDeclaration | undefined {
  const declaration = ts.isIdentifier(node) ? types.declarationOf(node) : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return undefined;
  return declaration.type ? undefined : declaration;
}

/** `rdd = rdd.map(…)`. A number that becomes text is more likely a slip, and a promise a forgotten `await`. */
function widenVariable(types: Types, node: ts.Node, widening: Widening): void {
  const { parent } = node;
  const declaration = inferredVariable(types, node);
  if (!declaration || !isBinary(parent, "=") || parent.left !== node) return;
  if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return;
  const isObject = (it: ts.Node): boolean => types.has(it, ts.TypeFlags.Object | ts.TypeFlags.Intersection);
  const isEmptied = isNullish(skipParentheses(parent.right));
  if (!isEmptied && !(isObject(node) && isObject(parent.right))) return;
  if (types.isPromise(parent.right) && !types.isPromise(node)) return;

  const name = node.getText();
  const isHere = declaration.getSourceFile() === node.getSourceFile();
  if (isHere) widening.insertions.push({ at: declaration.name.end, text: untyped(name) });
  if (!isHere || ts.isSourceFile(declaration.parent.parent.parent)) widening.retyped.add(name);
}

/** `[indexer].concat([assembler])`, `stages.push(assembler)`, and a `reduce` that starts from `null` or `[]`. */
function widenList(types: Types, call: ts.CallExpression, widening: Widening): void {
  const list = (call.expression as ts.PropertyAccessExpression).expression;
  if (!types.isArray(list)) return;
  if (methodOf(call) === "reduce") {
    const seed = call.arguments[1];
    const isEmpty = seed && (isNullish(seed) || (ts.isArrayLiteralExpression(seed) && seed.elements.length === 0));
    if (isEmpty) widening.insertions.push({ at: seed.end, text: " as any" });
    return;
  }
  const items = types.of(list).getNumberIndexType();
  if (!items || items.flags & ts.TypeFlags.Any || call.arguments.some((it) => types.isPromise(it))) return;
  if (methodOf(call) === "concat") {
    widening.insertions.push({ at: list.end, text: ".map((item): any => item)" });
    return;
  }
  const declaration = inferredVariable(types, list);
  const hasObjects =
    items.flags & ts.TypeFlags.Object || call.arguments.some((it) => types.has(it, ts.TypeFlags.Object));
  if (declaration && hasObjects) annotate(declaration, list, "any[]", widening);
}

/** `summary.total = 5`, on an object that was written without a `total`. */
function widenObject(types: Types, { parent: access }: ts.Node, widening: Widening): void {
  if (!ts.isPropertyAccessExpression(access) || !isBinary(access.parent, "=") || access.parent.left !== access) return;
  const declaration = inferredVariable(types, access.expression);
  if (!declaration?.initializer || !ts.isObjectLiteralExpression(declaration.initializer)) return;
  if (!types.declarationOf(access)) annotate(declaration, access.expression, "Record<string, any>", widening);
}

/** `new Map(pairs)`, where the checker has taken each pair for an array of any length. */
function widenPairs(types: Types, node: ts.Node, widening: Widening): void {
  const call = ts.findAncestor(node, ts.isCallOrNewExpression);
  const pairs = call?.expression.getText() === "Map" ? call.arguments?.[0] : undefined;
  const items = pairs && types.isArray(pairs) ? types.of(pairs).getNumberIndexType() : undefined;
  if (pairs && items && types.checker.isArrayType(items)) {
    widening.insertions.push({ at: pairs.end, text: " as [any, any][]" });
  }
}

function annotate(declaration: ts.VariableDeclaration, use: ts.Expression, type: string, widening: Widening): void {
  if (declaration.getSourceFile() !== use.getSourceFile()) widening.opened.set(use.getText(), type);
  else widening.insertions.push({ at: declaration.name.end, text: `: ${type}` });
}
