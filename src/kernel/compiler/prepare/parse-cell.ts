import { parse, syntaxErrors } from "../ast/syntax.js";
import { EditedText } from "../edited-text.js";
import { UNTERMINATED_COMMENT, UNTERMINATED_TEMPLATE } from "../problems/diagnostic-codes.js";
import ts from "../typescript.cjs";

export interface ParsedCell {
  code: EditedText;
  file: ts.SourceFile;
  errors: readonly ts.DiagnosticWithLocation[];
}

/** Parses a cell, reading a final `{ … }` as an object where JavaScript would see a block. */
export function parseCell(source: string): ParsedCell {
  const plain = parseEdited(new EditedText(source));
  const { statements } = plain.file;
  const last = statements.findLast((statement) => !ts.isEmptyStatement(statement));
  // An object that was read as a block may have fallen apart into several statements.
  const suspects = plain.errors.length ? statements.filter(ts.isBlock) : [last].filter(couldBeObject);
  for (const block of suspects) {
    const asObject = asFinalObject(source, block.getStart());
    if (asObject) return asObject;
  }
  return plain;
}

function parseEdited(code: EditedText): ParsedCell {
  const file = parse(code.text);
  return { code, file, errors: syntaxErrors(file) };
}

/** `{ a: 1 }` and `{ a, b }` could be; `{ if (a) {} }` and `{ a = 1 }` parse as objects too, but are not meant so. */
function couldBeObject(node: ts.Statement | undefined): node is ts.Block {
  const isNames = (expression: ts.Expression): boolean =>
    ts.isBinaryExpression(expression)
      ? expression.operatorToken.kind === ts.SyntaxKind.CommaToken && isNames(expression.left)
      : ts.isIdentifier(expression);
  const isMember = (statement: ts.Statement): boolean =>
    ts.isLabeledStatement(statement) || (ts.isExpressionStatement(statement) && isNames(statement.expression));
  return node !== undefined && ts.isBlock(node) && node.statements.every(isMember);
}

function asFinalObject(source: string, start: number): ParsedCell | undefined {
  const [first, ...rest] = parse(`(${source.slice(start)}`).statements;
  if (!ts.isExpressionStatement(first) || !ts.isParenthesizedExpression(first.expression)) return undefined;
  if (!rest.every(ts.isEmptyStatement)) return undefined;
  const end = start + first.expression.expression.end - 1;
  const asObject = parseEdited(
    new EditedText(source, [
      { at: start, text: ";(" },
      { at: end, text: ")" },
    ]),
  );
  return asObject.errors.some((error) => error.start >= start) ? undefined : asObject;
}

/** Whether a console should run this code, or wait for another line. */
export function completeness(source: string): "complete" | "incomplete" | "invalid" {
  const { errors } = parseCell(source);
  if (errors.length === 0) return "complete";
  const wantsMore = ({ code, start }: ts.DiagnosticWithLocation): boolean =>
    code === UNTERMINATED_COMMENT || code === UNTERMINATED_TEMPLATE || start >= source.trimEnd().length;
  const asObject = source.trimStart().startsWith("{") ? syntaxErrors(parse(`(${source}`)) : [];
  const isOpenObject = asObject.length > 0 && asObject.every(({ start }) => start > source.trimEnd().length);
  return errors.every(wantsMore) || isOpenObject ? "incomplete" : "invalid";
}
