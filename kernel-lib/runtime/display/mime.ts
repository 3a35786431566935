import type { MimeBundle } from "../../host/front-end.js";

export type { MimeBundle };

/** The method by which a value offers its own rich form. Deno's kernel looks for the same symbol. */
export const DISPLAY: unique symbol = Symbol.for("Jupyter.display");

/** A value with a rich form. */
export interface Displayable {
  [DISPLAY](): MimeBundle | Promise<MimeBundle>;
}

/** Carries `{ name, value }` from `record` to whatever runs the notebook. */
export const RECORD_MIME = "application/vnd.kindlab.record+json";

/** Carries a `Notice`, so that a runner can repeat it where no reader misses it. */
export const NOTICE_MIME = "application/vnd.kindlab.notice+json";

/** Carries a `Finding` of the method checks. */
export const FINDING_MIME = "application/vnd.kindlab.finding+json";

/** Carries a `Fact` for the record of a run. */
export const PROVENANCE_MIME = "application/vnd.kindlab.provenance+json";

/** Carries `{ label, done, total }` for an output that is only a progress bar, which reports leave out. */
export const PROGRESS_MIME = "application/vnd.kindlab.progress+json";

/** The newest Vega-Lite type that JupyterLab draws. */
export const VEGA_LITE_MIME = "application/vnd.vegalite.v5+json";

/** Names the comm of a widget, which a front end with the widget extensions draws live. */
export const WIDGET_MIME = "application/vnd.jupyter.widget-view+json";

export function isDisplayable(value: unknown): value is Displayable {
  return typeof (value as Partial<Displayable> | null | undefined)?.[DISPLAY] === "function";
}
