import { isBinary, isNullish, methodOf } from "../ast/expressions.js";
import { descendants } from "../ast/syntax.js";
import type { Insertion } from "../edited-text.js";
import ts from "../typescript.cjs";

/** The types that the checker is shown where it would infer one that nobody means, such as that of `{}`. */
export function openTypes(file: ts.SourceFile): Insertion[] {
  const dictionaries = descendants(file, ts.isObjectLiteralExpression).filter(isDictionary);
  const parameters = descendants(file, ts.isParameter).filter(isMeantAsUntyped);
  return [
    ...dictionaries.map(({ end }) => ({ at: end, text: " as Record<string, any>" })),
    ...parameters.map(({ name }) => ({ at: name.end, text: ": any" })),
  ];
}

/** `const counts = {}` is there to be filled. */
function isDictionary(object: ts.ObjectLiteralExpression): boolean {
  const { parent, properties } = object;
  if (properties.length > 0) return false;
  if (ts.isCallExpression(parent)) {
    return methodOf(parent) === "reduce" && parent.arguments[1] === object && !parent.typeArguments;
  }
  if (!ts.isVariableDeclaration(parent) || parent.type || !ts.isIdentifier(parent.name)) return false;
  return !isReassigned(parent.parent.parent.parent, parent.name.text);
}

function isReassigned(node: ts.Node, name: string): boolean {
  if (isBinary(node, "=") && node.left.getText() === name && !ts.isObjectLiteralExpression(node.right)) return true;
  return ts.forEachChild(node, (child) => isReassigned(child, name)) ?? false;
}

/** The checker would refuse a Row for `function f({ Sales })`, and all but `null` for `function f(limit = null)`. */
function isMeantAsUntyped({
  name,
  type,
  initializer,
  dotDotDotToken,
  questionToken,
  parent: owner,
}: ts.ParameterDeclaration): boolean {
  if (type || dotDotDotToken || questionToken) return false;
  // A callback's parameters get their types from the function that takes it.
  const standsAlone = ts.isFunctionDeclaration(owner) || (ts.isVariableDeclaration(owner.parent) && !owner.parent.type);
  return standsAlone && (initializer ? isNullish(initializer) : !ts.isIdentifier(name));
}
