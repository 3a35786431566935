import { withoutTokens } from "../../../../kernel-lib/engines/connect/address.js";
import { VALUE_USES, type ValueUse } from "../../compiled-cell.js";
import { type Access, isAccess, isBinary } from "../ast/expressions.js";
import type { EditedText } from "../edited-text.js";
import { plainOperatorOf } from "../rules/column-rewriter.js";
import { isNegative } from "../rules/indexing.js";
import { looksLikeCondition } from "../rules/presence.js";
import { truthTestedValue } from "../rules/truth-tests.js";
import ts from "../typescript.cjs";
import { comparedIn } from "./find-guards.js";
import type { Guard, GuardKind } from "./guard.js";
import { callKernel } from "./kernel-call.js";
import { guardOperands, hasType } from "./operand-guard.js";
import { guardPattern } from "./pattern-guards.js";
import { testWarning } from "./test-warning.js";

const { factory } = ts;

/** Where guarded code came from: a cell, or the file of this name. */
export type GuardedSource = EditedText | string;

/** A transformer that puts guards into code. Each is inline, and calls the kernel only for a value that is suspect. */
export function insertGuards(guards: readonly Guard[], source: GuardedSource): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => (guards.length > 0 ? new GuardWriter(guards, source, context).visitFile(file) : file);
}

const toLiteral = (text: string): ts.Expression => factory.createStringLiteral(text);
const toFlag = (flag: boolean): ts.Expression => (flag ? factory.createTrue() : factory.createFalse());

const MAX_QUOTE_LENGTH = 60;

/** A node's text on one line, for a warning to quote. A long one keeps its end, where its operator or its method is. */
function quote(node: ts.Node): ts.Expression {
  const text = withoutTokens(node.getText().replace(/\s*\n\s*/g, " "));
  return toLiteral(text.length > MAX_QUOTE_LENGTH ? `…${text.slice(-MAX_QUOTE_LENGTH)}` : text);
}

class GuardWriter {
  /** The guards that start at each position. */
  readonly #guards = new Map<number, Guard[]>();
  readonly #source: GuardedSource;
  readonly #context: ts.TransformationContext;
  /** The test that each guarded value is a part of. */
  readonly #tests = new Map<ts.Node, ts.Node>();

  constructor(guards: readonly Guard[], source: GuardedSource, context: ts.TransformationContext) {
    for (const guard of guards) {
      const others = this.#guards.get(guard.start) ?? [];
      this.#guards.set(guard.start, [...others, guard]);
    }
    this.#source = source;
    this.#context = context;
  }

  visitFile(file: ts.SourceFile): ts.SourceFile {
    return ts.visitEachChild(file, this.#visit, this.#context);
  }

  readonly #visit = (original: ts.Node): ts.Node => {
    if (this.#has("test", original)) {
      const value = truthTestedValue(original) ?? (ts.isBinaryExpression(original) ? comparedIn(original) : undefined);
      if (value) this.#tests.set(value, original);
    }
    const node = ts.visitEachChild(original, this.#visit, this.#context);
    if (ts.isObjectBindingPattern(node) || ts.isObjectLiteralExpression(node)) {
      const members = ts.isObjectBindingPattern(original)
        ? original.elements
        : (original as ts.ObjectLiteralExpression).properties;
      const places = members.map((member) => (this.#has("pattern", member) ? this.#placeOf(member) : undefined));
      return places.some(Boolean) ? guardPattern(node, places) : node;
    }
    if (!ts.isExpression(node) || !ts.isExpression(original)) return node;

    let guarded = node;
    if (isAccess(node) && this.#has("read", original)) guarded = this.#read(node, original as Access, "missing");
    if (isAccess(node) && this.#has("member", original)) {
      guarded = this.#read(node, original as Access, "missingMember");
    }
    if (ts.isBinaryExpression(node)) guarded = this.#operands(node, original);
    for (const use of VALUE_USES) if (this.#has(use, original)) guarded = this.#used(guarded, original, use);
    const pickling = this.#find("made", original) ?? this.#find("firstRun", original);
    if (pickling) guarded = this.#watchVariables(guarded, original, pickling);
    if (this.#has("unfinished", original)) guarded = this.#unfinished(guarded, original);
    const test = this.#tests.get(original);
    if (test) guarded = this.#tested(guarded, original, test);
    return guarded === node ? node : ts.setSourceMapRange(factory.createParenthesizedExpression(guarded), original);
  };

  #has(kind: GuardKind, node: ts.Node): boolean {
    return this.#find(kind, node) !== undefined;
  }

  #find(kind: GuardKind, node: ts.Node): Guard | undefined {
    const source = this.#source;
    const original = (position: number): number =>
      typeof source === "string" ? position : source.toOriginal(position);
    const candidates = this.#guards.get(original(node.getStart())) ?? [];
    return candidates.find((guard) => guard.kind === kind && guard.end === original(node.end));
  }

  #temporary(): ts.Identifier {
    return factory.createTempVariable(this.#context.hoistVariableDeclaration);
  }

  #placeOf(node: ts.Node): string {
    const { line } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
    return typeof this.#source === "string" ? `${this.#source}, line ${line + 1}` : `Line ${line + 1}`;
  }

  /** `(value = (object = row).name) !== undefined ? value : missing(object, "name")` */
  #read(node: Access, original: Access, method: "missing" | "missingMember"): ts.Expression {
    const object = this.#temporary();
    const value = this.#temporary();
    const receiver = factory.createAssignment(object, node.expression);
    const { questionDotToken } = node;
    let key: ts.Expression;
    let read: ts.Expression;
    if (ts.isPropertyAccessExpression(node)) {
      key = toLiteral(node.name.text);
      read = factory.createPropertyAccessChain(receiver, questionDotToken, node.name);
    } else {
      key = this.#temporary();
      read = factory.createElementAccessChain(
        receiver,
        questionDotToken,
        factory.createAssignment(key, node.argumentExpression),
      );
    }
    const isNegativeIndex = ts.isElementAccessExpression(original) && isNegative(original.argumentExpression);
    const report = callKernel(method, object, key, toLiteral(this.#placeOf(original)), toFlag(isNegativeIndex));
    const isDefined = factory.createStrictInequality(factory.createAssignment(value, read), factory.createVoidZero());
    return factory.createConditionalExpression(isDefined, undefined, value, undefined, report);
  }

  /** `(value = expression, isSuspect && report, value)` */
  #watch(expression: ts.Expression, type: string, report: (value: ts.Expression) => ts.Expression): ts.Expression {
    const value = this.#temporary();
    const check = factory.createLogicalAnd(hasType(value, type), report(value));
    return factory.createComma(factory.createComma(factory.createAssignment(value, expression), check), value);
  }

  #tested(expression: ts.Expression, original: ts.Expression, test: ts.Node): ts.Expression {
    const message = withoutTokens(`${this.#placeOf(original)}: ${testWarning(test, original)}`);
    // Any other test could be asking if an optional Column was given. A condition is seldom the one that is asked about.
    const isSure = looksLikeCondition(original) || isBinary(test, "&&", "&&=", "==", "===", "!=", "!==");
    return this.#watch(expression, "object", (value) =>
      callKernel("tested", value, toLiteral(message), toFlag(isSure)),
    );
  }

  #operands(node: ts.BinaryExpression, original: ts.Expression): ts.Expression {
    const isJoined = this.#has("joined", original);
    if (!isJoined && !this.#has("operands", original)) return node;
    const where = [quote(original), toLiteral(this.#placeOf(original))];
    const report = (left: ts.Expression, right: ts.Expression): ts.Expression =>
      isJoined
        ? callKernel("joined", left, right, ...where)
        : callKernel("operands", left, toLiteral(plainOperatorOf(node)), right, ...where);
    return guardOperands(node, () => this.#temporary(), report);
  }

  /** `(value = expression, isNumber || used(value), value)` */
  #used(expression: ts.Expression, original: ts.Expression, use: ValueUse): ts.Expression {
    const isConsumer = (node: ts.Node): boolean => ts.isCallOrNewExpression(node) || ts.isPrefixUnaryExpression(node);
    const consumer = ts.findAncestor(original.parent, isConsumer) ?? original;
    const value = this.#temporary();
    const report = callKernel("used", value, toLiteral(use), quote(consumer), toLiteral(this.#placeOf(original)));
    const check = factory.createLogicalOr(hasType(value, "number"), report);
    return [factory.createAssignment(value, expression), check, value].reduce(factory.createComma);
  }

  /** `(callback = (0, expression), watched(callback, { rate: () => rate }) ?? callback)` */
  #watchVariables(expression: ts.Expression, original: ts.Expression, { kind, variables = [] }: Guard): ts.Expression {
    const readers = variables.map((name) => {
      const read = factory.createArrowFunction(
        undefined,
        undefined,
        [],
        undefined,
        undefined,
        factory.createIdentifier(name),
      );
      return factory.createPropertyAssignment(name, read);
    });
    const callback = this.#temporary();
    // Without the comma, a function would take the variable's name, and a UDF's column is named after its function.
    const nameless = factory.createComma(factory.createNumericLiteral(0), expression);
    const place = toLiteral(this.#placeOf(original));
    const watched = callKernel(
      "watched",
      callback,
      factory.createObjectLiteralExpression(readers),
      toFlag(kind === "made"),
      place,
    );
    const result = factory.createBinaryExpression(watched, ts.SyntaxKind.QuestionQuestionToken, callback);
    return factory.createComma(factory.createAssignment(callback, nameless), result);
  }

  #unfinished(expression: ts.Expression, original: ts.Expression): ts.Expression {
    const code = toLiteral(withoutTokens(original.getText().replace(/\s*\n\s*/g, "")));
    const type = ts.isPropertyAccessExpression(original) ? "function" : "object";
    return this.#watch(expression, type, (value) =>
      callKernel("unfinished", value, code, toLiteral(this.#placeOf(original))),
    );
  }
}
