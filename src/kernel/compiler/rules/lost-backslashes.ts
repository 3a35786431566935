import { insert, type Problem, problemAt } from "../problems/problem.js";
import ts from "../typescript.cjs";

// Python keeps the backslash of "\d+". JavaScript drops it, and the pattern then matches something else.

/** A backslash with what follows it. The group has those that mean something in a regular expression, and nothing here. */
const ESCAPE = /\\(?:([dDsSwWpB.|()[\]+*?^])|[\s\S])/g;

interface Loss {
  readonly text: ts.Node;
  readonly escapes: readonly RegExpExecArray[];
  readonly message: string;
}

/** Character classes such as `\d` are never meant as plain letters. `\.` may do no harm, so it is only worth a hint. */
const losesClass = ({ escapes }: Loss): boolean => escapes.some(([, character]) => /\w/.test(character));

export function lostBackslashes(node: ts.Node): Problem[] {
  return lossesIn(node)
    .filter(losesClass)
    .map(({ text, escapes, message }) => ({
      ...problemAt(text, message),
      edits: escapes.map(({ index }) => insert(text.getStart() + index, "\\")),
    }));
}

export function lostBackslashHint(node: ts.Node): string | undefined {
  return lossesIn(node)[0]?.message;
}

function lossesIn(node: ts.Node): Loss[] {
  const losses: Loss[] = [];
  ts.forEachChild(node, (text) => {
    if (!ts.isStringLiteral(text) && !ts.isTemplateLiteralToken(text)) return;
    const escapes = [...text.getText().matchAll(ESCAPE)].filter(([, character]) => character);
    if (escapes.length === 0 || isRawOrPrinted(text)) return;
    const [[sequence, character]] = escapes;
    const message = `JavaScript reads \`${sequence}\` in a string as plain \`${character}\`. A backslash that is to stay is doubled.`;
    losses.push({ text, escapes, message });
  });
  return losses;
}

function isRawOrPrinted(text: ts.Node): boolean {
  const { parent } = ts.findAncestor(text, ts.isExpression) ?? text;
  if (ts.isTaggedTemplateExpression(parent)) return true;
  return ts.isCallExpression(parent) && parent.expression.getText().startsWith("console.");
}
