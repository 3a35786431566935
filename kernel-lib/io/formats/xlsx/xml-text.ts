import { DamagedWorkbook } from "./damaged-workbook.js";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;" };
const LAST_CODE_POINT = 0x10ffff;

/** The text that XML's character data stands for. */
export function decodeXml(raw: string): string {
  const text = raw.includes("\r") ? raw.replace(/\r\n?/g, "\n") : raw;
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(amp|lt|gt|quot|apos));/g, (_, digits: string, name: string) => {
    if (name) return ENTITIES[name];
    const code = Number(`0${digits}`);
    if (code > LAST_CODE_POINT) throw new DamagedWorkbook();
    return String.fromCodePoint(code);
  });
}

/** A workbook spells a character that XML cannot hold as `_x0001_`. */
export function decodeXstring(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

export const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
/** That, and an underscore that could be taken for the start of such a character's spelling. */
const NEEDS_SPELLING = new RegExp(`${NOT_XML.source}|_(?=x[\\da-fA-F]{4})`, "gu");

/** Any text, fit for an element or an attribute of a workbook. */
export function encodeXstring(text: string): string {
  const spell = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return text.replace(NEEDS_SPELLING, spell).replace(/[&<>"\r]/g, (character) => ESCAPES[character]);
}
