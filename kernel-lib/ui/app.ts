import { invalidArgument } from "../core/errors/kindlab-error.js";
import { openWidget, type Widget } from "../extensions/explore/widget.js";
import type { Comm, CommOptions, MimeBundle } from "../host/front-end.js";
import { currentFrontEnd } from "../runtime/display/front-end.js";
import { WIDGET_MIME } from "../runtime/display/mime.js";
import { notify } from "../runtime/display/notice.js";
import { errorText } from "../runtime/error-text.js";
import { AppRun } from "./app-run.js";
import { MAX_VIEWS } from "./limits.js";
import { pageScript } from "./page-script.js";
import type { PageMessage } from "./protocol.js";
import { APP_STYLE } from "./style.js";
import type { Section } from "./ui.js";
import { startRun, View } from "./view.js";

/** The width of a report's column. */
const STILL_WIDTH = 820;

/**
 * Shows an app under the cell. Its function runs again whenever an input changes, with each visitor's own values.
 * `kindlab serve` makes a site of a notebook's last app, and a report shows its first state, with every tab.
 *
 * @example
 * await app((ui) => {
 *   const count = ui.slider("Stores", { min: 3, max: 20, value: 10 });
 *   ui.chart(totals.limit(count).plot.bar({ x: "Store", y: "Total" }));
 * });
 */
export async function app(body: Section): Promise<void> {
  if (typeof body !== "function") {
    throw invalidArgument('app needs a function, such as app((ui) => ui.title("Sales")).');
  }
  const page = startRun(body, new AppRun(new Map()));
  await page.place.run.finished();
  const still = await page.drawPage({ width: STILL_WIDTH });
  // An app that cannot even start is the notebook's mistake, and not one visitor's.
  for (const error of page.place.run.errors) throw error;
  for (const error of page.place.run.foldedErrors) {
    notify({ level: "warning", message: `A tab or an expander of this app failed: ${errorText(error)}` });
  }

  const frontEnd = currentFrontEnd();
  const bundle: MimeBundle = {};
  if (frontEnd.openComm) {
    const widget = openApp(frontEnd.openComm, body);
    bundle[WIDGET_MIME] = { version_major: 2, version_minor: 0, model_id: widget.id };
  }
  bundle["text/html"] =
    `<style>${APP_STYLE}</style><div class="kl-app kl-frozen tex2jax_ignore mathjax_ignore">${still.text}</div>`;
  bundle["text/plain"] = "An app. It runs in JupyterLab, or as a site with `kindlab serve`.";
  frontEnd.emit(bundle);
}

/** Each of the widget's messages names the view that it comes from or goes to. */
function openApp(openComm: (options: CommOptions) => Comm, body: Section): Widget {
  const views = new Map<string, View>();

  const deliver = ({ view: id, message }: { view?: unknown; message?: PageMessage }): void => {
    if (typeof id !== "string" || !message) return;
    const view = views.get(id) ?? new View(id, body, (answer) => widget.send({ view: id, message: answer }));
    // Putting it back at the end keeps the map in order of last use.
    views.delete(id);
    if (message.type === "close") {
      view.close();
      return;
    }
    views.set(id, view);
    if (views.size > MAX_VIEWS) deliver({ view: views.keys().next().value, message: { type: "close" } });
    void view.receive(message);
  };
  const widget = openWidget(openComm, {
    name: "kindlab.app",
    script: pageScript(),
    style: APP_STYLE,
    onMessage: deliver,
  });
  return widget;
}
