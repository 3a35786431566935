import type { IParagraphOptions, IRunPropertiesOptions } from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute } from "../html/elements.js";
import { byClass, hasClass, styleOf } from "./html-tree.js";
import { MUTED, TOKEN_STYLES } from "./styles.js";

/** How a stretch of text looks. */
export type Format = IRunPropertiesOptions;

const BY_TAG: Record<string, Format> = {
  b: { bold: true },
  strong: { bold: true },
  i: { italics: true },
  em: { italics: true },
  var: { italics: true },
  u: { underline: {} },
  ins: { underline: {} },
  s: { strike: true },
  del: { strike: true },
  sub: { subScript: true, superScript: false },
  sup: { superScript: true, subScript: false },
  mark: { shading: { type: "clear", fill: "FFF1B8" } },
  code: { style: "Code" },
  kbd: { style: "Code" },
  samp: { style: "Code" },
};

const BY_CLASS = new Map<string, Format>([
  ...[...TOKEN_STYLES].map(([name, style]): [string, Format] => [name, { style }]),
  ["absent", { italics: true, color: MUTED }],
  ["null", { italics: true, color: MUTED }],
  ["callout-title", { bold: true }],
  ["abstract-title", { bold: true }],
  ["kl-label", { color: MUTED }],
  ["kl-figure-value", { bold: true, size: 28 }],
  ["kl-good", { color: "17703A" }],
  ["kl-bad", { color: "B42318" }],
]);

const NAMED_COLOURS = new Map([
  ["black", "000000"],
  ["white", "FFFFFF"],
  ["gray", "808080"],
  ["grey", "808080"],
  ["red", "FF0000"],
  ["orange", "FFA500"],
  ["yellow", "FFFF00"],
  ["green", "008000"],
  ["blue", "0000FF"],
  ["purple", "800080"],
]);

/** The format inside an element, given that around it. */
export function formatOf(element: Tree.Element, around: Format): Format {
  const format = { ...around, ...BY_TAG[element.tagName], ...byClass(element, BY_CLASS) };
  const weight = styleOf(element, "font-weight");
  if (weight) format.bold = weight.startsWith("bold") || Number(weight) >= 600;
  if (styleOf(element, "font-style") === "italic") format.italics = true;
  if (styleOf(element, "text-decoration") === "underline") format.underline = {};
  const color = hexColour(styleOf(element, "color") ?? attribute(element, "color"));
  if (color) format.color = color;
  const fill = hexColour(styleOf(element, "background-color") ?? styleOf(element, "background"));
  if (fill) format.shading = { type: "clear", fill };
  return format;
}

/** A CSS colour as Word's six digits, if it is plain and opaque. */
function hexColour(css = ""): string | undefined {
  if (/^#[\da-f]{6}$/i.test(css)) return css.slice(1);
  if (/^#[\da-f]{3}$/i.test(css)) return css.slice(1).replace(/./g, "$&$&");
  const channels = /^rgb\((\d+), *(\d+), *(\d+)\)$/.exec(css)?.slice(1);
  if (channels) return Buffer.from(channels.map((it) => Math.min(Number(it), 255))).toString("hex");
  return NAMED_COLOURS.get(css);
}

export function alignmentOf(element: Tree.Element): IParagraphOptions["alignment"] {
  if (element.tagName === "center") return "center";
  if (hasClass(element, "num")) return "right";
  const side = styleOf(element, "text-align") ?? attribute(element, "align");
  return side === "left" || side === "center" || side === "right" ? side : undefined;
}
