import { escapeHtml } from "./escape-html.js";

/** Text that is known to be markup. */
export class Html {
  constructor(readonly text: string) {}
}

export type Part = Html | string | number | false | undefined | readonly Part[];

function textOf(part: Part): string {
  if (part instanceof Html) return part.text;
  if (Array.isArray(part)) return part.map(textOf).join("");
  return part === false || part === undefined ? "" : escapeHtml(String(part));
}

/** Markup in which every inserted string stays text. */
export function html(template: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(template.reduce((text, piece, i) => text + textOf(parts[i - 1]) + piece));
}
