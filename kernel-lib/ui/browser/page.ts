// An app's page. The kernel draws it, so this only shows each drawing and reports what the visitor does.
import { type Control, patchHtml } from "../../extensions/explore/browser/patch.js";
import { saveFile } from "../../extensions/explore/browser/save-file.js";
import { Tables } from "../../extensions/explore/browser/tables.js";
import type { AppMessage, PageMessage } from "../protocol.js";

type Send = (message: PageMessage) => void;

const DRAG_MILLISECONDS = 120;
/** A scroll bar that comes and goes must not set off an endless round of drawings. */
const MIN_RESIZE_PIXELS = 20;

function readFile(file: File): Promise<{ name: string; base64: string }> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).replace(/^.*,/s, "") });
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
}

async function currentValue(field: HTMLElement): Promise<unknown> {
  if (field instanceof HTMLFieldSetElement) {
    const chosen = [...field.querySelectorAll<HTMLInputElement>(":checked")].map((input) => input.value);
    return field.dataset.type === "radio" ? chosen[0] : chosen;
  }
  const { type, value, checked, files } = field as HTMLInputElement;
  if (type === "checkbox") return checked;
  if (type === "number" || type === "range") return Number(value);
  if (type !== "file") return value;
  const file = files?.[0];
  const limit = Number(field.dataset.limit);
  if (file && file.size > limit) throw new Error(`${file.name} is too large. The limit is ${limit / 2 ** 20} MB.`);
  return file ? readFile(file) : null;
}

/** One view of an app, inside `root`. */
class Page {
  readonly #root: HTMLElement;
  readonly #send: Send;
  readonly #status = document.createElement("div");
  readonly #content = document.createElement("div");
  readonly #sizes = new ResizeObserver(() => this.#reportWidth());
  readonly #tables: Tables;
  /** Hears the query string that stands for each drawing. */
  onAddress: ((address: string) => void) | undefined;
  #width = Number.NEGATIVE_INFINITY;
  #turn = 0;
  #dragging: number | undefined;

  constructor(root: HTMLElement, send: Send) {
    this.#root = root;
    this.#send = send;
    this.#tables = new Tables(this.#content, send);
    root.classList.add("kl-app");
    root.dataset.lmSuppressShortcuts = "true";
    root.ariaBusy = "true";
    this.#status.className = "kl-status";
    this.#status.role = "alert";
    root.replaceChildren(this.#status, this.#content);
    root.addEventListener("click", (event) => this.#click(event));
    root.addEventListener("input", (event) => this.#drag(event));
    root.addEventListener("change", (event) => this.#change(event.target as Control));
    root.addEventListener("submit", (event) => this.#submit(event));
    root.addEventListener("keydown", (event) => {
      // JupyterLab would otherwise take the arrow keys and the letters for its own commands.
      if (event.key !== "Escape") event.stopPropagation();
      this.#moveAmongTabs(event);
    });
    root.addEventListener("pointerover", (event) => addTooltip(event.target as Element));
    this.#sizes.observe(root);
  }

  receive(message: AppMessage): void {
    if (message.type === "file") {
      saveFile(message.name, message.base64);
      return;
    }
    if (message.type === "table") {
      this.#tables.show(message);
      return;
    }
    // A drawing from before the last input would undo it for a moment.
    if (message.turn < this.#turn) return;
    this.#root.ariaBusy = "false";
    this.warn(message.type === "refusal" ? message.reason : (message.warning ?? ""));
    if (message.type !== "draw") return;
    patchHtml(this.#content, message.html);
    this.#tables.watch();
    this.onAddress?.(message.address);
  }

  warn(text: string): void {
    const box = Object.assign(document.createElement("div"), { className: "kl-message kl-warning", textContent: text });
    if (text) this.#status.replaceChildren(box);
    else this.#status.replaceChildren();
  }

  /** Says why nothing will answer any more. */
  stop(reason: string): void {
    this.warn(reason);
    for (const waiting of [this.#root, ...this.#root.querySelectorAll("[aria-busy]")]) waiting.ariaBusy = "false";
  }

  close(): void {
    this.#sizes.disconnect();
    this.#tables.close();
    this.#send({ type: "close" });
  }

  #reportWidth(): void {
    const width = this.#content.clientWidth;
    if (width === 0 || Math.abs(width - this.#width) < MIN_RESIZE_PIXELS) return;
    this.#width = width;
    this.#send({ type: "resize", width });
  }

  async #input(fields: HTMLElement[], more: Record<string, unknown> = {}): Promise<void> {
    try {
      const entries = await Promise.all(fields.map(async (field) => [field.dataset.field, await currentValue(field)]));
      this.#root.ariaBusy = "true";
      this.#send({ type: "input", values: { ...Object.fromEntries(entries), ...more }, turn: ++this.#turn });
    } catch (error) {
      this.warn((error as Error).message);
    }
  }

  #click({ target }: Event): void {
    const button = (target as Element).closest("button");
    const { set, value = "null", download } = button?.dataset ?? {};
    if (download) this.#send({ type: "download", id: download });
    if (set && button?.ariaDisabled !== "true") void this.#input([], { [set]: JSON.parse(value) });
  }

  #drag({ target }: Event): void {
    const slider = target as HTMLInputElement;
    if (slider.type !== "range") return;
    slider.parentElement?.querySelector("output")?.replaceChildren(slider.value);
    clearTimeout(this.#dragging);
    this.#dragging = setTimeout(() => this.#change(slider), DRAG_MILLISECONDS);
  }

  #change(control: Control): void {
    clearTimeout(this.#dragging);
    const field = control.closest<HTMLElement>("[data-field]");
    if (field && !control.form && control.reportValidity()) void this.#input([field]);
  }

  #submit(event: SubmitEvent): void {
    event.preventDefault();
    const fields = [...(event.target as HTMLFormElement).querySelectorAll<HTMLElement>("[data-field]")];
    const id = event.submitter?.dataset.submit;
    void this.#input(fields, id ? { [id]: true } : {});
  }

  #moveAmongTabs(event: KeyboardEvent): void {
    const tab = event.target as HTMLElement;
    const tabs = tab.role === "tab" ? [...(tab.parentElement?.children ?? [])] : [];
    const places: Record<string, number> = {
      ArrowLeft: tabs.indexOf(tab) - 1,
      ArrowRight: tabs.indexOf(tab) + 1,
      Home: 0,
      End: -1,
    };
    if (tabs.length === 0 || !(event.key in places)) return;
    event.preventDefault();
    const next = tabs.at(places[event.key] % tabs.length) as HTMLElement;
    next.focus();
    next.click();
  }
}

/** Vega labels each mark with its values, for screen readers. The same text serves as its tooltip. */
function addTooltip(mark: Element): void {
  const text = mark.matches(".role-mark > *") && !mark.firstElementChild && mark.ariaLabel;
  if (text) {
    mark.append(
      Object.assign(document.createElementNS(mark.namespaceURI, "title"), { textContent: text.replaceAll("; ", "\n") }),
    );
  }
}

/** It also takes the token out of the address, since a cookie stands for it by now. */
function showAddress(query: string): void {
  const search = query && `?${query}`;
  if (search !== location.search) history.replaceState(null, "", location.pathname + search);
}

/** For `kindlab serve`. */
export function connect(root: HTMLElement): void {
  const socket = new WebSocket(new URL("socket", location.href).href.replace(/^http/, "ws"));
  let page: Page | undefined;
  const start = (): Page => {
    page ??= new Page(root, (message) => socket.send(JSON.stringify(message)));
    page.onAddress = showAddress;
    return page;
  };
  socket.onopen = () => {
    const query = new URLSearchParams(location.search);
    query.delete("token");
    if (query.size > 0) socket.send(JSON.stringify({ type: "address", query: String(query) }));
    start();
  };
  socket.onmessage = ({ data }) => start().receive(JSON.parse(data));
  socket.onclose = ({ reason }) => {
    start().stop(reason || "The app has stopped, or cannot be reached. Reload the page to try again.");
  };
}

interface Model {
  send(content: object): void;
  on(event: string, listener: (content: { view: string; message: AppMessage }) => void): void;
  off(event: string, listener: unknown): void;
}

/** For JupyterLab, as anywidget expects it. */
export default {
  render({ model, el }: { model: Model; el: HTMLElement }): () => void {
    const view = crypto.getRandomValues(new Uint32Array(2)).join("-");
    const page: Page = new Page(el, (message) => {
      try {
        model.send({ view, message });
      } catch {
        // A restart ends the comm.
        page.stop("The kernel has stopped. Run the cell again to use this app.");
      }
    });
    const listener = (content: { view: string; message: AppMessage }): void => {
      if (content.view === view) page.receive(content.message);
    };
    model.on("msg:custom", listener);
    return () => {
      model.off("msg:custom", listener);
      page.close();
    };
  },
};
