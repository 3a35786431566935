import {
  asReceiver,
  isAccess,
  isBinary,
  methodOf,
  nodeAt,
  skipParentheses,
  withParentheses,
} from "../ast/expressions.js";
import type { Types } from "../ast/types.js";
import * as codes from "../problems/diagnostic-codes.js";
import { insert, type Problem, problemAt, problemOf } from "../problems/problem.js";
import { SPLIT_NEEDS_SEPARATOR } from "../rules/python-hints.js";
import { FORGOT_AWAIT, notAwaited, notCalled } from "../rules/unfinished-values.js";
import ts from "../typescript.cjs";
import { wrongImport } from "./imports.js";
import { mappedWithIndex, rowAsValue, typeAsText, valueAsCondition, WHOLE_ROW } from "./library-arguments.js";
import type { LibraryExports } from "./library-exports.js";
import { stageWithMixins } from "./python/custom-stages.js";
import { hashComment } from "./python/strings.js";
import { unknownMember } from "./unknown-members.js";
import { unknownName } from "./unknown-names.js";

/** What is known of a diagnostic. `problem` has TypeScript's own words. */
interface Subject {
  readonly types: Types;
  readonly library: LibraryExports;
  readonly node: ts.Node;
  readonly problem: Problem;
}

type Adviser = (subject: Subject) => Problem | undefined;

/** Each adviser, with the codes of the diagnostics that it knows. */
const ADVISERS: [codes: number[], adviser: Adviser][] = [
  [
    [codes.MODULE_NOT_FOUND, ...codes.EXPORT_NOT_FOUND],
    ({ library, node, problem }) => wrongImport(library, node, problem),
  ],
  [codes.NAME_NOT_FOUND, adviseName],
  [[...codes.PROPERTY_NOT_FOUND, ...codes.PROPERTY_ELSEWHERE], adviseMember],
  [codes.NEEDS_NEW, adviseNew],
  [codes.NOT_CALLABLE, adviseCall],
  [codes.ASSIGNS_TO_CONSTANT, adviseConstant],
  [
    codes.REDECLARED,
    ({ problem }) => withAdvice(problem, "Within one cell, declare it once with `let`, and then assign to it."),
  ],
  [[...codes.OPERAND_NOT_NUMBER, ...codes.OPERATOR_NOT_APPLICABLE], adviseOperator],
  [[...codes.NOT_ASSIGNABLE, ...codes.MISSING_PROPERTIES], adviseValue],
  [codes.TYPES_DO_NOT_OVERLAP, ({ types, node }) => typeAsText(types, node)],
  [codes.NOT_ITERABLE, adviseLoop],
  [codes.EXTENDS_SEVERAL_CLASSES, ({ node, problem }) => stageWithMixins(node, problem)],
  [codes.WRONG_ARGUMENT_COUNT, adviseArgumentCount],
  [codes.POSSIBLY_NULLISH, ({ problem }) => withAdvice(problem, MAY_BE_MISSING)],
  [
    codes.AWAIT_OUTSIDE_ASYNC,
    ({ problem }) => withAdvice(problem, "Put `async` before this function, and `await` its calls."),
  ],
];

const MAY_BE_MISSING = "Give a default with `??`, or put `!` after it if you know that it is there.";
const MIXED_LOGIC =
  "`&&` and `||` cannot join a Column to a plain boolean. Start from `F.lit(true)` or `F.lit(false)`, and join with " +
  "`a.and(b)` or `a.or(b)`.";
const FILTER_BY_FUNCTION =
  'A DataFrame is filtered by a Column, as in `F.col("age").gt(18)`, or by SQL, as in `"age > 18"`. ' +
  "`df.rdd.filter` takes a function.";
const MISUSED_PROMISE = /^(Type|Argument of type|Property '[^']*' does not exist on type) 'Promise</;

/** A type error, with the way out wherever one is known. */
export function advise(types: Types, library: LibraryExports, diagnostic: ts.Diagnostic): Problem {
  const problem = problemOf(diagnostic);
  const node = nodeAt(diagnostic.file as ts.SourceFile, problem.start, problem.end);
  if (ts.isPrivateIdentifier(node) && !ts.findAncestor(node, ts.isClassLike)) return hashComment(problem.start);
  const adviser = ADVISERS.find(([known]) => known.includes(diagnostic.code))?.[1];
  const advice = adviser?.({ types, library, node, problem });
  if (advice) return advice;
  const isPromise = diagnostic.relatedInformation?.some(({ code }) => code === codes.DID_YOU_FORGET_AWAIT);
  return isPromise || MISUSED_PROMISE.test(problem.message) ? withAdvice(problem, FORGOT_AWAIT) : problem;
}

function withAdvice(problem: Problem, advice: string): Problem {
  return { ...problem, message: `${problem.message}\n${advice}` };
}

function adviseName({ types, library, node }: Subject): Problem | undefined {
  return ts.isIdentifier(node) ? unknownName(types, library, node) : undefined;
}

function adviseMember({ types, library, node: { parent }, problem }: Subject): Problem | undefined {
  return ts.isPropertyAccessExpression(parent) ? unknownMember(types, library, parent, problem) : undefined;
}

function adviseNew({ node }: Subject): Problem | undefined {
  const call = ts.isCallExpression(node) ? node : node.parent;
  if (!ts.isCallExpression(call)) return undefined;
  const problem = problemAt(call.expression, `\`${call.expression.getText()}\` is a class, and needs \`new\`.`);
  return { ...problem, edits: [insert(call.getStart(), "new ")] };
}

function adviseCall({ types, node }: Subject): Problem | undefined {
  const callee = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
  const call = callee.parent;
  if (!ts.isCallExpression(call)) return undefined;
  if (types.is(callee, "DataFrame") && call.arguments.length === 1) {
    return problemAt(callee, "A DataFrame is not a function.", `${callee.getText()}.col`);
  }
  if (call.arguments.length > 0 || !ts.isPropertyAccessExpression(callee)) return undefined;
  const problem = problemAt(node, `\`${node.getText()}\` is a property, not a method.`);
  return { ...problem, edits: [{ start: callee.end, end: call.end, text: "" }] };
}

/** Earlier cells' constants reach the checker as imports. */
function adviseConstant({ node, problem }: Subject): Problem {
  const advice =
    "Declare it with `let` to assign to it. A later cell can also declare it again, with `const` or `let`.";
  return { ...problem, message: `Cannot assign to '${node.getText()}' because it is a constant. ${advice}` };
}

function adviseOperator({ types, node }: Subject): Problem | undefined {
  const operation =
    ts.isBinaryExpression(node) && isBinary(node, "+", "+=", "<", ">", "<=", ">=")
      ? node
      : withParentheses(node).parent;
  if (!ts.isBinaryExpression(operation)) return undefined;
  const { left, right } = operation;
  const isText = types.has(left, ts.TypeFlags.StringLike);
  const operator = operation.operatorToken.getText();
  if ([left, right].some((side) => types.is(side, "DataFrame") || types.is(side, "RDD"))) {
    return problemAt(
      operation,
      `JavaScript's \`${operator}\` does not work on a whole DataFrame or RDD. Compute with its columns, as in ` +
        '`df.withColumn("b", F.col("a").plus(1))`, combine two with `union`, `intersect` or `subtract`, or take ' +
        "a number from it, as with `await df.count()`.",
    );
  }
  if (types.isArray(left) && types.isArray(right) && operator.startsWith("+")) return adviseArraySum(types, operation);
  if (operator === "*" && isText) {
    return problemAt(operation, "`*` does not repeat text.", `${asReceiver(left)}.repeat(${right.getText()})`);
  }
  if (operator === "*" && ts.isArrayLiteralExpression(left) && left.elements.length === 1) {
    return problemAt(
      operation,
      "`*` does not repeat an array.",
      `Array(${right.getText()}).fill(${left.elements[0].getText()})`,
    );
  }
  if (operator === "%" && isText) {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the advice shows a template.
    return problemAt(operation, "`%` does not format text. Use backticks, as in `Total: ${total.toFixed(2)}`.");
  }
  const row = [left, right].find((side) => types.is(side, "Row"));
  return row && problemAt(row, WHOLE_ROW, `${asReceiver(row)}[0]`);
}

function adviseArraySum(types: Types, operation: ts.BinaryExpression): Problem {
  const { left, right } = operation;
  const joined = isBinary(operation, "+")
    ? `[...${left.getText()}, ...${right.getText()}]`
    : `${left.getText()}.push(...${right.getText()})`;
  const mayBeNumber = (type: ts.Type): unknown => type.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.Any);
  const items = types.of(left).getNumberIndexType();
  if (!items || !types.membersOf(items).every(mayBeNumber)) {
    return problemAt(operation, "`+` does not join arrays.", joined);
  }
  // Only the user knows which is meant, and either would run.
  const sumAt = (index: number): string => `${asReceiver(left)}[${index}] + ${asReceiver(right)}[${index}]`;
  return problemAt(
    operation,
    `\`+\` does not work on arrays. To add them item by item, as for a sum and a count, write \`[${sumAt(0)}, ${sumAt(1)}]\`. ` +
      `To join them into a longer one, as Python does, write \`${joined}\`.`,
  );
}

function adviseValue({ types, node, problem }: Subject): Problem | undefined {
  const { parent } = node;
  const notCondition = ts.isExpression(node) ? valueAsCondition(types, node, parent) : undefined;
  if (notCondition) return notCondition;
  if (/Type '(true|false|boolean) \| Column'/i.test(problem.message)) return { ...problem, message: MIXED_LOGIC };
  if (isBinary(parent, "=") && parent.left === node && ts.isIdentifier(node) && !types.isPromise(parent.right)) {
    return withAdvice(problem, "A variable keeps its first type. Use a new one, or declare this one as `: any`.");
  }
  if (!ts.isExpression(node) || !ts.isCallOrNewExpression(parent)) return undefined;
  if (types.isPromise(node)) return notAwaited(node);
  const misfit = rowAsValue(types, node, parent) ?? mappedWithIndex(types, node, parent);
  if (misfit) return misfit;
  if (ts.isArrowFunction(node) && /^(filter|where)$/.test(methodOf(parent) ?? "") && /Column/.test(problem.message)) {
    return problemAt(node, FILTER_BY_FUNCTION);
  }
  if (types.is(node, "Column") && /^(includes|has)$/.test(methodOf(parent) ?? "") && isAccess(parent.expression)) {
    const replacement = `${node.getText()}.isin(${parent.expression.expression.getText()})`;
    return problemAt(parent, "JavaScript cannot look for a Column's values in a list.", replacement);
  }
  const isMissing = types.isNullable(types.of(node)) && /'(undefined|null)' is not assignable/.test(problem.message);
  if (isMissing && types.alternatives(node).length > 0) return withAdvice(problem, MAY_BE_MISSING);
  const wantsColumn = /parameter of type '(Column|ColumnOrName)\b/.test(problem.message);
  const isValue = types.has(node, ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike) || ts.isLiteralTypeLiteral(node);
  if (wantsColumn && isValue && types.callsLibrary(parent)) {
    const orName = types.has(node, ts.TypeFlags.StringLike) ? " A column of that name would be `F.col(…)`." : "";
    return problemAt(
      node,
      `A Column is needed here, and \`F.lit\` makes one of a value.${orName}`,
      `F.lit(${node.getText()})`,
    );
  }
  return notCalled(types, skipParentheses(node));
}

function adviseArgumentCount({ types, node, problem }: Subject): Problem | undefined {
  const call = ts.findAncestor(node, ts.isCallExpression);
  if (!call || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  const { expression: receiver, name } = call.expression;
  if (name.text === "split" && call.arguments.length === 0) return { ...problem, message: SPLIT_NEEDS_SEPARATOR };
  if (name.text !== "pop" || !types.isArray(receiver)) return undefined;
  return problemAt(
    call,
    "`pop` takes only the last item.",
    `${receiver.getText()}.splice(${call.arguments[0].getText()}, 1)[0]`,
  );
}

function adviseLoop({ types, node, problem }: Subject): Problem | undefined {
  const source =
    ts.isArrayBindingPattern(node) && ts.isVariableDeclaration(node.parent) ? node.parent.initializer : node;
  if (!source || !ts.isExpression(source)) return undefined;
  if (types.isPromise(source)) return notAwaited(source);
  if (types.is(source, "DataFrame") || types.is(source, "RDD")) {
    return problemAt(source, "Its rows must be collected first.", `await ${asReceiver(source)}.collect()`);
  }
  if (types.isAlways(source, (type) => (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral)) {
    return withAdvice(problem, "Loop over `Object.keys(…)` or `Object.entries(…)` of an object.");
  }
  return undefined;
}
