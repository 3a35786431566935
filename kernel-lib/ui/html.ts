import { Html, html, type Part } from "../runtime/display/markup.js";

export { Html, html };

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
