import { conditionOf, isBinary, isNullish, isUndefined, operatorOf, skipParentheses } from "../ast/expressions.js";
import { descendants } from "../ast/syntax.js";
import ts from "../typescript.cjs";

const TYPE_TESTS = /^(Boolean|Array\.isArray|Number\.is(Finite|Integer))$/;

/** Finds the reads after which the code is ready for `undefined`, as that of `row.x ?? 0` is. */
export class GuardedReads {
  /** For each scope, the variables that are tested in it. */
  readonly #tested = new Map<ts.Node, Set<string>>();

  isGuarded(node: ts.Node): boolean {
    const { parent } = node;
    if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) return this.isTested(parent.name);
    if (isBinary(parent, "=") && ts.isIdentifier(parent.left)) {
      return this.isTested(parent.left) || allowsUndefined(parent);
    }
    return forwardsValue(parent, node) ? this.isGuarded(parent) : allowsUndefined(node);
  }

  /** Whether the code around a variable asks if it has a value. */
  isTested(variable: ts.Identifier): boolean {
    const isScope = (node: ts.Node): boolean => ts.isFunctionLike(node) || ts.isSourceFile(node);
    const scope = ts.findAncestor(variable, isScope) as ts.Node;
    let names = this.#tested.get(scope);
    if (!names) {
      names = new Set(
        descendants(scope, ts.isIdentifier)
          .filter(allowsUndefined)
          .map(({ text }) => text),
      );
      this.#tested.set(scope, names);
    }
    return names.has(variable.text);
  }
}

/** Whether a node's value becomes that of its parent. */
function forwardsValue(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isParenthesizedExpression(parent) || ts.isAssertionExpression(parent) || ts.isAwaitExpression(parent)) {
    return true;
  }
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  return isBinary(parent, "??", "||", "&&") && parent.right === node;
}

function allowsUndefined(node: ts.Node): boolean {
  const { parent } = node;
  if (forwardsValue(parent, node)) return allowsUndefined(parent);
  if (conditionOf(parent) === node || ts.isTypeOfExpression(parent) || operatorOf(parent) === "!") return true;
  if (ts.isSpreadAssignment(parent)) return true;
  if (ts.isOptionalChain(parent) && parent.expression === node) {
    return !ts.isNonNullExpression(parent) && Boolean(parent.questionDotToken);
  }
  if (ts.isCallExpression(parent)) return TYPE_TESTS.test(parent.expression.getText());
  if (!ts.isBinaryExpression(parent)) return false;
  const other = skipParentheses(parent.left === node ? parent.right : parent.left);
  if (isBinary(parent, "==", "!=")) return isNullish(other);
  if (isBinary(parent, "===", "!==")) {
    return isUndefined(other) || (isNullish(other) && isBesideTestOfUndefined(parent));
  }
  return parent.left === node && isBinary(parent, "??", "||", "&&", "??=", "||=", "instanceof");
}

/** The first half of `row.x !== null && row.x !== undefined`. */
function isBesideTestOfUndefined({ parent }: ts.Node): boolean {
  return isBinary(parent, "&&", "||") && descendants(parent, ts.isIdentifier).some(isUndefined);
}
