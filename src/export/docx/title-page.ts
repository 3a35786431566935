import { TableOfContents } from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute, elementsOf, textOf } from "../html/elements.js";
import { childrenOf, hasClass, isElement } from "./html-tree.js";
import type { Block, Scope } from "./scope.js";
import type { Style } from "./styles.js";

/** The report's `header`. */
export function titlePage(header: Tree.Element, scope: Scope): Block[] {
  const set = (element: Tree.Element, style: Style): Block[] => {
    scope.conversion.bookmarks.pass(element);
    return scope.conversion.blocksIn(element, { ...scope, style, isAside: true });
  };
  return header.childNodes.filter(isElement).flatMap((element) => {
    if (element.tagName === "h1") return set(element, "Title");
    if (hasClass(element, "subtitle")) return set(element, "Subtitle");
    if (hasClass(element, "date")) return set(element, "Date");
    if (hasClass(element, "byline")) return childrenOf(element, "span").flatMap((span) => set(span, "Note"));
    if (!hasClass(element, "authors")) return set(element, "Abstract");
    const lines = childrenOf(element, "p").flatMap((author) => childrenOf(author, "span"));
    return lines.flatMap((span) => set(span, hasClass(span, "name") ? "Author" : "Affiliation"));
  });
}

/** What Word shows among the file's properties. */
export function propertiesOf(header: Tree.Element): { title: string; creator: string; lastModifiedBy: string } {
  const names = elementsOf(header).filter((element) => hasClass(element, "name"));
  const creator = names.map(textOf).join("; ") || "kindlab";
  return { title: childrenOf(header, "h1").map(textOf).join(""), creator, lastModifiedBy: creator };
}

/** Word's own contents, as deep as the report's `nav`. Word asks to update it only if it has no page numbers. */
export function contentsOf(nav: Tree.Element, hasPages: boolean): { title: string; field: TableOfContents } {
  const depths = elementsOf(nav).map((item) =>
    Number(attribute(item, "data-depth") ?? (hasClass(item, "sub") ? 2 : 1)),
  );
  const depth = depths.reduce((a, b) => Math.max(a, b), 1);
  const title = childrenOf(nav, "b").map(textOf).join("");
  return {
    title,
    field: new TableOfContents(title, { hyperlink: true, headingStyleRange: `1-${depth}`, beginDirty: !hasPages }),
  };
}
