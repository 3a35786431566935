import {
  asReceiver,
  isAccess,
  isAssignment,
  isBinary,
  isIncrement,
  isNullish,
  isUnary,
  ORDERINGS,
  operatorOf,
  skipParentheses,
} from "../ast/expressions.js";
import { applyEdits, type Edit, replace } from "../problems/problem.js";
import ts from "../typescript.cjs";
import { looksLikeCondition } from "./presence.js";

interface Method {
  readonly name: string;
  /** The method that gives the same with the operands swapped. */
  readonly mirror?: string;
}

const symmetric = (name: string): Method => ({ name, mirror: name });

const METHODS: Record<string, Method> = {
  "&&": symmetric("and"),
  "&": symmetric("and"),
  "||": symmetric("or"),
  "|": symmetric("or"),
  "^": symmetric("bitwiseXOR"),
  "==": symmetric("equalTo"),
  "===": symmetric("equalTo"),
  "!=": symmetric("notEqual"),
  "!==": symmetric("notEqual"),
  "<": { name: "lt", mirror: "gt" },
  "<=": { name: "leq", mirror: "geq" },
  ">": { name: "gt", mirror: "lt" },
  ">=": { name: "geq", mirror: "leq" },
  "+": symmetric("plus"),
  "-": { name: "minus" },
  "*": symmetric("multiply"),
  "/": { name: "divide" },
  "%": { name: "mod" },
  in: { name: "isin" },
};

const BITWISE_METHODS: Record<string, Method> = { "&": symmetric("bitwiseAND"), "|": symmetric("bitwiseOR") };
const SHIFTS: Record<string, string> = { "<<": "shiftleft", ">>": "shiftright", ">>>": "shiftrightunsigned" };
const UNARY_FUNCTIONS: Record<string, string> = { "!": "not", "~": "not", "-": "negate" };
const MATH_FUNCTIONS: Record<string, string> = { max: "greatest", min: "least" };
const PYTHON_CONSTANTS = new Map([
  ["True", "true"],
  ["False", "false"],
  ["None", "null"],
]);
const CASTS: Record<string, string> = { Number: "double", parseFloat: "double", parseInt: "int", Boolean: "boolean" };

/** Whether Columns have something in place of this operator. */
export function hasColumnForm(operator: string): boolean {
  return operator in METHODS || operator in SHIFTS || operator === "**";
}

/** The method of Column that stands for an operator. */
export function methodFor(operator: string): string {
  return METHODS[operator].name;
}

/** The operator of a binary expression, with `+` for `+=`. */
export function plainOperatorOf(node: ts.BinaryExpression): string {
  const operator = operatorOf(node) ?? "";
  return isAssignment(node) ? operator.slice(0, -1) : operator;
}

/** Whether a call is to one of JavaScript's functions on numbers, which `F` or a cast replaces. */
export function isNumberFunction({ expression }: ts.CallExpression): boolean {
  if (ts.isIdentifier(expression)) return Object.hasOwn(CASTS, expression.text) || expression.text === "isNaN";
  return ts.isPropertyAccessExpression(expression) && /^Math\.\w+$/.test(expression.getText());
}

/** What the rewriter must know of the code's meaning. */
export interface ColumnFacts {
  /** Whether a node is an operator that is wrongly used on a Column. */
  isMisused(node: ts.Node): boolean;
  /** Whether an expression is a Column, or is meant as one. */
  isColumn(node: ts.Expression): boolean;
  isText(node: ts.Expression): boolean;
  isNumber(node: ts.Expression): boolean;
  /** Whether a name is that of a function of `F`, written without the `F`. */
  isBareFunction(node: ts.Node): boolean;
  /** For `df.age`, the code of the name. */
  fieldOf(node: ts.Node): string | undefined;
}

/** Writes JavaScript's operators on Columns as the calls that they were meant to be. */
export class ColumnRewriter {
  readonly #facts: ColumnFacts;

  constructor(facts: ColumnFacts) {
    this.#facts = facts;
  }

  rewrite(node: ts.Node): string {
    const field = this.#facts.fieldOf(node);
    if (field && isAccess(node)) return `${this.rewrite(node.expression)}.col(${field})`;
    if (ts.isParenthesizedExpression(node) && this.#isCallOnceRewritten(node)) return this.rewrite(node.expression);
    if (this.#facts.isBareFunction(node)) return `F.${node.getText()}`;
    if (ts.isIdentifier(node)) return PYTHON_CONSTANTS.get(node.text) ?? node.text;
    if (!this.#facts.isMisused(node)) return this.#withPartsRewritten(node);
    if (ts.isBinaryExpression(node)) return this.#binary(node);
    if (isUnary(node)) return this.#unary(node);
    if (ts.isConditionalExpression(node)) return `F${this.#branches(node)}`;
    return ts.isCallExpression(node) ? this.#call(node) : this.#withPartsRewritten(node);
  }

  #isCallOnceRewritten(node: ts.Expression): boolean {
    const inner = skipParentheses(node);
    return this.#facts.isMisused(inner) && !isAssignment(inner) && !isIncrement(inner);
  }

  #withPartsRewritten(node: ts.Node): string {
    const edits: Edit[] = [];
    ts.forEachChild(node, (child) => {
      edits.push(replace(child, this.rewrite(child)));
    });
    return applyEdits(node.getSourceFile().text, edits, node.getStart(), node.end);
  }

  #argument(node: ts.Expression): string {
    return this.rewrite(isBinary(skipParentheses(node), ",") ? node : skipParentheses(node));
  }

  /** An operand as a Column, on which a method can be called. */
  #column(node: ts.Expression): string {
    if (!this.#facts.isColumn(node)) return `F.lit(${this.#argument(node)})`;
    return this.#isCallOnceRewritten(node) ? this.rewrite(node) : asReceiver(node, this.rewrite(node));
  }

  #binary(node: ts.BinaryExpression): string {
    const left = skipParentheses(node.left);
    const operator = plainOperatorOf(node);
    if (isBinary(node, "=")) return this.#operation(node.left, "==", node.right);
    const choices = this.#choices(node);
    if (choices) {
      const [column, ...values] = choices;
      const list = values.map((value) => this.#argument(value)).join(", ");
      return `${this.#column(column)}.isin(${list})`;
    }
    if (ORDERINGS.includes(operator) && isBinary(node.left, ...ORDERINGS)) {
      // Python's `1 < x < 9` compares x twice.
      return `${this.#column(left)}.and(${this.#operation(node.left.right, operator, node.right)})`;
    }
    const value = this.#operation(node.left, operator, node.right);
    return isAssignment(node) ? `${node.left.getText()} = ${value}` : value;
  }

  /** For `c == "a" || "b"`, the Column and the values that it may have. */
  #choices(node: ts.Expression): ts.Expression[] | undefined {
    if (!isBinary(node, "||", "|") || !ts.isLiteralExpression(node.right)) return undefined;
    const left = skipParentheses(node.left);
    const earlier = isBinary(left, "==", "===") ? [left.left, left.right] : this.#choices(left);
    return earlier && [...earlier, node.right];
  }

  #operation(left: ts.Expression, operator: string, right: ts.Expression): string {
    const facts = this.#facts;
    const operands = [left, right];
    const columns = (): string => operands.map((operand) => this.#column(operand)).join(", ");
    if (operator === "??") return `F.coalesce(${columns()})`;
    if (operator === "+" && operands.some((it) => this.#isText(it))) return `F.concat(${this.#parts(left, right)})`;
    if (operator === "**") return `F.pow(${this.#argument(left)}, ${this.#argument(right)})`;
    if (operator in SHIFTS) return `F.${SHIFTS[operator]}(${this.#column(left)}, ${this.#argument(right)})`;
    if (operator === "in" && facts.isColumn(right)) return `${this.#column(right)}.contains(${this.#argument(left)})`;

    const isMirrored = !facts.isColumn(left);
    const column = isMirrored ? right : left;
    const other = isMirrored ? left : right;
    const method = (facts.isNumber(other) && BITWISE_METHODS[operator]) || METHODS[operator];
    const isMissing = isNullish(other) || other.getText() === "None";
    if (isMissing && method.name === "equalTo") return `${this.#column(column)}.isNull()`;
    if (isMissing && method.name === "notEqual") return `${this.#column(column)}.isNotNull()`;
    const joinsSql = method.name === "and" || (method.name === "or" && looksLikeCondition(column));
    if (joinsSql && facts.isText(other)) {
      return `${this.#column(column)}.${method.name}(F.expr(${this.#argument(other)}))`;
    }
    if (method.name === "or" && !facts.isColumn(other) && (facts.isText(other) || facts.isNumber(other))) {
      return `F.coalesce(${columns()})`;
    }
    if (isMirrored && method.mirror) return `${this.#column(right)}.${method.mirror}(${this.#argument(left)})`;
    return `${this.#column(left)}.${method.name}(${this.#argument(right)})`;
  }

  #isText(expression: ts.Expression): boolean {
    const node = skipParentheses(expression);
    if (!this.#facts.isMisused(node)) return this.#facts.isText(node);
    return isBinary(node, "+") && (this.#isText(node.left) || this.#isText(node.right));
  }

  /** The operands of a chain of `+` that joins text. */
  #parts(left: ts.Expression, right: ts.Expression): string {
    const isChain = isBinary(left, "+") && this.#facts.isMisused(left) && this.#isText(left);
    const start = isChain ? this.#parts(left.left, left.right) : this.#column(left);
    return `${start}, ${this.#column(right)}`;
  }

  #unary(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): string {
    const operator = operatorOf(node) ?? "";
    const column = this.#column(node.operand);
    if (isIncrement(node)) return `${column} = ${column}.${METHODS[operator[0]].name}(1)`;
    if (operator === "+") return `${column}.cast("double")`;
    return `F.${UNARY_FUNCTIONS[operator]}(${this.#argument(node.operand)})`;
  }

  #branches({ condition, whenTrue, whenFalse }: ts.ConditionalExpression): string {
    const rest = skipParentheses(whenFalse);
    const hasMoreBranches = ts.isConditionalExpression(rest) && this.#facts.isMisused(rest);
    const tail = hasMoreBranches ? this.#branches(rest) : `.otherwise(${this.#argument(rest)})`;
    return `.when(${this.#argument(condition)}, ${this.#argument(whenTrue)})${tail}`;
  }

  #call({ expression, arguments: operands }: ts.CallExpression): string {
    if (ts.isIdentifier(expression)) {
      const column = this.#column(operands[0]);
      return expression.text === "isNaN" ? `${column}.isNaN()` : `${column}.cast("${CASTS[expression.text]}")`;
    }
    const name = expression.getText().replace("Math.", "");
    if (name === "trunc") return `${this.#column(operands[0])}.cast("long")`;
    if (!Object.hasOwn(MATH_FUNCTIONS, name)) return `F.${name}(${operands.map((it) => this.rewrite(it)).join(", ")})`;
    const columns = operands.map((it) => (ts.isSpreadElement(it) ? this.rewrite(it) : this.#column(it)));
    return `F.${MATH_FUNCTIONS[name]}(${columns.join(", ")})`;
  }
}
