import { strFromU8, unzipSync } from "fflate";
import { expect } from "vitest";

/** The first group of each match. */
export const all = (xml: string, pattern: RegExp): string[] => [...xml.matchAll(pattern)].map((it) => it[1] ?? it[0]);

export const textIn = (xml: string): string => all(xml, /<w:t(?: [^>]*)?>([^<]*)</g).join("");

export interface WordFile {
  files: Record<string, Uint8Array>;
  /** The XML of a part under word/, such as "document". */
  part(name: string): string;
  document: string;
  /** The text of each paragraph of a style. */
  styled(style: string): string[];
}

/** Opens a .docx, and checks it against the rules for which Word refuses a file. */
export function openWordFile(bytes: Uint8Array): WordFile {
  const files = unzipSync(bytes);
  const part = (name: string): string => strFromU8(files[`word/${name}.xml`]);
  const document = part("document");
  const paragraphs = all(document, /<w:p>.*?<\/w:p>/gs);
  const styled = (style: string): string[] =>
    paragraphs.filter((it) => it.includes(`<w:pStyle w:val="${style}"/>`)).map(textIn);

  for (const [name, content] of Object.entries(files)) {
    if (/\.(xml|rels)$/.test(name)) expectWellFormed(strFromU8(content));
  }
  const text = document + part("footnotes");
  const styles = all(part("styles"), /w:styleId="(\w+)"/g);
  expectAmong(all(text + part("styles"), /<w:(?:[pr]Style|basedOn) w:val="(\w+)"/g), styles);
  expectAmong(all(text, /<w:numId w:val="([^"]+)"/g), all(part("numbering"), /<w:num w:numId="(\d+)"/g));
  expectAmong(all(text, /<w:footnoteReference w:id="(\d+)"/g), all(text, /<w:footnote w:id="(\d+)"/g));
  const bookmarks = all(text, /<w:bookmarkStart w:name="([^"]*)"/g);
  expectAmong(all(text, /(?:w:anchor="|REF )(\w+)/g), bookmarks);
  for (const name of bookmarks) expect(name).toMatch(/^\w{1,40}$/);
  for (const ids of [bookmarks, all(text, /<wp:docPr id="(\d+)"/g)]) expect(new Set(ids).size).toBe(ids.length);
  for (const name of ["document", "footnotes"]) {
    const relationships = strFromU8(files[`word/_rels/${name}.xml.rels`]);
    expectAmong(all(part(name), /r:(?:id|embed)="([^"]+)"/g), all(relationships, /Id="([^"]+)"/g));
  }
  // A cell ends with a paragraph, a row has a cell, and a note holds no note.
  expect(text).not.toMatch(/(?<!<\/w:p>|<w:p\/>)<\/w:tc>|(?<!<\/w:tc>)<\/w:tr>/);
  expect(part("footnotes")).not.toContain("<w:footnoteReference ");
  return { files, part, document, styled };
}

function expectAmong(used: string[], defined: string[]): void {
  expect(used.filter((name) => !defined.includes(name))).toEqual([]);
}

function expectWellFormed(xml: string): void {
  expect(xml).not.toMatch(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|&(?!\w+;|#x?\w+;)|"NaN"/u);
  const open: string[] = [];
  const unmatched = [...xml.matchAll(/<(\/?)([\w:]+)[^<>]*?(\/?)>/g)].filter(([, closes, name, isEmpty]) => {
    if (!closes && !isEmpty) open.push(name);
    return closes && open.pop() !== name;
  });
  expect([...unmatched, ...open]).toEqual([]);
}
