import { descendants } from "../syntax.js";
import type { Types } from "../types.js";
import ts from "../typescript.cjs";

/** Hints for `for (const name in names)`, which in Python gives the items, and here their positions as text. */
export function loopsOverKeys(types: Types, nodes: readonly ts.Node[]): string[] {
  return nodes.filter(ts.isForInStatement).flatMap((loop) => {
    const { expression, initializer, statement } = loop;
    const isCollection = types.isArray(expression) || types.isBuiltIn(expression, "Map", "Set", "Promise");
    if (!isCollection && !types.is(expression, "DataFrame")) return [];
    const name = (ts.isVariableDeclarationList(initializer) ? initializer.declarations[0].name : initializer).getText();
    const usesAsIndex = ({ argumentExpression }: ts.ElementAccessExpression): boolean =>
      argumentExpression.getText() === name;
    if (
      types.isArray(expression) &&
      descendants(loop, ts.isElementAccessExpression).some(
        (it) => it.pos >= statement.pos && usesAsIndex(it) && types.isArray(it.expression),
      )
    )
      return [];
    const line = loop.getSourceFile().getLineAndCharacterOfPosition(loop.getStart()).line + 1;
    return [
      `Line ${line}: \`for … in\` gives an object's keys, such as "0" and "1", not its items. Write \`for (const ${name} of …)\`.`,
    ];
  });
}
