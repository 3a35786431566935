import { escapeHtml } from "../runtime/display/escape-html.js";

/** Text that is known to be markup. */
export class Html {
  constructor(readonly text: string) {}
}

type Part = Html | string | number | false | undefined | readonly Part[];

function textOf(part: Part): string {
  if (part instanceof Html) return part.text;
  if (Array.isArray(part)) return part.map(textOf).join("");
  return part === false || part === undefined ? "" : escapeHtml(String(part));
}

/** Markup in which every inserted string stays text. */
export function html(template: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(template.reduce((text, piece, i) => text + textOf(parts[i - 1]) + piece));
}

/** Where something is being drawn. */
export interface Canvas {
  /** The room across, in pixels. */
  readonly width: number;
  /** The visitor's view. Without one the drawing is a still, with no controls. */
  readonly view?: string;
}

export type Element = (canvas: Canvas) => Html | Promise<Html>;

/** A button that sets one value. In a still it is only its label. */
export function setter(
  { view }: Canvas,
  id: string,
  value: unknown,
  label: Part,
  className: string,
  attributes: Part = "",
): Html {
  if (!view) return html`<span class="${className}">${label}</span>`;
  return html`<button type="button" class="${className}" data-set="${id}" data-value="${JSON.stringify(value)}" ${attributes}>${label}</button>`;
}
