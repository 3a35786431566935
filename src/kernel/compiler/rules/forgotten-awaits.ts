import { descendants } from "../ast/syntax.js";
import type { Types } from "../ast/types.js";
import ts from "../typescript.cjs";

const MAX_HINTS = 3;
const MAX_QUOTE_LENGTH = 60;

/** Hints for promises that the checker allows, but that are printed, put into text or left running by the cell itself. */
export function forgottenAwaits(types: Types, file: ts.SourceFile, cellLength: number): string[] {
  const isPromise = (node: ts.Node): boolean => types.of(node).getSymbol()?.name === "Promise";
  // A cell's last expression is awaited. What linking added lies beyond `cellLength`.
  const last = file.statements.findLast(
    (it) =>
      it.getStart() < cellLength &&
      !ts.isEmptyStatement(it) &&
      !ts.isImportDeclaration(it) &&
      !ts.isExportDeclaration(it),
  );

  const printed = descendants(file, ts.isCallExpression).filter((call) =>
    /^console\.(log|info|table)$/.test(call.expression.getText()),
  );
  const joined = descendants(file, ts.isBinaryExpression).filter(
    ({ operatorToken }) => operatorToken.kind === ts.SyntaxKind.PlusToken,
  );
  const asText = [
    ...printed.flatMap((call) => [...call.arguments]),
    ...joined.flatMap(({ left, right }) => [left, right]),
    ...descendants(file, ts.isTemplateSpan).map((span) => span.expression),
  ];
  const dropped = descendants(file, ts.isExpressionStatement)
    .filter((statement) => statement !== last && !ts.findAncestor(statement, ts.isFunctionLike))
    .map((statement) => statement.expression)
    .filter((it) => ts.isCallExpression(it) && !/\.(then|catch|finally)$/.test(it.expression.getText()));

  const hint = (node: ts.Node, problem: string): string => {
    const text = node
      .getText()
      .replace(/\s*\n\s*/g, "")
      .replaceAll("$earlier$", "");
    const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    const quote = text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text;
    return `Line ${line}: ${quote} is a promise, ${problem}. Did you forget \`await\`?`;
  };
  return [
    ...asText.filter(isPromise).map((node) => hint(node, "not yet a value")),
    ...dropped.filter(isPromise).map((node) => hint(node, "and the cell does not wait for it")),
  ].slice(0, MAX_HINTS);
}
