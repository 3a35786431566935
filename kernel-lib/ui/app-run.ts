import { host } from "../host/index.js";

const ID_LENGTH = 12;

/** Checks a value that a page sent, and gives what the app should see, or `undefined` if the widget cannot have it. */
export type Accept<Value = unknown> = (sent: unknown) => Value | undefined;

export interface Widget {
  readonly label: string;
  readonly accept: Accept;
  /** A click lasts for one run, where any other value stays until it changes. */
  readonly isClick?: boolean;
}

export interface Download {
  readonly name: string;
  content(): Promise<Uint8Array>;
}

/** Ends a run that a newer input has overtaken. */
class StaleRun extends Error {}

/** One run of an app's function for one visitor. */
export class AppRun {
  readonly widgets = new Map<string, Widget>();
  readonly downloads = new Map<string, Download>();
  readonly errors: unknown[] = [];
  readonly #stop = new AbortController();
  readonly #uses = new Map<string, number>();
  readonly #sections: Promise<void>[] = [];

  constructor(
    readonly values: ReadonlyMap<string, unknown>,
    readonly state: Record<string, unknown>,
  ) {}

  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  abandon(): void {
    this.#stop.abort(new StaleRun("A newer input has replaced this run."));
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
    const value = this.values.has(id) ? (widget.accept(this.values.get(id)) as Value | undefined) : undefined;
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
