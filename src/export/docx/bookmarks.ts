import { Bookmark, type ParagraphChild } from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute, elementsOf, textOf } from "../html/elements.js";
import { captionLabelOf } from "./caption-label.js";
import { childrenOf } from "./html-tree.js";

/** A place that a link leads to. */
export interface Target {
  /** Word allows 40 letters, digits and underscores, and hides a bookmark whose name starts so. */
  readonly name: string;
  /** "Figure 1", where the bookmark is around a caption's label. */
  readonly label?: string;
}

/** The id that a link within the page names. */
export function anchorOf(link: Tree.Element): string | undefined {
  const address = attribute(link, "href");
  if (!address?.startsWith("#")) return undefined;
  try {
    return decodeURIComponent(address.slice(1));
  } catch {
    return address.slice(1);
  }
}

/** Gives a bookmark to each element that a link leads to. */
export class Bookmarks {
  readonly #byId = new Map<string, Target>();
  readonly #byElement = new Map<Tree.Element, Target>();
  #waiting: Target[] = [];

  constructor(elements: readonly Tree.Element[]) {
    const linked = new Set(elements.map(anchorOf));
    const labels = captionLabels(elements);
    for (const element of elements) {
      const id = attribute(element, "id") ?? attribute(element, "name");
      if (!id || !linked.has(id) || this.#byId.has(id)) continue;
      const label = labels.get(element);
      const marked = label ?? element;
      const target = this.#byElement.get(marked) ?? {
        name: `_Ref${100_001 + this.#byElement.size}`,
        label: label && captionLabelOf(textOf(label))?.text,
      };
      this.#byId.set(id, target);
      this.#byElement.set(marked, target);
    }
  }

  targetOf(id: string): Target | undefined {
    return this.#byId.get(id);
  }

  /** A caption's label, inside its bookmark if it has one. */
  around(label: Tree.Element, children: ParagraphChild[]): ParagraphChild[] {
    const target = this.#byElement.get(label);
    return target ? [new Bookmark({ id: target.name, children })] : children;
  }

  /** A bookmark must be in a paragraph, so an element's waits for the next that is written. */
  pass(element: Tree.Element): void {
    const target = this.#byElement.get(element);
    if (target && !target.label) this.#waiting.push(target);
  }

  takeWaiting(): Bookmark[] {
    const waiting = this.#waiting;
    this.#waiting = [];
    return waiting.map(({ name }) => new Bookmark({ id: name, children: [] }));
  }
}

/** The `<b>Figure 1.</b>` of a figure's caption. */
export function labelElementOf(caption: Tree.Element): Tree.Element | undefined {
  const [bold] = childrenOf(caption, "b");
  const isLabel = bold && captionLabelOf(textOf(bold)) && textOf(caption).trimStart().startsWith(textOf(bold));
  return isLabel ? bold : undefined;
}

/** The label for each figure, and for each further anchor in its caption. */
function captionLabels(elements: readonly Tree.Element[]): Map<Tree.Node, Tree.Element> {
  const labels = new Map<Tree.Node, Tree.Element>();
  for (const caption of elements.filter(({ tagName }) => tagName === "figcaption")) {
    const label = labelElementOf(caption);
    if (!label || !caption.parentNode) continue;
    for (const anchor of [caption.parentNode, ...elementsOf(caption)]) labels.set(anchor, label);
  }
  return labels;
}
