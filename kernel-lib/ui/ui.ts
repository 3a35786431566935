import { invalidArgument } from "../core/errors/kindlab-error.js";
import type { Place } from "./container.js";
import { type Canvas, type Html, html, setter } from "./html.js";
import { Inputs } from "./inputs.js";

/** A function that fills part of the page. */
export type Section = (ui: Ui) => unknown;

// These match the style sheet.
const GAP = 24;
const SIDEBAR_WIDTH = 240;
const PANEL_PADDING = 34;
const MIN_WIDTH_FOR_SIDEBAR = 760;
const MIN_COLUMN_WIDTH = 140;
const MAX_COLUMNS = 12;

/** A page, or a part of one: what an app's function shows things on and asks things of. */
export class Ui extends Inputs {
  readonly #root: Ui;
  #sidebar: Ui | undefined;

  /** @internal */
  constructor(place: Place, root?: Ui) {
    super(place);
    this.#root = root ?? this;
  }

  /**
   * A panel beside the page, or on a narrow screen above it.
   *
   * @example
   * const country = ui.sidebar.select("Country", countries);
   */
  get sidebar(): Ui {
    this.#root.#sidebar ??= new Ui({ run: this.place.run, path: "sidebar" }, this.#root);
    return this.#root.#sidebar;
  }

  /**
   * Parts that stand side by side where there is room: this many, or with these shares of the width.
   *
   * @example
   * const [left, right] = ui.columns(2);
   * left.metric("Rows", 541_909);
   */
  columns(shares: number | readonly number[]): Ui[] {
    const widths =
      typeof shares === "number" ? Array.from({ length: Math.min(shares, MAX_COLUMNS + 1) }, () => 1) : shares;
    if (widths.length < 1 || widths.length > MAX_COLUMNS || !widths.every((it) => it > 0 && Number.isFinite(it))) {
      throw invalidArgument(
        `columns takes a count from 1 to ${MAX_COLUMNS}, or their shares of the width, such as [2, 1].`,
      );
    }
    const id = this.#idFor("columns");
    const columns = widths.map(() => new Ui(this.place, this.#root));
    const total = widths.reduce((sum, share) => sum + share, 0);
    this.add(async (canvas) => {
      const room = canvas.width - GAP * (widths.length - 1);
      const isStacked =
        canvas.width < MIN_WIDTH_FOR_SIDEBAR * 0.75 || (room * Math.min(...widths)) / total < MIN_COLUMN_WIDTH;
      const drawn = columns.map(async (column, i) => {
        const width = isStacked ? canvas.width : (room * widths[i]) / total;
        const flex = isStacked ? "none" : widths[i];
        return html`<div class="kl-stack" style="flex:${flex}">${await column.draw({ ...canvas, width })}</div>`;
      });
      const className = isStacked ? "kl-stack" : "kl-columns";
      return html`<div data-key="${id}" class="${className}">${await Promise.all(drawn)}</div>`;
    });
    return columns;
  }

  /**
   * A tab for each function. Only the one in view runs, but a report shows them all, one under the other.
   *
   * @example
   * ui.tabs({ Chart: (ui) => ui.chart(chart), Rows: (ui) => ui.table(orders) });
   */
  tabs(sections: Record<string, Section>): Promise<void> {
    const names = Object.keys(sections);
    if (names.length === 0 || !Object.values(sections).every((it) => typeof it === "function")) {
      throw invalidArgument("tabs takes a function for each tab, such as { Overview: (ui) => …, Details: (ui) => … }.");
    }
    const id = this.#idFor("tabs", ...names);
    if (this.place.run.isStill) return this.#everyTab(id, sections);
    const chosen = this.place.run.read(
      id,
      { label: "The tabs", name: "tab", accept: (sent) => names.find((name) => name === sent) },
      names[0],
    );
    const panel = this.#inside(id + chosen);
    this.add(async (canvas) => {
      const tab = (name: string): Html => {
        const isChosen = name === chosen;
        const className = isChosen ? "kl-tab kl-chosen" : "kl-tab";
        const tabIndex = isChosen ? 0 : -1;
        const attributes = html`role="tab" aria-selected="${String(isChosen)}" tabindex="${tabIndex}"`;
        return setter(canvas, id, name, name, className, attributes);
      };
      const content = html`<div class="kl-stack" data-key="${chosen}" role="tabpanel" aria-label="${chosen}">${await panel.draw(canvas)}</div>`;
      return html`<div class="kl-stack" data-key="${id}"><div class="kl-tabs" role="tablist">${names.map(tab)}</div>${content}</div>`;
    });
    return panel.fill(sections[chosen]);
  }

  /**
   * A part that folds away. Its function runs only while it is open, and a report shows it open.
   *
   * @example
   * ui.expander("The first rows", (ui) => ui.table(orders));
   */
  expander(label: string, section: Section, { open = false }: { open?: boolean } = {}): Promise<void> {
    const id = this.#idFor("expander", label);
    if (this.place.run.isStill) return this.#unfolded(id, label, section, !open);
    const isOpen = this.place.run.read(
      id,
      { label, name: label, accept: (sent) => (typeof sent === "boolean" ? sent : undefined) },
      open,
    );
    const panel = this.#inside(id);
    this.add(async (canvas) => {
      const arrow = isOpen ? "▾" : "▸";
      const heading = html`<span aria-hidden="true">${arrow}</span> ${label}`;
      const toggle = setter(canvas, id, !isOpen, heading, "kl-toggle", html`aria-expanded="${String(isOpen)}"`);
      return html`<div class="kl-panel kl-stack" data-key="${id}">${toggle}${await panel.draw(padded(canvas))}</div>`;
    });
    return panel.fill(isOpen ? section : () => undefined);
  }

  /**
   * Inputs that are sent together, when the form's button is pressed.
   *
   * @example
   * const form = ui.form();
   * const sales = form.number("Sales");
   * if (form.submit("Predict")) ui.metric("Profit", model.predict([sales]));
   */
  form(name = ""): Form {
    const id = this.#idFor("form", name);
    const form = new Form({ ...this.place, path: id }, this.#root);
    this.add(async (canvas) => {
      const content = await form.draw(padded(canvas));
      return canvas.view
        ? html`<form class="kl-panel kl-stack" data-key="${id}" aria-label="${name}">${content}</form>`
        : html`<div class="kl-panel kl-stack">${content}</div>`;
    });
    return form;
  }

  /** @internal The whole page, with its sidebar. */
  async drawPage(canvas: Canvas): Promise<Html> {
    const isBeside = this.#sidebar !== undefined && canvas.width >= MIN_WIDTH_FOR_SIDEBAR;
    const sidebarWidth = isBeside ? SIDEBAR_WIDTH : canvas.width;
    const mainWidth = isBeside ? canvas.width - SIDEBAR_WIDTH - GAP : canvas.width;
    const [aside, main] = await Promise.all([
      this.#sidebar?.draw(padded({ ...canvas, width: sidebarWidth })),
      this.draw({ ...canvas, width: mainWidth }),
    ]);
    const sidebar =
      aside && html`<div class="kl-sidebar kl-stack" data-key="sidebar" role="complementary">${aside}</div>`;
    return html`<div class="kl-page${isBeside ? " kl-beside" : ""}">${sidebar}<div class="kl-main kl-stack" data-key="main">${main}</div></div>`;
  }

  #idFor(...parts: string[]): string {
    return this.place.run.idFor(this.place.path, ...parts);
  }

  #inside(path: string, isFolded = false): Ui {
    return new Ui({ run: this.place.run, path, isFolded: isFolded || this.place.isFolded }, this.#root);
  }

  async #everyTab(id: string, sections: Record<string, Section>): Promise<void> {
    const tabs = Object.entries(sections).map(([name, section], i) => this.#unfolded(id + name, name, section, i > 0));
    await Promise.all(tabs);
  }

  /** A tab or an expander in a still, where nothing can be opened: its content under its name. */
  #unfolded(path: string, name: string, section: Section, isFolded: boolean): Promise<void> {
    const panel = this.#inside(path, isFolded);
    this.add(async (canvas) => {
      const heading = html`<div class="kl-part-name" role="heading" aria-level="3">${name}</div>`;
      return html`<div class="kl-stack kl-part">${heading}${await panel.draw(canvas)}</div>`;
    });
    return panel.fill(section);
  }
}

const padded = (canvas: Canvas): Canvas => ({ ...canvas, width: canvas.width - PANEL_PADDING });

/** The inputs of a form. It comes from `ui.form()`. */
export class Form extends Ui {
  /**
   * The button that sends the form. It is true in the one run that follows.
   *
   * @example
   * if (form.submit("Predict")) ui.success("Done");
   */
  submit(label = "Submit"): boolean {
    const id = this.place.run.idFor(this.place.path, "submit", label);
    this.add(({ view }) =>
      view
        ? html`<div data-key="${id}"><button type="submit" class="kl-button kl-primary" data-submit="${id}">${label}</button></div>`
        : html`<div><span class="kl-button kl-primary">${label}</span></div>`,
    );
    return this.clicked(id, label);
  }
}
