import { randomUUID } from "node:crypto";
import type { ILevelsOptions, NumberingDefinition } from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute } from "../html/elements.js";
import { isParagraph } from "./assemble.js";
import { isElement } from "./html-tree.js";
import { INDENT } from "./page.js";
import type { Block, Scope } from "./scope.js";

const BULLETS = ["•", "–"];
/** Word's lists have nine levels. */
const LEVELS = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const MAX_START = 32_767;

function definition(reference: string, marker: (level: number) => Partial<ILevelsOptions>): NumberingDefinition {
  const levels = LEVELS.map((level) => ({
    level,
    style: { paragraph: { indent: { left: INDENT * (level + 1), hanging: INDENT } } },
    ...marker(level),
  }));
  return { reference, levels };
}

const BULLETED = definition("bullets", (level) => ({ format: "bullet", text: BULLETS[level % BULLETS.length] }));

/** Each numbered list has a definition of its own, so that it does not count on from the last. */
function numbered(list: Tree.Element): NumberingDefinition {
  const given = Number(attribute(list, "start") ?? 1);
  const start = Number.isInteger(given) && given >= 0 && given <= MAX_START ? given : 1;
  return definition(randomUUID(), (level) => ({ format: "decimal", text: `%${level + 1}.`, start }));
}

export function listBlocks(list: Tree.Element, scope: Scope): Block[] {
  const isDeepest = scope.listDepth >= LEVELS.length;
  const numbering = {
    reference: list.tagName === "ol" ? numbered(list) : BULLETED,
    level: Math.min(scope.listDepth, LEVELS.length - 1),
    // Otherwise the paragraph would be given a second style.
    custom: true,
  };
  const indent = isDeepest ? scope.indent : scope.indent + INDENT;
  const style = scope.style === "BodyText" ? "ListParagraph" : scope.style;
  const inner: Scope = { ...scope, style, indent, listDepth: scope.listDepth + 1 };
  const marked = { numbering, indent: { left: indent, hanging: INDENT } };

  return list.childNodes.filter(isElement).flatMap((item) => {
    if (item.tagName === "ul" || item.tagName === "ol") return listBlocks(item, inner);
    scope.conversion.bookmarks.pass(item);
    const blocks = scope.conversion.blocksIn(item, inner);
    const [first, ...rest] = blocks;
    if (isParagraph(first) && !first.numbering) return [{ ...first, ...marked }, ...rest];
    return [{ style, ...marked }, ...blocks];
  });
}
