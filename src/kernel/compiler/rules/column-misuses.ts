import { didYouMean } from "../../../../kernel-lib/core/errors/nearest-names.js";
import {
  conditionOf,
  decisionOf,
  EQUALITIES,
  isBinary,
  isCallee,
  isNullish,
  isUnary,
  methodOf,
  operatorOf,
  skipParentheses,
  withParentheses,
} from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import { type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";
import {
  type ColumnFacts,
  ColumnRewriter,
  hasColumnForm,
  isNumberFunction,
  plainOperatorOf,
} from "./column-rewriter.js";
import { frameField } from "./frame-fields.js";
import { isAlreadyTested, looksLikeCondition, presenceOf } from "./presence.js";
import { testsPresence, truthTestedValue } from "./truth-tests.js";

const NO_TRUTH = "A Column has a value for each row, so JavaScript cannot tell if it is true or false";
const COMMON_FUNCTIONS = /^(col|lit|expr|when|sum|avg|mean|count|min|max|round|abs|length|year|month|upper|lower)$/;
const FIELD = "A DataFrame's columns are not its properties: `col` gives one.";

/** Finds where JavaScript's logic and operators are used on Columns, as PySpark's `&`, `==` and `+` would be. */
export class ColumnMisuses implements ColumnFacts {
  readonly #types: Types;
  readonly #misused = new Set<ts.Node>();
  /** The statements that decide on a Column. No expression can stand in for them. */
  readonly #decisions: ts.Node[] = [];
  readonly #fields = new Map<ts.Node, string>();

  /** `nodes` lists each node after its parts. */
  constructor(types: Types, nodes: readonly ts.Node[]) {
    this.#types = types;
    for (const node of nodes) {
      const field = frameField(types, node);
      if (field) this.#fields.set(node, field);
      else if (this.#testsColumn(node)) this.#addTest(node);
      else if (this.#operatesOnColumn(node)) this.#misused.add(node);
    }
  }

  /** One problem for each whole expression, however many operators it has. */
  problems(): Problem[] {
    const rewriter = new ColumnRewriter(this);
    const isRewritten = (node: ts.Node): boolean => this.#misused.has(node);
    const isOutermost = (node: ts.Node): boolean =>
      !ts.findAncestor(node.parent, (outer) => isRewritten(outer) || this.#decisions.includes(outer));
    const operators = [...this.#misused].filter(isOutermost);
    const fields = [...this.#fields.keys()].filter(isOutermost);
    return [
      ...this.#decisions.map((node) => decisionProblem(node, rewriter)),
      ...operators.map((node) =>
        problemAt(withParentheses(node), describeMisuse(node), rewriter.rewrite(withParentheses(node))),
      ),
      ...fields.map((node) => problemAt(node, `${this.#nearestMember(node)} ${FIELD}`.trim(), rewriter.rewrite(node))),
    ];
  }

  isMisused(node: ts.Node): boolean {
    return this.#misused.has(node);
  }

  isColumn(expression: ts.Expression): boolean {
    const node = skipParentheses(expression);
    if (this.#misused.has(node) || this.#fields.has(node)) return true;
    // The checker would work out a long chain of operators anew at each link.
    if (operatorOf(node) && !isBinary(node, "&&", "||", "??", "=")) return false;
    return this.#types.is(node, "Column") || this.#isUntypedCall(node);
  }

  isText(node: ts.Expression): boolean {
    return !this.isColumn(node) && this.#types.has(node, ts.TypeFlags.StringLike);
  }

  isNumber(node: ts.Expression): boolean {
    return !this.isColumn(node) && this.#types.has(node, ts.TypeFlags.NumberLike);
  }

  fieldOf(node: ts.Node): string | undefined {
    return this.#fields.get(node);
  }

  isBareFunction(node: ts.Node): boolean {
    return (
      ts.isIdentifier(node) && COMMON_FUNCTIONS.test(node.text) && isCallee(node) && !this.#types.declarationOf(node)
    );
  }

  /** `df.age.gt(1)` has no type, nor has `col("age")` without its `F`, but each is meant as a Column. */
  #isUntypedCall(node: ts.Expression): boolean {
    if (!ts.isCallExpression(node) || !this.#types.isAny(node)) return false;
    const { expression: callee, arguments: operands } = node;
    if (ts.isPropertyAccessExpression(callee)) {
      return this.#fields.has(callee.expression) || this.#isUntypedCall(callee.expression);
    }
    const takesColumn = operands.some((it) => ts.isStringLiteralLike(it) || this.isColumn(it));
    return this.isBareFunction(callee) && (takesColumn || callee.getText() === "lit");
  }

  #nearestMember(node: ts.Node): string {
    if (!ts.isPropertyAccessExpression(node)) return "";
    // A short name, or one with a capital, is near to some method by chance.
    if (!/^[a-z].{4}/.test(node.name.text)) return "";
    const members = this.#types.alternatives(node.expression)[0].getProperties();
    const isNear = ({ name }: ts.Symbol): boolean => name[0] === node.name.text[0];
    const candidates = members.filter(isNear).map(({ name }) => name);
    return didYouMean(node.name.text, candidates);
  }

  #addTest(node: ts.Node): void {
    const isDecision = ts.isStatement(node) || methodOf(node) === "assert";
    if (isDecision) this.#decisions.push(node);
    else this.#misused.add(node);
    // In `flag && a && b`, the first `&&` is part of the same condition.
    const inner = isBinary(node, "&&", "||") ? skipParentheses(node.left) : undefined;
    if (inner && isBinary(inner, "&&", "||") && this.#types.has(inner.left, ts.TypeFlags.BooleanLike)) {
      this.#misused.add(inner);
    }
  }

  #testsColumn(test: ts.Node): boolean {
    if (isBinary(test, "&&", "||") && this.#misused.has(skipParentheses(test.left))) return true;
    const value = truthTestedValue(test);
    if (!value || !this.isColumn(value)) return false;
    if (!this.#types.is(value, "Column") || this.#misused.has(value)) return true;
    switch (presenceOf(this.#types, value)) {
      case "certain":
        return true;
      case "optional":
        return !conditionOf(test) && isAlreadyTested(this.#types, value) && !testsPresence(test, value);
      case "looked up":
        return !testsPresence(test, value) && this.#buildsColumn(test);
    }
  }

  /** Whether a test of `columns[i]` is part of the making of another Column, and so no test of the index. */
  #buildsColumn(test: ts.Node): boolean {
    if (ts.isConditionalExpression(test)) return this.isColumn(test.whenTrue) || this.isColumn(test.whenFalse);
    if (decisionOf(test)) return false;
    if (isBinary(test, "&&", "&&=")) return this.isColumn(test.right);
    if (!isBinary(test, "||", "||=")) return ts.isPrefixUnaryExpression(test);
    if (!this.isColumn(test.right)) return false;
    const left = skipParentheses(test.left);
    const isNamed = !ts.isElementAccessExpression(left) || ts.isNumericLiteral(left.argumentExpression);
    return isNamed || looksLikeCondition(test.right) || presenceOf(this.#types, test.right) === "looked up";
  }

  #operatesOnColumn(node: ts.Node): boolean {
    if (isUnary(node)) return operatorOf(node) !== "!" && this.isColumn(node.operand);
    if (ts.isCallExpression(node)) return this.#isNumberCall(node);
    if (!ts.isBinaryExpression(node)) return false;
    const operator = plainOperatorOf(node);
    if (operatorOf(node) === "=") return ts.isCallExpression(node.left) && this.isColumn(node.left);
    if (operator === "??") return this.#isCertainlyColumn(node.left);
    if (operator === "&&" || operator === "||" || !hasColumnForm(operator)) return false;
    if (!this.isColumn(node.left) && !this.isColumn(node.right)) return false;
    if (operator === "in" && !this.isColumn(node.left)) return !this.#namesMember(node.left, node.right);
    return !EQUALITIES.includes(operator) || this.#comparesValues(node);
  }

  #isNumberCall(call: ts.CallExpression): boolean {
    if (!isNumberFunction(call) || call.expression.getText() === "Boolean") return false;
    return call.arguments.some((it) => this.isColumn(it));
  }

  #isCertainlyColumn(node: ts.Expression): boolean {
    if (!this.isColumn(node)) return false;
    return !this.#types.is(node, "Column") || presenceOf(this.#types, node) === "certain";
  }

  #callsUserFunction(call: ts.CallExpression): boolean {
    return !this.#types.isAny(call) && !this.#types.callsLibrary(call);
  }

  /** `"gt" in value` asks what kind of object it is. */
  #namesMember(key: ts.Expression, column: ts.Expression): boolean {
    const [type] = this.#types.alternatives(column);
    return ts.isStringLiteralLike(key) && type?.getProperty(key.text) !== undefined;
  }

  /** Whether an `===` is meant for the rows' values, and not to ask which object a variable holds, or if it holds any. */
  #comparesValues(node: ts.BinaryExpression): boolean {
    const sides = [node.left, node.right].map(skipParentheses);
    const isMadeHere = (side: ts.Expression): boolean =>
      ts.isCallExpression(side) ? this.isColumn(side) && !this.#callsUserFunction(side) : this.#misused.has(side);
    if (sides.some((side) => isMadeHere(side) || this.#fields.has(side))) return true;
    if (sides.some(isNullish)) {
      return this.#types.isLibraryArgument(node) && sides.some((side) => this.#isCertainlyColumn(side));
    }
    if (isInSearch(node)) return false;
    if (sides.some((side) => this.#isCertainlyColumn(side))) return true;
    // A `Column | string` may have been narrowed by its first value.
    return sides.every((side) => this.isColumn(side)) || !decisionOf(node);
  }
}

/** `columns.filter((c) => c !== first)` looks for an object. */
function isInSearch(node: ts.Node): boolean {
  const callback = withParentheses(node).parent;
  return ts.isArrowFunction(callback) && /^(filter|find\w*|some|every)$/.test(methodOf(callback.parent) ?? "");
}

/** Why an operator cannot work on a Column. */
export function describeMisuse(node: ts.Node): string {
  if (ts.isConditionalExpression(node)) return `${NO_TRUTH}: \`? :\` would always take its first branch.`;
  if (ts.isCallExpression(node)) return `\`${node.expression.getText()}\` works on one value, not on a Column.`;
  const operator = operatorOf(node) ?? "";
  if (operator === "=") return "`=` assigns, and does not compare.";
  if (operator === "!") return `${NO_TRUTH}: \`!\` would give plain \`false\`.`;
  if (/^(&&|\|\|)/.test(operator)) return `${NO_TRUTH}: \`${operator}\` would drop one of its sides.`;
  if (EQUALITIES.includes(operator)) {
    return `\`${operator}\` compares JavaScript's objects, not the values of a Column.`;
  }
  return `JavaScript's \`${operator}\` does not work on a Column.`;
}

/** Why a statement cannot decide on the Column that `condition` writes. */
export function describeDecision(condition: string): string {
  return (
    `${NO_TRUTH}: this test would always pass.\n` +
    `For a value in each row, write \`F.when(${condition}, a).otherwise(b)\`. To keep some rows, write ` +
    `\`df.filter(${condition})\`, and to ask if there are any, \`!(await df.filter(${condition}).isEmpty())\`.`
  );
}

function decisionProblem(node: ts.Node, rewriter: ColumnRewriter): Problem {
  const condition = conditionOf(node) ?? truthTestedValue(node) ?? node;
  return problemAt(condition, describeDecision(rewriter.rewrite(condition).replace(/\s*\n\s*/g, "")));
}
