import type { Node, Symbol as TypeScriptSymbol, VariableDeclaration } from "typescript";
import type { CheckedCell } from "./cell-checker.js";
import { ts } from "./typescript.js";

/** New text for declarations, such as `rows: number = 5`. */
export type Overrides = Map<VariableDeclaration, string>;

/**
 * The cell that follows the parameters cell: the overrides, and again each statement that depends on one of them, so
 * that a value derived from a parameter follows it.
 */
export function overridingSource({ file, checker }: CheckedCell, overrides: Overrides): string {
  const parts = file.statements.flatMap((it): Node[] =>
    ts.isVariableStatement(it) ? [...it.declarationList.declarations] : [it],
  );
  const overridden = (part: Node): string | undefined => overrides.get(part as VariableDeclaration);
  const symbolAt = (node: Node): TypeScriptSymbol | undefined =>
    ts.isShorthandPropertyAssignment(node)
      ? checker.getShorthandAssignmentValueSymbol(node)
      : checker.getSymbolAtLocation(node);

  const repeated = new Set(parts.filter(overridden));
  const isRepeated = (node: Node): boolean => ts.findAncestor(node, (it) => repeated.has(it)) !== undefined;
  const usesRepeated = (node: Node): boolean =>
    symbolAt(node)?.declarations?.some(isRepeated) || (ts.forEachChild(node, usesRepeated) ?? false);

  // A function can be called above its declaration, so one pass would not do.
  for (let size = 0; size !== repeated.size; ) {
    size = repeated.size;
    for (const part of parts) if (usesRepeated(part)) repeated.add(part);
  }
  const print = (part: Node): string =>
    ts.isVariableDeclaration(part)
      ? `${part.parent.getFirstToken()?.getText()} ${overridden(part) ?? part.getText()};`
      : part.getText();
  return parts
    .filter((part) => repeated.has(part))
    .map(print)
    .join("\n");
}
