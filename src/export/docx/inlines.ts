import {
  BuilderElement,
  ExternalHyperlink,
  ImportedXmlComponent,
  InternalHyperlink,
  type ParagraphChild,
  SimpleField,
  Tab,
  TextRun,
} from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute, textOf } from "../html/elements.js";
import { anchorOf, labelElementOf } from "./bookmarks.js";
import { captionLabelOf, sequenceField } from "./caption-label.js";
import { equationOf } from "./equations.js";
import { byClass, hasClass, isElement, isText } from "./html-tree.js";
import { altTextOf, isPicture, pictureRun } from "./pictures.js";
import type { Scope } from "./scope.js";
import { type Format, formatOf } from "./text-format.js";

/** Word takes a longer address for damage. */
const MAX_ADDRESS = 2000;

/** What comes before the parts of an app that its style sheet sets apart. */
const SEPARATORS = new Map([
  ["kl-still", ": "],
  ["kl-figure-value", "\u2003"],
  ["kl-delta", "\u2003"],
]);

/** The content of one paragraph. It is empty if a browser would show nothing. */
export function runsOf(nodes: readonly Tree.ChildNode[], scope: Scope): ParagraphChild[] {
  return new Inlines(scope).of(nodes, scope.format);
}

class Inlines {
  readonly #scope: Scope;
  /** As in a browser, a space is dropped after another, and at the start of a line. */
  #isAfterSpace = true;
  #isInLink = false;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  of(nodes: readonly Tree.ChildNode[], format: Format): ParagraphChild[] {
    return nodes.flatMap((node) => {
      if (isText(node)) return this.#text(node.value, format);
      return isElement(node) ? this.#element(node, formatOf(node, format)) : [];
    });
  }

  #text(source: string, format: Format): ParagraphChild[] {
    if (this.#scope.isPreformatted) return preformatted(source, format);
    let text = source.replace(/[ \t\r\n]+/g, " ");
    if (this.#isAfterSpace) text = text.replace(/^ /, "");
    if (text === "") return [];
    this.#isAfterSpace = text.endsWith(" ");
    return [new TextRun({ ...format, text })];
  }

  #element(element: Tree.Element, format: Format): ParagraphChild[] {
    const { bookmarks, footnotes } = this.#scope.conversion;
    bookmarks.pass(element);
    if (hasClass(element, "footnote-back")) return [];
    if (element.tagName === "br") {
      this.#isAfterSpace = true;
      return [new TextRun({ break: 1 })];
    }
    if (element.tagName === "a") return this.#link(element, format);
    if (isPicture(element)) return this.#picture(element, format);
    if (element.tagName === "math") return this.#whole(...equationOf(element));
    const mark = hasClass(element, "footnote-ref") && footnotes.reference(element, this.#scope);
    if (mark) return this.#whole(mark);
    if (hasClass(element, "equation-number")) return preformatted(`\t${textOf(element)}`, format);
    const separator = byClass(element, SEPARATORS);
    if (separator) return this.#text(separator + textOf(element), format);
    return this.#captionLabel(element, format) ?? this.of(element.childNodes, format);
  }

  /** What is not text, so that a space after it counts. */
  #whole(...children: ParagraphChild[]): ParagraphChild[] {
    this.#isAfterSpace = false;
    return children;
  }

  #picture(element: Tree.Element, format: Format): ParagraphChild[] {
    const { conversion, width, indent } = this.#scope;
    const picture = conversion.pictures.get(element);
    const description = altTextOf(element);
    if (picture) return this.#whole(pictureRun(picture, description, width - indent));
    const note = `Image not included: ${description || "it has no name"}. Word needs a sound PNG, JPEG, GIF or SVG file.`;
    return this.#text(note, { ...format, italics: true });
  }

  /** "Figure 1.", with a number that Word keeps up to date. */
  #captionLabel(element: Tree.Element, format: Format): ParagraphChild[] | undefined {
    const caption = element.parentNode;
    if (element.tagName !== "b" || caption?.nodeName !== "figcaption") return undefined;
    const label = labelElementOf(caption) === element && captionLabelOf(textOf(element));
    if (!label) return undefined;
    // A reference takes on the label's own formatting, so the label has none but its style's.
    const runs = [
      new TextRun(`${label.word}\u00a0`),
      new SimpleField(sequenceField(label), label.number),
      ...(label.letter ? [new TextRun(label.letter)] : []),
    ];
    const stop = new TextRun({ ...format, bold: undefined, text: label.stop });
    return this.#whole(...this.#scope.conversion.bookmarks.around(element, runs), stop);
  }

  #link(link: Tree.Element, format: Format): ParagraphChild[] {
    if (this.#isInLink) return this.of(link.childNodes, format);
    const target = this.#scope.conversion.bookmarks.targetOf(anchorOf(link) ?? "");
    const text = textOf(link);
    if (target?.label?.replace(/\s/g, " ") === text.replace(/\s/g, " ")) {
      return this.#whole(new SimpleField(`REF ${target.name} \\h`, text));
    }
    const address = outsideAddress(link);
    if (!target && !address) return this.of(link.childNodes, format);

    // A citation, or a reference to a section, reads as part of its sentence.
    const isQuiet = hasClass(link, "xref") || anchorOf(link)?.startsWith("ref-");
    this.#isInLink = true;
    const children = this.of(link.childNodes, isQuiet ? format : { ...format, style: "Hyperlink" });
    this.#isInLink = false;
    if (children.length === 0) return [];
    if (target) return [new InternalHyperlink({ anchor: target.name, children })];
    return [new ExternalHyperlink({ link: String(address), children })];
  }
}

function preformatted(text: string, format: Format): TextRun[] {
  const children = text.split(/(\r\n?|\n|\t)/).map((part) => {
    if (part === "\t") return new Tab();
    return /^[\r\n]/.test(part) ? new BuilderElement({ name: "w:br" }) : literalText(part);
  });
  return [new TextRun({ ...format, children })];
}

/** Among a run's children, the library would take a bare "CURRENT" for the page's number. */
function literalText(text: string): ImportedXmlComponent {
  const element = new ImportedXmlComponent("w:t", { "xml:space": "preserve" });
  element.push(text);
  return element;
}

/** A link's address on the web or by mail, in the strict form that a Word file must hold. */
function outsideAddress(link: Tree.Element): string | undefined {
  const given = attribute(link, "href") ?? "";
  if (!/^(https?|mailto):/i.test(given) || !URL.canParse(given)) return undefined;
  const address = new URL(given).href.replace(/%(?![\da-f]{2})|[ "<>\\^`{|}]/gi, encodeURIComponent);
  return address.length <= MAX_ADDRESS ? address : undefined;
}
