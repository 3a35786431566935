// The kernel draws a live table, so this only shows each drawing and reports what the user does.
import type { Action, TableDrawing, TableRequest } from "../protocol.js";
import { type Control, patchHtml } from "./patch.js";

const TYPING_MILLISECONDS = 350;
const SCROLLING_MILLISECONDS = 100;
const COPIED_MILLISECONDS = 1500;

const tableOf = (element: Element): HTMLElement | null => element.closest<HTMLElement>("[data-table]");

/** The live tables inside `root`, each an element with its id in `data-table`. */
export class Tables {
  readonly #root: HTMLElement;
  readonly #send: (request: TableRequest) => void;
  readonly #heads = new IntersectionObserver((entries) => this.#noteHeads(entries), { rootMargin: "100px" });
  readonly #inView = new Set<HTMLElement>();
  #typing: number | undefined;
  #scrolling: number | undefined;

  constructor(root: HTMLElement, send: (request: TableRequest) => void) {
    this.#root = root;
    this.#send = send;
    root.addEventListener("click", (event) => this.#click(event));
    root.addEventListener("input", ({ target }) => this.#input(target as Control));
    root.addEventListener("keydown", (event) => this.#press(event));
  }

  show({ id, html = "" }: TableDrawing): void {
    const table = this.#root.querySelector<HTMLElement>(`[data-table="${CSS.escape(id)}"]`);
    if (!table) return;
    const hadFocus = table.contains(document.activeElement);
    const formBefore = table.querySelector<HTMLElement>(".kt-form");
    const hadHeads = table.querySelector("th") !== null;
    patchHtml(table, html);
    table.ariaBusy = "false";
    if (!hadHeads) this.watch();
    if (hadFocus) keepFocus(table, formBefore);
  }

  /** Starts to tell the kernel which columns are in view, since only those are summarised. */
  watch(): void {
    this.close();
    for (const head of this.#root.querySelectorAll("[data-table] th")) this.#heads.observe(head);
  }

  close(): void {
    this.#heads.disconnect();
    this.#inView.clear();
    clearTimeout(this.#scrolling);
  }

  #noteHeads(entries: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) this.#inView.add(target as HTMLElement);
      else this.#inView.delete(target as HTMLElement);
    }
    clearTimeout(this.#scrolling);
    this.#scrolling = setTimeout(() => this.#reportView(), SCROLLING_MILLISECONDS);
  }

  #reportView(): void {
    const heads = [...this.#inView];
    for (const table of new Set(heads.map(tableOf))) {
      const columns = heads.filter((head) => tableOf(head) === table).map((head) => Number(head.dataset.column));
      if (table) this.#send({ type: "table", id: String(table.dataset.table), action: { do: "see", columns } });
    }
  }

  #act(control: HTMLElement, more: object): void {
    const table = tableOf(control);
    if (!table || !control.dataset.action) return;
    const action: Action = { ...JSON.parse(control.dataset.action), ...more };
    // What has the focus is not redrawn, and some browsers leave it in the box on a click.
    if (action.do === "reset") (table.querySelector("input") as HTMLInputElement).value = "";
    table.ariaBusy = "true";
    this.#send({ type: "table", id: String(table.dataset.table), action });
  }

  #click({ target, shiftKey }: MouseEvent): void {
    const button = (target as Element).closest<HTMLElement>("[data-table] button");
    if (!button || button.ariaDisabled === "true") return;
    if (button.hasAttribute("data-copy")) void copyCode(button);
    const fields = [...(button.closest(".kt-form")?.querySelectorAll<Control>("[data-name]") ?? [])];
    const answers = Object.fromEntries(fields.map(({ dataset, value }) => [dataset.name, value]));
    this.#act(button, { ...answers, add: shiftKey });
  }

  #input(control: Control, delay = control.type === "search" ? TYPING_MILLISECONDS : 0): void {
    if (!control.dataset.action) return;
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => this.#act(control, { value: control.value }), delay);
  }

  #press(event: KeyboardEvent): void {
    const control = event.target as HTMLElement;
    if (!tableOf(control)) return;
    const form = control.closest(".kt-form");
    if (event.key === "Escape" && !form) return;
    // JupyterLab would otherwise take the arrow keys and the letters for its own commands.
    event.stopPropagation();
    if (event.key === "Escape") form?.querySelector<HTMLElement>("button:last-child")?.click();
    else if (control.matches("thead button")) moveInHead(control, event);
    else if (event.key === "Enter" && control.matches("input") && !event.isComposing) {
      event.preventDefault();
      if (form) form.querySelector("button")?.click();
      else this.#input(control as Control, 0);
    }
  }
}

/** The focus goes into a form that has opened, back to its column when it closes, and otherwise stays in the table. */
function keepFocus(table: HTMLElement, formBefore: HTMLElement | null): void {
  const form = table.querySelector<HTMLElement>(".kt-form");
  if (form && form !== formBefore) {
    form.querySelector<HTMLElement>('[data-name="value"]')?.focus();
  } else if (!table.contains(document.activeElement)) {
    const funnel = table.querySelector<HTMLElement>(`[data-column="${formBefore?.dataset.for}"] .kt-funnel`);
    (funnel ?? table.querySelector<HTMLElement>(".kt-scroll"))?.focus({ preventScroll: true });
  }
}

/** Left and right go along the heads. Up and down go through a column's commonest values. */
function moveInHead(button: HTMLElement, event: KeyboardEvent): void {
  const head = button.closest("thead") as HTMLTableSectionElement;
  const { cellIndex } = button.closest("th, td") as HTMLTableCellElement;
  const along = [...head.querySelectorAll<HTMLElement>("th button")];
  const down = [...head.querySelectorAll<HTMLElement>(`tr > :nth-child(${cellIndex + 1}) button:not(.kt-funnel)`)];
  const place = along.indexOf(along.includes(button) ? button : down[0]);
  const depth = Math.max(down.indexOf(button), 0);
  const targets: Record<string, HTMLElement | undefined> = {
    ArrowLeft: along[place - 1],
    ArrowRight: along[place + 1],
    ArrowUp: down[depth - 1],
    ArrowDown: down[depth + 1],
    Home: along[0],
    End: along.at(-1),
  };
  if (!(event.key in targets)) return;
  event.preventDefault();
  targets[event.key]?.focus();
}

/** A page that is not secure has no clipboard, so the code is selected too. */
async function copyCode(button: HTMLElement): Promise<void> {
  const code = button.previousElementSibling as HTMLElement;
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(code);
    button.textContent = "Selected";
  }
  setTimeout(() => button.replaceChildren("Copy"), COPIED_MILLISECONDS);
}
