import MarkdownIt from "markdown-it";
import { serialize, type DefaultTreeAdapterTypes as Tree, defaultTreeAdapter as tree } from "parse5";
import { highlight } from "../../../kernel-lib/runtime/display/highlight.js";
import type { MimeBundle } from "../../../kernel-lib/runtime/display/mime.js";
import { attribute, elementsOf, setAttribute, textOf } from "./elements.js";
import { inlineImage } from "./images.js";
import { withMaths } from "./maths.js";
import { safeFragment } from "./safe-fragment.js";

export interface Heading {
  level: number;
  text: string;
  id: string;
}

type Attachments = Record<string, MimeBundle>;

const markdownIt = new MarkdownIt({ html: true, linkify: true, highlight });
// Otherwise a file name such as retail.py would link to a site in Paraguay.
markdownIt.linkify.set({ fuzzyLink: false });
// Addresses are judged afterwards, together with those in raw HTML.
markdownIt.validateLink = () => true;
withMaths(markdownIt);

/** Turns one report's Markdown and HTML into safe, self-contained HTML, and notes its outline on the way. */
export class Prose {
  /** The first heading, if it is of the top level. It is taken out of the text, to head the page. */
  title?: Heading;
  readonly headings: Heading[] = [];
  summary = "";
  readonly #folder: string;
  readonly #ids = new Set<string>();

  /** `folder` is where relative addresses of images start. */
  constructor(folder: string) {
    this.#folder = folder;
  }

  markdown(source: string, attachments: Attachments = {}): string {
    const fragment = safeFragment(markdownIt.render(source.normalize()));
    for (const element of elementsOf(fragment)) {
      if (element.tagName === "img") this.#inline(element, attachments);
      else if (element.tagName === "p") this.summary ||= textOf(element).trim();
      else if (/^h[1-6]$/.test(element.tagName)) this.#outline(element);
    }
    return serialize(fragment);
  }

  html(source: string): string {
    const fragment = safeFragment(source);
    for (const element of elementsOf(fragment)) if (element.tagName === "img") this.#inline(element, {});
    return serialize(fragment);
  }

  #outline(element: Tree.Element): void {
    const text = textOf(element).trim();
    if (text === "") return;
    // Jupyter's own anchors, so that links between a notebook's sections still work.
    const anchor = attribute(element, "id") ?? text.replace(/\s/g, "-");
    let id = anchor;
    for (let copy = 2; this.#ids.has(id); copy++) id = `${anchor}-${copy}`;
    this.#ids.add(id);
    setAttribute(element, "id", id);

    const heading = { level: Number(element.tagName[1]), text, id };
    if (heading.level === 1 && !this.title && this.headings.length === 0) {
      this.title = heading;
      tree.detachNode(element);
    } else {
      this.headings.push(heading);
    }
  }

  /** An image that cannot be put inside the file becomes a note, with a link if it is on the web. */
  #inline(image: Tree.Element, attachments: Attachments): void {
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
