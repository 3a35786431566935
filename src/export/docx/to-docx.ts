import { Document, Footer, type ISectionOptions, Packer, PageNumber, Paragraph, TextRun } from "docx";
import { estimatePageNumbersWith } from "docx/layout";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute, elementsOf } from "../html/elements.js";
import { assemble } from "./assemble.js";
import type { Size } from "./bitmap.js";
import { blocksIn, blocksOf } from "./blocks.js";
import { Bookmarks } from "./bookmarks.js";
import { Footnotes } from "./footnotes.js";
import { childrenOf, hasClass, isElement, parsePage } from "./html-tree.js";
import { type Page, pageOf } from "./page.js";
import { loadPictures } from "./pictures.js";
import type { Block, Scope } from "./scope.js";
import { stylesIn } from "./styles.js";
import { contentsOf, propertiesOf, titlePage } from "./title-page.js";

/** Working out the contents' pages takes some milliseconds for each cell or line, so past this many it is left to Word. */
const MAX_LAID_OUT = 12_000;
const CELL_OR_LINE = /<td|\n/g;

/** A report's page as a Word document. `paper` is in millimetres. */
export async function toDocx({ html, paper }: { html: string; paper: Size }): Promise<Uint8Array> {
  const [root] = childrenOf(parsePage(html), "html");
  const [body] = childrenOf(root, "body");
  const [header] = childrenOf(body, "header");
  const [nav] = childrenOf(body, "nav");
  const notes = childrenOf(body, "section").find((section) => hasClass(section, "footnotes"));
  const parts = body.childNodes.filter(isElement).filter((it) => ![header, nav, notes].includes(it));
  const page = pageOf(paper);
  const scope = await outermostScope(body, notes, page);

  // What a reader must know first, such as that the run failed, is on the title page.
  const banners = parts.splice(
    0,
    parts.findIndex(({ tagName }) => tagName === "main"),
  );
  const convert = (elements: Tree.Element[]): Block[] => elements.flatMap((element) => blocksOf(element, scope));
  const properties = { page: page.setup };
  const sections: ISectionOptions[] = [
    { properties, children: assemble([...titlePage(header, scope), ...convert(banners)]) },
  ];
  const footers = { default: pageNumberFooter() };
  const isLaidOut = nav !== undefined && (html.match(CELL_OR_LINE)?.length ?? 0) <= MAX_LAID_OUT;
  if (nav) {
    const { title, field } = contentsOf(nav, isLaidOut);
    sections.push({ properties, footers, children: [new Paragraph({ style: "TOCHeading", text: title }), field] });
  }
  const text = convert(parts);
  const unplaced = scope.conversion.bookmarks.takeWaiting();
  if (unplaced.length > 0) text.push({ style: "Gap", children: unplaced });
  if (text.length > 0) sections.push({ properties, footers, children: assemble(text) });

  const document = new Document({
    ...propertiesOf(header),
    styles: stylesIn(attribute(root, "lang")),
    sections,
    footnotes: scope.conversion.footnotes.written,
    pageNumbers: isLaidOut ? estimatePageNumbersWith({ guess: true }) : undefined,
  });
  return Packer.toBuffer(document);
}

async function outermostScope(body: Tree.Element, notes: Tree.Element | undefined, page: Page): Promise<Scope> {
  const elements = childrenOf(body, "header", "main", "section", "p").flatMap((part) => [part, ...elementsOf(part)]);
  const conversion = {
    bookmarks: new Bookmarks(elements),
    footnotes: new Footnotes(notes, page.text.width),
    pictures: await loadPictures(elements, page),
    topHeading: topHeadingOf(elements),
    blocksIn,
  };
  return { conversion, style: "BodyText", format: {}, width: page.text.width, indent: 0, listDepth: 0 };
}

function topHeadingOf(elements: readonly Tree.Element[]): number {
  const headings = elements
    .filter((it) => hasClass(it, "prose"))
    .flatMap(elementsOf)
    .filter(({ tagName }) => /^h[1-6]$/.test(tagName));
  return headings.reduce((top, { tagName }) => Math.min(top, Number(tagName[1])), 6);
}

function pageNumberFooter(): Footer {
  const number = new TextRun({ children: [PageNumber.CURRENT] });
  return new Footer({ children: [new Paragraph({ style: "Footer", children: [number] })] });
}
