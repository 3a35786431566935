import type { ParagraphChild } from "docx";
import { htmlToRuns } from "docx/html";
import { parseFragment, serializeOuter, type DefaultTreeAdapterTypes as Tree } from "parse5";
import { elementsOf, textOf } from "../html/elements.js";

const NOTHING = "<mtext>\u200b</mtext>";
const WITH_UPPER_LIMIT: Record<string, string> = { munder: "munderover", msub: "msubsup" };

/** LibreOffice reads a bar that does not stretch as "or". */
const PLAIN_BAR = /<(mi|mo)(?![^>]*stretchy="true")[^>]*>\|<\/\1>/g;
/** It also marks as an error an operator with nothing before it, as in a column of aligned equations. */
const BEFORE_FIRST_OPERATOR = /<mtd[^>]*>(?:<mrow>)*(?=<mo[^>]*>[=<>≤≥≈≠&])/g;

/** MathML as one of Word's equations. */
export function equationOf(math: Tree.Element): readonly ParagraphChild[] {
  for (const element of elementsOf(math)) fillUpperLimit(element);
  const mathMl = serializeOuter(math)
    .replace(PLAIN_BAR, "<mtext>|</mtext>")
    .replace(BEFORE_FIRST_OPERATOR, `$&${NOTHING}`);
  return htmlToRuns(mathMl);
}

/** A sum with only a lower limit would have a box drawn in place of the upper one. */
function fillUpperLimit(element: Tree.Element): void {
  const tagName = WITH_UPPER_LIMIT[element.tagName];
  const [base] = element.childNodes;
  if (!tagName || !base || !/^[∑∏∫]$/.test(textOf(base))) return;
  element.tagName = tagName;
  element.childNodes.push(...parseFragment(NOTHING).childNodes);
}
