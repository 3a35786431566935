import { isRecord } from "../core/values/conform-value.js";
import type { Action } from "../extensions/explore/protocol.js";
import { host } from "../host/index.js";
import { Address } from "./address.js";
import { AppRun, type Visitor } from "./app-run.js";
import type { AppMessage, PageMessage } from "./protocol.js";
import { type Section, Ui } from "./ui.js";

/** A stale run ends only at its next call of `ui`. With this many still going, a new one waits for one of them. */
const MAX_RUNS = 2;
const MIN_WIDTH = 240;
const MAX_WIDTH = 2400;

export function startRun(body: Section, run: AppRun): Ui {
  const page = new Ui({ run, path: "" });
  void page.fill(body);
  return page;
}

/** One visitor's use of an app: their values, and the runs that follow from them. */
export class View {
  readonly #values = new Map<string, unknown>();
  readonly #visitor: Visitor = { state: {}, tables: new Map(), send: (message) => this.send(message) };
  /** The query string that the visitor came with, until its view has been drawn. */
  #query = "";
  /** The clicks that no run has seen yet. */
  #clicks = new Map<string, true>();
  /** The page that the visitor sees, whose widgets are the only ones that they can set. */
  #shown: Ui | undefined;
  #latest: Ui | undefined;
  #running = 0;
  #isWaiting = false;
  #width = 0;
  #turn = 0;

  constructor(
    private readonly id: string,
    private readonly body: Section,
    private readonly send: (message: AppMessage) => void,
  ) {}

  /** Takes whatever a page sends, which may be anything. */
  async receive(message: PageMessage): Promise<void> {
    try {
      if (message.type === "resize") await this.#resize(message.width);
      else if (message.type === "input") await this.#input(message.values, message.turn);
      else if (message.type === "download") await this.#download(message.id);
      else if (message.type === "table") await this.#table(message.id, message.action);
      else if (message.type === "address") this.#arrive(message.query);
      else throw new Error("The page sent a message that this app does not know.");
    } catch (error) {
      this.send({ type: "refusal", reason: error instanceof Error ? error.message : String(error), turn: this.#turn });
    }
  }

  close(): void {
    this.#isWaiting = false;
    this.#latest?.place.run.abandon();
  }

  #arrive(query: unknown): void {
    if (!this.#latest && typeof query === "string") this.#query = query;
  }

  /** A table redraws itself, and the app does not run again. */
  async #table(id: string, action: Action): Promise<void> {
    const table = this.#shown?.place.run.tables.get(id);
    if (table) await table.receive(Object(action));
    else if (action?.do !== "see") throw new Error("That table is no longer on the page.");
  }

  /** A new size draws the same run again, so that the answer to a click stays. */
  async #resize(width: unknown): Promise<void> {
    this.#width = Math.min(Math.max(Number(width) || 0, MIN_WIDTH), MAX_WIDTH);
    if (!this.#latest) await this.#run();
    else if (this.#shown === this.#latest && !this.#isWaiting) await this.#draw(this.#shown, this.#turn);
  }

  async #input(values: unknown, turn: unknown): Promise<void> {
    this.#turn = Number(turn) || 0;
    if (!this.#shown) throw new Error("This app has forgotten the page. Reload it.");
    const { widgets } = this.#shown.place.run;
    const checked = Object.entries(isRecord(values) ? values : {}).map(([id, value]) => {
      const widget = widgets.get(id);
      if (!widget) throw new Error("That input is no longer on the page.");
      if (widget.accept(value) === undefined) throw new Error(`"${widget.label}" cannot take that value.`);
      return { id, value, widget };
    });
    for (const { id, value, widget } of checked) {
      if (widget.isClick) this.#clicks.set(id, true);
      else this.#values.set(id, value);
    }
    await this.#run();
  }

  async #download(id: string): Promise<void> {
    const download = this.#shown?.place.run.downloads.get(id);
    if (!download) throw new Error("That download is no longer on the page.");
    const base64 = host.bytes.toText(await download.content(), "base64");
    this.send({ type: "file", name: download.name, base64 });
  }

  async #run(): Promise<void> {
    this.#latest?.place.run.abandon();
    this.#isWaiting = this.#running >= MAX_RUNS;
    if (this.#isWaiting) return;

    const values = new Map([...this.#values, ...this.#clicks]);
    const turn = this.#turn;
    this.#clicks = new Map();
    this.#running++;
    try {
      const page = startRun(this.body, new AppRun(values, this.#visitor, new Address(this.#query)));
      this.#latest = page;
      await page.place.run.finished();
      await this.#draw(page, turn);
    } finally {
      this.#running--;
    }
    if (this.#isWaiting) await this.#run();
  }

  async #draw(page: Ui, turn: number): Promise<void> {
    while (!page.signal.aborted) {
      const width = this.#width;
      const { text } = await page.drawPage({ width, view: this.id });
      if (page.signal.aborted || width !== this.#width) continue;
      this.#shown = page;
      const { adopted, query, warning } = page.place.run.address;
      for (const [id, value] of adopted) this.#values.set(id, value);
      this.#query = "";
      this.send({ type: "draw", html: text, turn, address: query, warning });
      return;
    }
  }
}
