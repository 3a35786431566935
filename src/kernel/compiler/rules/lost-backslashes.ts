import { insert, type Problem, problemAt } from "../problem.js";
import ts from "../typescript.cjs";

/** A backslash with what follows it. The group has those that mean something in a regular expression, and nothing here. */
const ESCAPE = /\\(?:([dDsSwWpB.|()[\]+*?^])|[\s\S])/g;

/** Python keeps the backslash of `"\d+"`. JavaScript drops it, and the pattern then matches something else. */
export function lostBackslashes(node: ts.Node): Problem[] {
  const problems: Problem[] = [];
  ts.forEachChild(node, (text) => {
    if (!ts.isStringLiteral(text) && !ts.isTemplateLiteralToken(text)) return;
    const lost = [...text.getText().matchAll(ESCAPE)].filter(([, character]) => character);
    if (lost.length === 0 || isRawOrPrinted(text)) return;
    const [[sequence, character]] = lost;
    const message = `JavaScript reads \`${sequence}\` in a string as plain \`${character}\`. A backslash that is to stay is doubled.`;
    problems.push({
      ...problemAt(text, message),
      edits: lost.map(({ index }) => insert(text.getStart() + index, "\\")),
    });
  });
  return problems;
}

function isRawOrPrinted(text: ts.Node): boolean {
  const { parent } = ts.findAncestor(text, ts.isExpression) ?? text;
  if (ts.isTaggedTemplateExpression(parent)) return true;
  return ts.isCallExpression(parent) && parent.expression.getText().startsWith("console.");
}
