// Brings a notebook's tables to life. It is a widget with no view: an output holds only the plain table and a marker, so
// wherever this script or its kernel is missing, the plain table is what shows.
import type { TableMessage, TableRequest } from "../protocol.js";
import { saveFile } from "./save-file.js";
import { Tables } from "./tables.js";

interface StatusSignal {
  connect(listener: (kernel: unknown, status: string) => void): void;
  disconnect(listener: unknown): void;
}

interface Model {
  get(name: "prefix"): string;
  send(content: object): void;
  on(event: string, listener: (content: TableMessage) => void): void;
  widget_manager?: { kernel?: { statusChanged?: StatusSignal; disposed?: StatusSignal } };
}

/** A live table in place of the plain one before `marker`. */
class Pane {
  readonly id: string;
  readonly #element = document.createElement("div");
  readonly #plain: HTMLElement;
  readonly #tables: Tables;

  constructor(
    readonly marker: HTMLElement,
    send: (request: TableRequest) => void,
  ) {
    this.id = String(marker.dataset.kindlabLive);
    this.#plain = marker.previousElementSibling as HTMLElement;
    const table = Object.assign(document.createElement("div"), { className: "kt tex2jax_ignore mathjax_ignore" });
    table.dataset.table = this.id;
    this.#element.dataset.lmSuppressShortcuts = "true";
    this.#element.append(table);
    this.#tables = new Tables(this.#element, send);
  }

  show(html: string): void {
    if (!this.#element.parentNode) this.#plain.replaceWith(this.#element);
    this.#tables.show({ type: "table", id: this.id, html });
  }

  /** Puts the plain table back, and says why if the live one was in use. */
  end(reason: string): void {
    this.#tables.close();
    if (!this.#element.parentNode) return;
    const note = Object.assign(document.createElement("p"), { role: "status", textContent: reason });
    if (this.#element.querySelector('[aria-busy="true"]')) this.#element.after(note);
    this.#element.replaceWith(this.#plain);
  }
}

function initialize({ model }: { model: Model }): () => void {
  const selector = `[data-kindlab-live^="${model.get("prefix")}"]`;
  const panes = new Map<Element, Pane>();
  // JupyterLab takes an output off the page and puts it back as the notebook scrolls, and its pane must last through that.
  const detached = new WeakMap<Element, Pane>();
  const send = (request: TableRequest): void => {
    try {
      model.send(request);
    } catch {
      // The comm has ended with its kernel.
      stop();
    }
  };

  const findTables = (): void => {
    for (const [marker, pane] of panes) {
      if (marker.isConnected) continue;
      panes.delete(marker);
      detached.set(marker, pane);
    }
    for (const marker of document.querySelectorAll<HTMLElement>(selector)) {
      if (panes.has(marker) || !marker.previousElementSibling) continue;
      const pane = detached.get(marker) ?? new Pane(marker, send);
      panes.set(marker, pane);
      send({ type: "table", id: pane.id, action: { do: "show" } });
    }
  };
  let isSearchDue = false;
  const changes = new MutationObserver(() => {
    if (isSearchDue) return;
    isSearchDue = true;
    requestAnimationFrame(() => {
      isSearchDue = false;
      findTables();
    });
  });

  const kernel = model.widget_manager?.kernel;
  const onStatus = (_: unknown, status: string): void => {
    if (/restarting|dead|terminating/.test(status)) stop();
  };
  const stop = (): void => {
    changes.disconnect();
    kernel?.statusChanged?.disconnect(onStatus);
    for (const pane of panes.values()) pane.end("The kernel has stopped. Run the cell again to explore this table.");
    panes.clear();
  };

  model.on("msg:custom", (message) => {
    if (message.type === "file") {
      // Another window on the same kernel hears this too.
      if (document.visibilityState === "visible") saveFile(message.name, message.base64);
      return;
    }
    for (const pane of [...panes.values()].filter(({ id }) => id === message.id)) {
      if (message.html) pane.show(message.html);
      else pane.end("The kernel has let go of this table. Run the cell again to explore it.");
    }
  });
  model.on("comm:close", stop);
  kernel?.statusChanged?.connect(onStatus);
  kernel?.disposed?.connect(stop);
  changes.observe(document.body, { childList: true, subtree: true });
  // A model cannot send until it has been made.
  setTimeout(findTables);
  return stop;
}

export default { initialize };
