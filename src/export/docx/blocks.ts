import { type IParagraphOptions, Tab, TextRun } from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute, textOf } from "../html/elements.js";
import { keptWithNext } from "./assemble.js";
import { byClass, childrenOf, hasClass, isElement, isText, styleOf } from "./html-tree.js";
import { runsOf } from "./inlines.js";
import { listBlocks } from "./lists.js";
import { INDENT, TWIPS_PER_POINT } from "./page.js";
import { isPicture } from "./pictures.js";
import { type Block, PAGE_BREAK, type Scope } from "./scope.js";
import { CODE_POINTS, line, RULE, type Style } from "./styles.js";
import { tableBlocks } from "./tables.js";
import { alignmentOf, formatOf } from "./text-format.js";

const BLOCK_TAGS = new Set(
  "blockquote center dd details div dl dt figcaption figure h1 h2 h3 h4 h5 h6 hr li main ol p pre section summary table td th tr ul".split(
    " ",
  ),
);

const STYLE_BY_TAG: Record<string, Style> = {
  blockquote: "Quote",
  dd: "Definition",
  dt: "Label",
  figcaption: "Caption",
  pre: "SourceCode",
  summary: "Label",
};

/** The first that an element has is taken, so the narrower come first. */
const STYLE_BY_CLASS = new Map<string, Style>([
  ["failed", "Failure"],
  ["finding", "Finding"],
  ["banner", "Notice"],
  ["kindlab-notice", "Notice"],
  ["callout-warning", "Notice"],
  ["callout-caution", "Notice"],
  ["callout-important", "Failure"],
  ["callout", "Information"],
  ["kl-error", "Failure"],
  ["kl-warning", "Notice"],
  ["kl-message", "Information"],
  ["kindlab-table", "Note"],
  ["continued", "Continued"],
  ["kl-caption", "Note"],
  ["kl-pager", "Note"],
  ["kl-toggle", "Label"],
  ["kl-part-name", "Label"],
  ["reference", "Bibliography"],
]);

/** The width of a character of code, as a share of its size. */
const MONOSPACE_EMS = 0.61;
const MIN_OUTPUT_POINTS = 6;

const isDisplayedMaths = (element: Tree.Element): boolean =>
  hasClass(element, "equation") || (element.tagName === "math" && attribute(element, "display") === "block");

function isBlock(node: Tree.ChildNode): node is Tree.Element {
  if (!isElement(node)) return false;
  if (BLOCK_TAGS.has(node.tagName) || isDisplayedMaths(node)) return true;
  return node.tagName !== "math" && !isPicture(node) && node.childNodes.some(isBlock);
}

/** An element's content. Each stretch of text between its blocks becomes a paragraph. */
export function blocksIn(parent: Tree.Element, scope: Scope): Block[] {
  const groups: Block[][] = [];
  let inline: Tree.ChildNode[] = [];
  for (const node of parent.childNodes) {
    if (isBlock(node)) {
      groups.push(paragraph(inline, scope), blocksOf(node, scope));
      inline = [];
    } else {
      inline.push(node);
    }
  }
  groups.push(paragraph(inline, scope));
  return groups.flat();
}

export function blocksOf(element: Tree.Element, around: Scope): Block[] {
  around.conversion.bookmarks.pass(element);
  if (styleOf(element, "display") === "none") return [];
  if (hasClass(element, "page-break")) return [PAGE_BREAK];
  const scope = scopeInside(element, around);
  if (isDisplayedMaths(element)) return equation(element, scope);
  if (/^h[1-6]$/.test(element.tagName)) return heading(element, scope);
  if (hasClass(element, "kl-metric")) return paragraph(element.childNodes, scope);
  switch (element.tagName) {
    case "ul":
    case "ol":
      return listBlocks(element, scope);
    case "table":
      return tableBlocks(element, scope);
    case "figure":
      return figure(element, scope);
    case "pre":
      return preformatted(element, scope);
    case "hr":
      return [{ border: { bottom: line(RULE, 6) } }];
    default:
      return blocksIn(element, scope);
  }
}

function scopeInside(element: Tree.Element, around: Scope): Scope {
  const style = byClass(element, STYLE_BY_CLASS) ?? STYLE_BY_TAG[element.tagName] ?? around.style;
  const isMessage = ["banner", "kindlab-notice", "kl-message"].some((name) => hasClass(element, name));
  return {
    ...around,
    style,
    format: formatOf(element, around.format),
    alignment: alignmentOf(element) ?? around.alignment,
    indent: element.tagName === "blockquote" ? Math.min(around.indent + INDENT, around.width / 2) : around.indent,
    isPreformatted: around.isPreformatted || isMessage || element.tagName === "pre",
    isAside: around.isAside || hasClass(element, "output"),
  };
}

function paragraph(nodes: readonly Tree.ChildNode[], scope: Scope): IParagraphOptions[] {
  const { conversion, alignment, indent } = scope;
  const shown = nodes.filter((node) => !isText(node) || /[^ \t\n]/.test(node.value));
  if (shown.length === 0) return [];
  // Those that wait are taken first, since a footnote's paragraphs are written on the way.
  const bookmarks = conversion.bookmarks.takeWaiting();
  const runs = runsOf(nodes, scope);
  if (runs.length === 0 && bookmarks.length === 0) return [];
  const isOnlyPictures = shown.every((node) => isElement(node) && conversion.pictures.has(node));
  return [
    {
      style: isOnlyPictures && scope.style === "BodyText" ? "Figure" : scope.style,
      alignment,
      indent: indent > 0 ? { left: Math.round(indent) } : undefined,
      children: [...bookmarks, ...runs, ...(runs.length > 0 ? conversion.bookmarks.takeWaiting() : [])],
    },
  ];
}

function heading(element: Tree.Element, scope: Scope): Block[] {
  const level = Math.max(1, Number(element.tagName[1]) - scope.conversion.topHeading + 1);
  const isClosing = attribute(element, "id")?.startsWith("kindlab-");
  return blocksIn(element, { ...scope, style: scope.isAside ? "Label" : `Heading${isClosing ? 1 : level}` });
}

/** A caption stays on the page of its picture or its table. */
function figure(element: Tree.Element, scope: Scope): Block[] {
  const isTable = hasClass(element, "table");
  const hasCaption = childrenOf(element, "figcaption").length > 0;
  const blocks = blocksIn(element, isTable ? scope : { ...scope, alignment: "center" });
  if (!hasCaption) return blocks;
  if (isTable) return [...keptWithNext(blocks.slice(0, 1)), ...blocks.slice(1)];
  return [...keptWithNext(blocks.slice(0, -1)), ...blocks.slice(-1)];
}

/** One with a number stands between two tabs: to the middle, and to the margin for the number. */
function equation(element: Tree.Element, scope: Scope): Block[] {
  const blocks = paragraph([element], { ...scope, style: "Equation" });
  if (element.tagName === "math") return blocks;
  const tabStops = [
    { type: "center", position: Math.round(scope.width / 2) },
    { type: "right", position: scope.width },
  ] as const;
  return blocks.map(({ children = [], ...options }) => ({
    ...options,
    alignment: "left",
    tabStops,
    children: [new TextRun({ children: [new Tab()] }), ...children],
  }));
}

function preformatted(element: Tree.Element, scope: Scope): Block[] {
  dropLastLineBreak(element);
  if (hasClass(element, "error") || hasClass(element, "stderr"))
    return blocksIn(element, { ...scope, style: "ErrorOutput" });
  if (!scope.isAside) return blocksIn(element, scope);
  const format = { ...scope.format, size: sizeToFit(textOf(element), scope.width - scope.indent) };
  return blocksIn(element, { ...scope, style: "Output", format });
}

function dropLastLineBreak(parent: Tree.Element): void {
  const last = parent.childNodes.at(-1);
  if (last && isText(last)) last.value = last.value.replace(/\n$/, "");
  else if (last && isElement(last)) dropLastLineBreak(last);
}

/** Printed text is often a table, which is set smaller if that saves its lines from wrapping. In half-points. */
function sizeToFit(text: string, room: number): number | undefined {
  const lines = text.split("\n");
  const longest = lines.reduce((most, { length }) => Math.max(most, length), 1);
  const points = room / TWIPS_PER_POINT / (longest * MONOSPACE_EMS);
  const helps = lines.length > 1 && points < CODE_POINTS && points >= MIN_OUTPUT_POINTS;
  return helps ? Math.floor(points * 2) : undefined;
}
