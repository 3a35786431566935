import type { LiveTable } from "../extensions/explore/live-table.js";
import type { TableMessage } from "../extensions/explore/protocol.js";
import type { TableState } from "../extensions/explore/state.js";
import { host } from "../host/index.js";
import { Address } from "./address.js";

const ID_LENGTH = 12;

/** Checks a value that a page sent, and gives what the app should see, or `undefined` if the widget cannot have it. */
export type Accept<Value = unknown> = (sent: unknown) => Value | undefined;

export interface Widget {
  readonly label: string;
  readonly accept: Accept;
  /** A click lasts for one run, where any other value stays until it changes. */
  readonly isClick?: boolean;
  /** What the address calls it. Without a name, it stays out of the address. */
  readonly name?: string;
}

export interface Download {
  readonly name: string;
  content(): Promise<Uint8Array>;
}

/** What lasts from one of a visitor's runs to the next. */
export interface Visitor {
  readonly state: Record<string, unknown>;
  /** How each table was last sorted and filtered, by its id, and which columns it had then. */
  readonly tables: Map<string, { readonly schema: string; readonly table: { readonly state: TableState } }>;
  send(message: TableMessage): void;
}

/** Ends a run that a newer input has overtaken. */
class StaleRun extends Error {}

/** One run of an app's function for one visitor. */
export class AppRun {
  readonly widgets = new Map<string, Widget>();
  readonly downloads = new Map<string, Download>();
  readonly tables = new Map<string, LiveTable>();
  readonly errors: unknown[] = [];
  /** The errors of the parts that only a still shows unasked. */
  readonly foldedErrors: unknown[] = [];
  readonly #stop = new AbortController();
  readonly #uses = new Map<string, number>();
  readonly #sections: Promise<void>[] = [];

  readonly state: Record<string, unknown>;

  /** With no visitor, the run is for a still. */
  constructor(
    readonly values: ReadonlyMap<string, unknown>,
    readonly visitor?: Visitor,
    readonly address = new Address(""),
  ) {
    this.state = visitor?.state ?? {};
  }

  get isStill(): boolean {
    return this.visitor === undefined;
  }

  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  abandon(): void {
    this.#stop.abort(new StaleRun("A newer input has replaced this run."));
    for (const table of this.tables.values()) table.close();
  }

  /** An id that is the same in every run. Widgets that would share one are told apart by their order. */
  idFor(...parts: string[]): string {
    const name = JSON.stringify(parts);
    const use = (this.#uses.get(name) ?? 0) + 1;
    this.#uses.set(name, use);
    return host.bytes.hash("sha256").update(`${use}${name}`).hex().slice(0, ID_LENGTH);
  }

  /** Declares a widget, and gives its value. A value that it no longer accepts, as when its options change, is ignored. */
  read<Value>(id: string, widget: Widget & { accept: Accept<Value> }, initial: Value): Value {
    this.signal.throwIfAborted();
    this.widgets.set(id, widget);
    const sent = this.address.resolve(id, widget, this.values.get(id));
    const value = sent === undefined ? undefined : (widget.accept(sent) as Value | undefined);
    return value === undefined ? initial : value;
  }

  /** Runs part of the app. It need not be awaited, and its error is handed to `fail` instead of ending the rest. */
  section(body: () => unknown, fail: (error: unknown) => void): Promise<void> {
    const finished = (async () => {
      try {
        await body();
      } catch (error) {
        if (!this.signal.aborted) fail(error);
      }
    })();
    this.#sections.push(finished);
    return finished;
  }

  /** Resolves when every section has ended, including those that others started. */
  async finished(): Promise<void> {
    for (const section of this.#sections) await section;
  }
}
