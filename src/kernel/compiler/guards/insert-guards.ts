import { withoutTokens } from "../../../../kernel-lib/engine/connect/address.js";
import type { EditedText } from "../edited-text.js";
import { type Access, isAccess, isBinary } from "../expressions.js";
import { isNegative } from "../rules/indexing.js";
import { looksLikeCondition } from "../rules/presence.js";
import { testedBy } from "../rules/truth-tests.js";
import ts from "../typescript.cjs";
import { comparedIn } from "./find-guards.js";
import type { Guard, GuardKind } from "./guard.js";
import { callKernel } from "./kernel-call.js";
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
const hasType = (value: ts.Expression, type: string): ts.Expression =>
  factory.createStrictEquality(factory.createTypeOfExpression(value), toLiteral(type));

class GuardWriter {
  /** The guards that start at each position. */
  readonly #guards = new Map<number, Guard[]>();
  readonly #source: GuardedSource;
  readonly #context: ts.TransformationContext;
  /** The test that each guarded value is a part of. */
  readonly #tests = new Map<ts.Node, ts.Node>();

  constructor(guards: readonly Guard[], source: GuardedSource, context: ts.TransformationContext) {
    for (const guard of guards) this.#guards.set(guard[1], [...(this.#guards.get(guard[1]) ?? []), guard]);
    this.#source = source;
    this.#context = context;
  }

  visitFile(file: ts.SourceFile): ts.SourceFile {
    return ts.visitEachChild(file, this.#visit, this.#context);
  }

  readonly #visit = (original: ts.Node): ts.Node => {
    if (this.#has("test", original)) {
      const value = testedBy(original) ?? (ts.isBinaryExpression(original) ? comparedIn(original) : undefined);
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
    if (isAccess(node) && this.#has("member", original))
      guarded = this.#read(node, original as Access, "missingMember");
    if (this.#has("unfinished", original)) guarded = this.#unfinished(guarded, original);
    const test = this.#tests.get(original);
    if (test) guarded = this.#tested(guarded, original, test);
    return guarded === node ? node : ts.setSourceMapRange(factory.createParenthesizedExpression(guarded), original);
  };

  #has(kind: GuardKind, node: ts.Node): boolean {
    const source = this.#source;
    const original = (position: number): number =>
      typeof source === "string" ? position : source.toOriginal(position);
    const candidates = this.#guards.get(original(node.getStart())) ?? [];
    return candidates.some(([wanted, , end]) => wanted === kind && end === original(node.end));
  }

  #variable(): ts.Identifier {
    return factory.createTempVariable(this.#context.hoistVariableDeclaration);
  }

  #placeOf(node: ts.Node): string {
    const { line } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
    return typeof this.#source === "string" ? `${this.#source}, line ${line + 1}` : `Line ${line + 1}`;
  }

  /** `(value = (object = row).name) !== undefined ? value : missing(object, "name")` */
  #read(node: Access, original: Access, method: "missing" | "missingMember"): ts.Expression {
    const object = this.#variable();
    const value = this.#variable();
    const receiver = factory.createAssignment(object, node.expression);
    const { questionDotToken } = node;
    let key: ts.Expression;
    let read: ts.Expression;
    if (ts.isPropertyAccessExpression(node)) {
      key = toLiteral(node.name.text);
      read = factory.createPropertyAccessChain(receiver, questionDotToken, node.name);
    } else {
      key = this.#variable();
      read = factory.createElementAccessChain(
        receiver,
        questionDotToken,
        factory.createAssignment(key, node.argumentExpression),
      );
    }
    const countsBack = ts.isElementAccessExpression(original) && isNegative(original.argumentExpression);
    const report = callKernel(method, object, key, toLiteral(this.#placeOf(original)), toFlag(countsBack));
    const isThere = factory.createStrictInequality(factory.createAssignment(value, read), factory.createVoidZero());
    return factory.createConditionalExpression(isThere, undefined, value, undefined, report);
  }

  /** `(value = expression, isSuspect && report, value)` */
  #watch(expression: ts.Expression, type: string, report: (value: ts.Expression) => ts.Expression): ts.Expression {
    const value = this.#variable();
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

  #unfinished(expression: ts.Expression, original: ts.Expression): ts.Expression {
    const code = toLiteral(withoutTokens(original.getText().replace(/\s*\n\s*/g, "")));
    const type = ts.isPropertyAccessExpression(original) ? "function" : "object";
    return this.#watch(expression, type, (value) =>
      callKernel("unfinished", value, code, toLiteral(this.#placeOf(original))),
    );
  }
}
