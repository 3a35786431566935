import { checkOptions } from "../core/errors/check-options.js";
import type { UploadedFile } from "./elements/upload.js";
import * as fields from "./fields.js";
import { html, setter } from "./html.js";
import { Outputs } from "./outputs.js";

/** Every input takes a `key`. With one, it keeps its value when its label or its place changes, and has that name in the address. */
type Keyed<Options> = Options & { key?: string };

/** What an app can ask. Each input returns its present value, and a change to it runs the app again. */
export class Inputs extends Outputs {
  /**
   * A number between two bounds: 0 and 100 unless given.
   *
   * @example
   * const top = ui.slider("How many", { min: 3, max: 20, value: 10 });
   */
  slider(label: string, options: Keyed<fields.NumberOptions> = {}): number {
    return this.#ask(label, options, fields.NUMBER_OPTIONS, fields.slider(options));
  }

  /**
   * A typed number. Without a `step`, it may have a fraction.
   *
   * @example
   * const sales = ui.number("Sales", { min: 0, value: 250 });
   */
  number(label: string, options: Keyed<fields.NumberOptions> = {}): number {
    return this.#ask(label, options, fields.NUMBER_OPTIONS, fields.number(options));
  }

  /**
   * Typed text, which is sent on Enter or on leaving the field.
   *
   * @example
   * const search = ui.text("Description contains");
   */
  text(label: string, options: Keyed<fields.TextOptions> = {}): string {
    return this.#ask(label, options, ["value", "placeholder", "maxLength", "lines"], fields.text(options));
  }

  /**
   * A day, as a Date at midnight UTC.
   *
   * @example
   * const since = ui.date("Since", { value: "2011-01-01" });
   */
  date(label: string, options: Keyed<fields.DateOptions> = {}): Date {
    return this.#ask(label, options, ["value", "min", "max"], fields.date(options));
  }

  /**
   * One of the items, from a list that drops down.
   *
   * @example
   * const region = ui.select("Region", ["East", "West"]);
   */
  select<const Item>(
    label: string,
    items: readonly Item[],
    options: Keyed<fields.ChoiceOptions<Item, Item>> = {},
  ): Item {
    return this.#ask(label, options, ["value", "format"], fields.select(items, options));
  }

  /**
   * One of a few items, all in view.
   *
   * @example
   * const order = ui.radio("Order", ["Highest first", "Lowest first"]);
   */
  radio<const Item>(
    label: string,
    items: readonly Item[],
    options: Keyed<fields.ChoiceOptions<Item, Item>> = {},
  ): Item {
    return this.#ask(label, options, ["value", "format"], fields.radio(items, options));
  }

  /**
   * Any number of the items.
   *
   * @example
   * const years = ui.multiselect("Years", [2010, 2011], { value: [2011] });
   */
  multiselect<const Item>(
    label: string,
    items: readonly Item[],
    options: Keyed<fields.ChoiceOptions<Item, readonly Item[]>> = {},
  ): Item[] {
    return this.#ask(label, options, ["value", "format"], fields.multiselect(items, options));
  }

  /**
   * Yes or no.
   *
   * @example
   * if (ui.checkbox("Show the rows")) ui.table(orders);
   */
  checkbox(label: string, options: Keyed<{ value?: boolean }> = {}): boolean {
    return this.#ask(label, options, ["value"], fields.checkbox(options));
  }

  /**
   * A file from the visitor, of at most 20 MB, or null until there is one.
   *
   * @example
   * const file = ui.upload("Orders", { accept: [".csv"] });
   * if (file) ui.table(await spark.read.csv(file.path, { header: true }));
   */
  upload(label: string, options: Keyed<{ accept?: readonly string[] }> = {}): UploadedFile | null {
    return this.#ask(label, options, ["accept"], fields.upload(options));
  }

  /**
   * True in the one run that follows a click.
   *
   * @example
   * if (ui.button("Start again")) ui.state.count = 0;
   */
  button(label: string, { key }: { key?: string } = {}): boolean {
    const id = this.#idOf("button", label, key);
    this.add((canvas) => html`<div data-key="${id}">${setter(canvas, id, true, label, "kl-button")}</div>`);
    return this.clicked(id, label);
  }

  /** @internal */
  protected clicked(id: string, label: string): boolean {
    return this.place.run.read(
      id,
      { label, isClick: true, accept: (sent) => (sent === true ? true : undefined) },
      false,
    );
  }

  #idOf(kind: string, label: string, key: string | undefined): string {
    const { run, path } = this.place;
    return key === undefined ? run.idFor(path, kind, label) : run.idFor(kind, key);
  }

  #ask<Value>(label: string, options: { key?: string }, known: readonly string[], field: fields.Field<Value>): Value {
    const { key } = checkOptions(options, [...known, "key"]);
    const id = this.#idOf(field.kind, label, key);
    const name = field.kind === "upload" ? undefined : String(key ?? label);
    const value = this.place.run.read(id, { label, name, accept: field.accept }, field.initial);
    const still = html`<div class="kl-field"><span class="kl-label">${label}</span><span class="kl-still">${field.describe(value)}</span></div>`;
    this.add(({ view }) =>
      view ? html`<div data-key="${id}">${field.control({ id, label, view }, value)}</div>` : still,
    );
    return value;
  }
}
