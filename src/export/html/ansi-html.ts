import { stripVTControlCharacters } from "node:util";
import Anser from "anser";
import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";

type Palette = Record<string, string>;

/** The terminal's eight colours, dark enough to read on white. */
const FOREGROUND: Palette = {
  black: "#24292f",
  red: "#b42318",
  green: "#116329",
  yellow: "#845306",
  blue: "#0550ae",
  magenta: "#8250df",
  cyan: "#0e7490",
  white: "#636c76",
};
/** The same colours, pale enough to read upon. */
const BACKGROUND: Palette = {
  black: "#d0d7de",
  red: "#ffd8d3",
  green: "#d2f4d9",
  yellow: "#fff1b8",
  blue: "#d6e8ff",
  magenta: "#ecdcff",
  cyan: "#cff3f8",
  white: "#eaeef2",
};

const DECORATIONS: Partial<Record<Anser.DecorationName, string>> = {
  bold: "font-weight:bold",
  dim: "opacity:.7",
  italic: "font-style:italic",
  underline: "text-decoration:underline",
};

/** A Select Graphic Rendition code. The group is what follows `ESC[`, which is what anser takes. */
const STYLE_CODE = new RegExp(`${"\u001b"}\\[([\\d;]*m)`);

/**
 * Terminal text as HTML. Colours and emphasis are kept, and every other escape code is dropped. Anser sees only the
 * style codes, since after some others, such as `ESC[4:3m`, it loses the text up to the next line.
 */
export function ansiHtml(text: string): string {
  // A parser gives colours either by name, which our palettes need, or as RGB, which the other colours need.
  const nameParser = new Anser();
  const rgbParser = new Anser();
  let css = "";
  let html = "";
  for (const [index, part] of text.split(STYLE_CODE).entries()) {
    const isCode = index % 2 === 1;
    if (isCode) {
      const named = nameParser.processChunkJson(part, { use_classes: true }, true);
      css = cssOf(named, rgbParser.processChunkJson(part, {}, true));
      continue;
    }
    const content = escapeHtml(stripVTControlCharacters(part));
    html += css && content ? `<span style="${css}">${content}</span>` : content;
  }
  return html;
}

function cssOf(named: Anser.AnserJsonEntry, rgb: Anser.AnserJsonEntry): string {
  const declarations = named.decorations.flatMap((name) => DECORATIONS[name] ?? []);
  if (named.fg) declarations.push(`color:${colourOf(named.fg, rgb.fg, FOREGROUND)}`);
  if (named.bg) declarations.push(`background:${colourOf(named.bg, rgb.bg, BACKGROUND)}`);
  return declarations.join(";");
}

function colourOf(className: string, rgb: string, palette: Palette): string {
  const name = className.replace(/^ansi-(bright-)?/, "");
  return palette[name] ?? `rgb(${rgb.replaceAll(" ", "")})`;
}
