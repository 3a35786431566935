import type { IBaseParagraphStyleOptions, IBorderOptions, IParagraphStyleOptions, IStylesOptions } from "docx";
import { INDENT } from "./page.js";

export const INK = "1C2330";
export const MUTED = "5B6573";
export const RULE = "DDE1E7";
const ACCENT = "1F5FAE";
const WASH = "F6F7F9";
const MONOSPACE = "Consolas";

export const CODE_POINTS = 8;
export const TABLE_POINTS = 9;

/** The paragraph styles. Where Word has one of its own for the job, this is its id, so a course's template restyles it. */
export type Style =
  keyof typeof OWN_STYLES | "Title" | `Heading${number}` | "Caption" | "Bibliography" | "FootnoteText";

/** The character style for each class of highlighted code. */
export const TOKEN_STYLES = new Map([
  ["hljs-keyword", "CodeKeyword"],
  ["hljs-literal", "CodeKeyword"],
  ["hljs-string", "CodeString"],
  ["hljs-regexp", "CodeString"],
  ["hljs-number", "CodeNumber"],
  ["hljs-title", "CodeName"],
  ["hljs-built_in", "CodeName"],
  ["hljs-type", "CodeName"],
  ["hljs-comment", "CodeComment"],
]);

/** A line whose width is in eighths of a point. */
export const line = (color: string, size: number, space = 0): IBorderOptions => ({
  style: "single",
  color,
  size,
  space,
});

const halfPoints = (points: number): number => points * 2;
const SINGLE_SPACED = { line: 240, lineRule: "auto" } as const;

function heading(level: number, points: number, before: number): IBaseParagraphStyleOptions {
  return {
    run: { size: halfPoints(points), bold: true, color: INK },
    paragraph: { outlineLevel: level - 1, keepNext: true, keepLines: true, spacing: { before, after: 100 } },
  };
}

function callout(name: string, edge: string, fill: string): Omit<IParagraphStyleOptions, "id"> {
  return {
    name,
    run: { size: halfPoints(10) },
    paragraph: { border: { left: line(edge, 24, 6) }, shading: { type: "clear", fill }, indent: { left: 180 } },
  };
}

const CODE = { font: MONOSPACE, size: halfPoints(CODE_POINTS), noProof: true };
const CODE_SPACING = { ...SINGLE_SPACED, before: 80, after: 160 };

const OWN_STYLES = {
  BodyText: { name: "Body Text" },
  Subtitle: { name: "Subtitle", run: { size: halfPoints(16), color: MUTED }, paragraph: { spacing: { after: 360 } } },
  Author: { name: "Author", run: { size: halfPoints(13) }, paragraph: { spacing: { after: 60 } } },
  Affiliation: { name: "Affiliation", run: { color: MUTED }, paragraph: { spacing: { after: 60 } } },
  Date: { name: "Date", run: { color: MUTED }, paragraph: { spacing: { before: 200, after: 600 } } },
  Abstract: { name: "Abstract", run: { size: halfPoints(10.5) } },
  TOCHeading: {
    name: "TOC Heading",
    run: { size: halfPoints(17), bold: true },
    paragraph: { keepNext: true, spacing: { after: 160 } },
  },
  Footer: { name: "footer", run: { size: halfPoints(9), color: MUTED }, paragraph: { alignment: "center" } },
  ListParagraph: { name: "List Paragraph", paragraph: { spacing: { after: 70 } } },
  Quote: {
    name: "Quote",
    run: { color: MUTED },
    paragraph: { border: { left: line(RULE, 18, 8) }, indent: { left: INDENT } },
  },
  Label: { name: "Label", run: { bold: true }, paragraph: { keepNext: true, spacing: { before: 120, after: 40 } } },
  Definition: { name: "Definition", paragraph: { indent: { left: INDENT }, spacing: { after: 40 } } },
  Figure: {
    name: "Figure",
    paragraph: { alignment: "center", spacing: { ...SINGLE_SPACED, before: 160, after: 80 } },
  },
  // The estimate of the contents' pages can leave an equation out, so its line is given a usual one's height.
  Equation: { name: "Equation", paragraph: { alignment: "center", spacing: { line: 640, lineRule: "atLeast" } } },
  SourceCode: {
    name: "Source Code",
    run: { ...CODE, color: "444D5A" },
    paragraph: { shading: { type: "clear", fill: WASH }, spacing: CODE_SPACING },
  },
  Output: { name: "Output", run: CODE, paragraph: { spacing: CODE_SPACING } },
  ErrorOutput: { ...callout("Error Output", "C0362C", "FDF0EF"), run: CODE },
  Notice: callout("Notice", "D9822B", "FDF3E7"),
  Information: callout("Information", "3B7DD8", "EBF2FB"),
  Failure: callout("Failure", "C0362C", "FDF0EF"),
  Finding: callout("Finding", "B5379B", "F9EBF6"),
  TableText: {
    name: "Table Text",
    run: { size: halfPoints(TABLE_POINTS) },
    paragraph: { spacing: { ...SINGLE_SPACED, before: 40, after: 40 } },
  },
  TableHeading: { name: "Table Heading", basedOn: "TableText", run: { bold: true }, paragraph: { keepNext: true } },
  Note: { name: "Note", run: { size: halfPoints(9), color: MUTED }, paragraph: { spacing: { before: 60 } } },
  Continued: { name: "Continued", basedOn: "Note", paragraph: { keepNext: true, spacing: { after: 40 } } },
  Gap: { name: "Gap", run: { size: 2 }, paragraph: { spacing: { line: 140, lineRule: "exact", after: 0 } } },
} satisfies Record<string, Omit<IParagraphStyleOptions, "id">>;

/** `language` is the one that Word checks the spelling in. */
export const stylesIn = (language: string | undefined): IStylesOptions => ({
  default: {
    document: {
      run: { font: "Calibri", size: halfPoints(11), color: INK, language: language ? { value: language } : undefined },
      paragraph: { spacing: { after: 140, line: 264, lineRule: "auto" } },
    },
    title: {
      run: { size: halfPoints(28), bold: true },
      paragraph: { spacing: { ...SINGLE_SPACED, before: 2800, after: 240 }, border: { bottom: line(INK, 12, 8) } },
    },
    heading1: heading(1, 17, 400),
    heading2: heading(2, 13.5, 280),
    heading3: heading(3, 12, 220),
    heading4: heading(4, 11, 180),
    heading5: heading(5, 11, 180),
    heading6: heading(6, 11, 180),
    caption: {
      run: { size: halfPoints(9.5), color: MUTED, italics: false, bold: false },
      paragraph: { keepLines: true, spacing: { ...SINGLE_SPACED, before: 120, after: 140 } },
    },
    bibliography: { paragraph: { indent: { left: INDENT, hanging: INDENT } } },
    footnoteText: { run: { size: halfPoints(9) }, paragraph: { spacing: { ...SINGLE_SPACED, after: 40 } } },
    hyperlink: { run: { color: ACCENT, underline: {} } },
  },
  paragraphStyles: Object.entries(OWN_STYLES).map(([id, style]) => ({ id, basedOn: "Normal", ...style })),
  characterStyles: [
    // The library bases its own character styles on this one, and leaves it out.
    { id: "DefaultParagraphFont", name: "Default Paragraph Font", semiHidden: true },
    { id: "Code", name: "Code", run: { font: MONOSPACE, noProof: true } },
    { id: "CodeKeyword", name: "Code Keyword", run: { color: "7347A8" } },
    { id: "CodeString", name: "Code String", run: { color: "23704A" } },
    { id: "CodeNumber", name: "Code Number", run: { color: "9A4F0B" } },
    { id: "CodeName", name: "Code Name", run: { color: "2B5C9B" } },
    { id: "CodeComment", name: "Code Comment", run: { color: "666F7B", italics: true } },
  ],
});
