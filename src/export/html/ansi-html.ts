import { stripVTControlCharacters } from "node:util";
import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";

/** The terminal's eight colours, dark enough to read on white, and pale enough to read upon. */
const INK = ["#24292f", "#b42318", "#116329", "#845306", "#0550ae", "#8250df", "#0e7490", "#636c76"];
const PAPER = ["#d0d7de", "#ffd8d3", "#d2f4d9", "#fff1b8", "#d6e8ff", "#ecdcff", "#cff3f8", "#eaeef2"];

const SWITCHES: Record<number, Style> = {
  1: { "font-weight": "bold" },
  2: { opacity: ".7" },
  3: { "font-style": "italic" },
  4: { "text-decoration": "underline" },
  22: { "font-weight": "", opacity: "" },
  23: { "font-style": "" },
  24: { "text-decoration": "" },
  39: { color: "" },
  49: { background: "" },
};

const STYLE_CODES = new RegExp(`${"\u001b"}\\[([\\d;]*)m`);

type Style = Record<string, string>;

/** Terminal text as HTML. Colours and emphasis are kept, and every other escape code is dropped. */
export function ansiHtml(text: string): string {
  let style: Style = {};
  let html = "";
  for (const [index, part] of text.split(STYLE_CODES).entries()) {
    if (index % 2 === 1) {
      style = restyle(style, part.split(";").map(Number));
      continue;
    }
    const css = Object.entries(style)
      .filter(([, value]) => value)
      .map((entry) => entry.join(":"))
      .join(";");
    const content = escapeHtml(stripVTControlCharacters(part));
    html += css && content ? `<span style="${css}">${content}</span>` : content;
  }
  return html;
}

function restyle(before: Style, codes: number[]): Style {
  let style = { ...before };
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    const group = Math.floor(code / 10);
    const shade = code % 10;
    if (code === 0) style = {};
    else if (code === 38) style.color = extendedColour(codes, INK);
    else if (code === 48) style.background = extendedColour(codes, PAPER);
    else if (code in SWITCHES) Object.assign(style, SWITCHES[code]);
    else if (group === 3 || group === 9) style.color = INK[shade];
    else if (group === 4 || group === 10) style.background = PAPER[shade];
  }
  return style;
}

/** Takes from `codes` either `2;r;g;b`, or `5;n` of the 256: sixteen named, a cube of 6 × 6 × 6, then greys. */
function extendedColour(codes: number[], named: string[]): string {
  if (codes.shift() === 2) return `rgb(${codes.splice(0, 3)})`;
  const index = codes.shift() ?? 0;
  if (index < 16) return named[index % 8];
  if (index >= 232) return `rgb(${Array(3).fill((index - 232) * 10 + 8)})`;
  return `rgb(${[36, 6, 1].map((place) => Math.floor((index - 16) / place) % 6).map((level) => level && level * 40 + 55)})`;
}
