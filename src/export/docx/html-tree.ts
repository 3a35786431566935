import { parse, type DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute } from "../html/elements.js";

/** XML has no way to write these, and Word refuses a file that holds one. */
const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** A page as a tree whose every text and attribute can be written in XML. */
export function parsePage(html: string): Tree.Document {
  const page = parse(html);
  clean(page);
  return page;
}

function clean(parent: Tree.ParentNode): void {
  for (const node of parent.childNodes) {
    if (isText(node)) node.value = node.value.replace(NOT_IN_XML, "");
    if (!isElement(node)) continue;
    for (const item of node.attrs) item.value = item.value.replace(NOT_IN_XML, "");
    clean(node);
  }
}

export const isElement = (node: Tree.Node): node is Tree.Element => "tagName" in node;
export const isText = (node: Tree.Node): node is Tree.TextNode => node.nodeName === "#text";

export function childrenOf(parent: Tree.ParentNode, ...tagNames: string[]): Tree.Element[] {
  return parent.childNodes.filter(isElement).filter(({ tagName }) => tagNames.includes(tagName));
}

function classesOf(element: Tree.Element): string[] {
  return attribute(element, "class")?.split(/\s+/) ?? [];
}

export const hasClass = (element: Tree.Element, name: string): boolean => classesOf(element).includes(name);

/** The entry of a table for the first of its classes that an element has. */
export function byClass<T>(element: Tree.Element, table: ReadonlyMap<string, T>): T | undefined {
  const classes = classesOf(element);
  if (classes.length === 0) return undefined;
  return [...table].find(([name]) => classes.includes(name))?.[1];
}

/** A property of an element's own `style`. */
export function styleOf(element: Tree.Element, property: string): string | undefined {
  const declarations = attribute(element, "style")?.toLowerCase().split(";") ?? [];
  const pairs = declarations.map((it) => it.split(":").map((part) => part.trim()));
  return pairs.findLast(([name]) => name === property)?.[1];
}
