import { startAsText } from "../../files/byte-arrays.js";
import { DamagedWorkbook } from "./damaged-workbook.js";
import { decodeXml } from "./xml-text.js";

/** What is told of a document as it passes. Names come without their namespace prefix. */
export interface XmlVisitor {
  /** `attributes` is their text, for `attribute` to look into. */
  open?(name: string, attributes: string, parent: string | undefined): void;
  /** `text` is what stands between this tag and the one before it. */
  close?(name: string, text: string, parent: string | undefined): void;
}

const OPENING_TAG = /<(?:[^\s/>:]+:)?([^\s/>]+)((?:\s[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*)?\/?)>/y;
const CDATA = "<![CDATA[";
/** Far more than any cell takes. */
const MAX_TOKEN_LENGTH = 2 ** 22;
const DECLARATION_BYTES = 100;

type Decoder = InstanceType<typeof TextDecoder>;

/** Visits the elements of a document that comes in pieces, and keeps none of them. */
export async function scanXml(chunks: AsyncIterable<Uint8Array>, visitor: XmlVisitor): Promise<void> {
  const scanner = new Scanner(visitor);
  let decoder: Decoder | undefined;
  let rest = "";
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
    rest = scanner.scan(rest + decode(decoder, chunk));
    if (rest.length > MAX_TOKEN_LENGTH) throw new DamagedWorkbook();
  }
  if (!scanner.isComplete) throw new DamagedWorkbook();
}

function encodingOf(start: Uint8Array): string {
  if (start[0] === 0xff) return "utf-16le";
  if (start[0] === 0xfe) return "utf-16be";
  const declared = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)/i.exec(
    startAsText(start, DECLARATION_BYTES, "latin1"),
  );
  return declared?.[1] ?? "utf-8";
}

function decode(decoder: Decoder, chunk: Uint8Array): string {
  try {
    return decoder.decode(chunk, { stream: true });
  } catch {
    throw new DamagedWorkbook();
  }
}

class Scanner {
  readonly #visitor: XmlVisitor;
  readonly #openElements: string[] = [];
  #text = "";
  isComplete = false;

  constructor(visitor: XmlVisitor) {
    this.#visitor = visitor;
  }

  /** Visits each whole tag, and returns what is left after the last. */
  scan(source: string): string {
    let at = 0;
    for (let start = source.indexOf("<"); start >= 0; start = source.indexOf("<", at)) {
      if (start > at) this.#text += decodeXml(source.slice(at, start));
      at = this.#readMarkup(source, start);
      if (at < 0) return source.slice(start);
    }
    return source.slice(at);
  }

  /** Returns where the markup ends, or -1 if the rest of it is yet to come. */
  #readMarkup(source: string, start: number): number {
    const kind = source[start + 1];
    if (kind === "?") return after(source, "?>", start);
    if (kind === "!") return this.#readCommentOrData(source, start);
    if (kind === "/") {
      const end = after(source, ">", start);
      if (end >= 0) this.#close();
      return end;
    }
    OPENING_TAG.lastIndex = start;
    const tag = OPENING_TAG.exec(source);
    if (!tag) return -1;
    this.#visitor.open?.(tag[1], tag[2], this.#openElements.at(-1));
    this.#openElements.push(tag[1]);
    this.#text = "";
    if (tag[2].endsWith("/")) this.#close();
    return start + tag[0].length;
  }

  #readCommentOrData(source: string, start: number): number {
    if (!source.startsWith(CDATA, start)) return after(source, "-->", start);
    const end = after(source, "]]>", start);
    if (end >= 0) this.#text += source.slice(start + CDATA.length, end - "]]>".length);
    return end;
  }

  #close(): void {
    const name = this.#openElements.pop();
    if (name === undefined) throw new DamagedWorkbook();
    this.#visitor.close?.(name, this.#text, this.#openElements.at(-1));
    this.#text = "";
    this.isComplete = this.#openElements.length === 0;
  }
}

function after(source: string, mark: string, from: number): number {
  const at = source.indexOf(mark, from);
  return at < 0 ? -1 : at + mark.length;
}

/** The value of an attribute, under any prefix. It is sought in place, since a sheet has millions of them. */
export function attribute(attributes: string, name: string): string | undefined {
  let equals = attributes.indexOf("=");
  while (equals >= 0) {
    let quote = equals + 1;
    while (attributes[quote] <= " ") quote++;
    const end = attributes.indexOf(attributes[quote], quote + 1);
    if (end < 0) throw new DamagedWorkbook();
    if (endsWithName(attributes, equals, name)) return decodeXml(attributes.slice(quote + 1, end));
    equals = attributes.indexOf("=", end);
  }
  return undefined;
}

function endsWithName(attributes: string, equals: number, name: string): boolean {
  let end = equals;
  while (attributes[end - 1] <= " ") end--;
  if (!attributes.endsWith(name, end)) return false;
  const before = end - name.length - 1;
  return attributes[before] === ":" ? !attributes.endsWith("xmlns", before) : attributes[before] <= " ";
}

export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}
