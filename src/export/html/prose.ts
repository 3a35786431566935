import { serialize, type DefaultTreeAdapterTypes as Tree, defaultTreeAdapter as tree } from "parse5";
import type { MimeBundle } from "../../../kernel-lib/runtime/display/mime.js";
import { attribute, elementsOf, setAttribute, textOf } from "./elements.js";
import { inlineImage } from "./images.js";
import { markdownIt } from "./markdown-it.js";
import { safeFragment } from "./safe-fragment.js";

export interface Heading {
  level: number;
  text: string;
  id: string;
  isUnlisted?: boolean;
}

type Attachments = Record<string, MimeBundle>;

/** Turns one report's Markdown and HTML into safe, self-contained HTML, and notes its outline on the way. */
export class Prose {
  /** The first heading, if it is of the top level. It is taken out of the text, to head the page. */
  title?: Heading;
  readonly headings: Heading[] = [];
  summary = "";
  readonly #folder: string;
  readonly #hasTitle: boolean;
  readonly #ids = new Set<string>();

  /** `folder` is where relative addresses of images start. A report that `hasTitle` keeps its first heading in the text. */
  constructor(folder: string, { hasTitle = false }: { hasTitle?: boolean } = {}) {
    this.#hasTitle = hasTitle;
    this.#folder = folder;
  }

  markdown(source: string, attachments: Attachments = {}): string {
    const fragment = safeFragment(markdownIt.render(wellFormed(source)));
    for (const element of elementsOf(fragment)) {
      if (element.tagName === "img") this.#embed(element, attachments);
      else if (element.tagName === "p") this.summary ||= plainText(element);
      else if (/^h[1-6]$/.test(element.tagName)) this.#outline(element);
    }
    return serialize(fragment);
  }

  /** Markdown that is one line, such as a caption. */
  inline(source: string): string {
    return this.html(markdownIt.renderInline(wellFormed(source)));
  }

  html(source: string): string {
    const fragment = safeFragment(source);
    for (const element of elementsOf(fragment)) if (element.tagName === "img") this.#embed(element, {});
    return serialize(fragment);
  }

  #outline(element: Tree.Element): void {
    const text = plainText(element);
    if (text === "") return;
    const label = childOfClass(element, "section-label");
    const isNumbered = childOfClass(element, "section-number") !== undefined;
    // Jupyter's own anchors, so that links between a notebook's sections still work.
    const words = isNumbered ? text.replace(/^\S+ /, "") : text;
    const anchor = this.#unique(attribute(element, "id") ?? words.replace(/\s/g, "-"));
    const id = (label && attribute(label, "id")) ?? anchor;
    setAttribute(element, "id", id);
    if (label && id !== anchor) setAttribute(label, "id", anchor);

    const isUnlisted = childOfClass(element, "unlisted") !== undefined;
    const heading = { level: Number(element.tagName[1]), text, id, isUnlisted };
    if (heading.level === 1 && !this.#hasTitle && !this.title && this.headings.length === 0) {
      this.title = heading;
      tree.detachNode(element);
    } else {
      this.headings.push(heading);
    }
  }

  #unique(anchor: string): string {
    let id = anchor;
    for (let copy = 2; this.#ids.has(id); copy++) id = `${anchor}-${copy}`;
    this.#ids.add(id);
    return id;
  }

  /** An image that cannot be put inside the file becomes a note, with a link if it is on the web. */
  #embed(image: Tree.Element, attachments: Attachments): void {
    const address = attribute(image, "src") ?? "";
    const url = inlineImage(address, this.#folder, attachments);
    if (url) {
      setAttribute(image, "src", url);
      return;
    }
    const isOnWeb = /^https?:\/\//i.test(address);
    const note = tree.createElement(isOnWeb ? "a" : "span", image.namespaceURI, [{ name: "class", value: "absent" }]);
    if (isOnWeb) setAttribute(note, "href", address);
    tree.insertText(
      note,
      isOnWeb ? `Image on the web: ${attribute(image, "alt") || address}` : `Image not included: ${address}`,
    );
    if (image.parentNode) tree.insertBefore(image.parentNode, note, image);
    tree.detachNode(image);
  }
}

/** Text that was cut inside an emoji could not be put in a link. */
function wellFormed(source: string): string {
  return source.normalize().replace(/\p{Cs}/gu, "\ufffd");
}

function childOfClass(parent: Tree.Element, name: string): Tree.Element | undefined {
  return elementsOf(parent).find((it) => attribute(it, "class")?.split(" ").includes(name));
}

/** Without the marks of footnotes. */
function plainText(element: Tree.Element): string {
  const children = element.childNodes.filter((it) => !("tagName" in it && attribute(it, "class") === "footnote-ref"));
  return children.map(textOf).join("").trim();
}
