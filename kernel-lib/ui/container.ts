import type { Value } from "../core/values/row.js";
import type { AppRun } from "./app-run.js";
import { type Canvas, type Element, type Html, html } from "./html.js";

/** Where a container stands. A widget's id comes from its path, so the same label can serve in two tabs. */
export interface Place {
  readonly run: AppRun;
  readonly path: string;
  /** Whether it is in a tab or an expander that a visitor would have to open. A still shows it all the same. */
  readonly isFolded?: boolean;
}

function errorHtml(error: unknown): Html {
  const message = error instanceof Error ? error.message : String(error);
  return html`<div class="kl-message kl-error" role="alert">${message}</div>`;
}

/** Part of an app's page, which gathers elements while the function runs and draws them afterwards. */
export class Container {
  /** @internal */
  readonly place: Place;
  readonly #elements: Element[] = [];

  /** @internal */
  constructor(place: Place) {
    this.place = place;
  }

  /**
   * This visitor's own values, which last from one run to the next.
   *
   * @example
   * if (ui.button("Add one")) ui.state.count = (ui.state.count ?? 0) + 1;
   */
  get state(): Record<string, Value> {
    return this.place.run.state;
  }

  /**
   * Aborts when a newer input replaces this run. The run also ends by itself at its next call of `ui`.
   *
   * @example
   * const response = await fetch(url, { signal: ui.signal });
   */
  get signal(): AbortSignal {
    return this.place.run.signal;
  }

  /** @internal */
  add(element: Element): void {
    this.signal.throwIfAborted();
    this.#elements.push(element);
  }

  /** @internal Runs the user's function on this container. If it fails, the error shows where it had got to. */
  fill(body: (container: this) => unknown): Promise<void> {
    const { run } = this.place;
    return run.section(
      () => body(this),
      (error) => {
        this.#noteError(error);
        this.add(() => errorHtml(error));
      },
    );
  }

  /** @internal */
  async draw(canvas: Canvas): Promise<Html> {
    const drawn = this.#elements.map(async (element) => {
      try {
        return await element(canvas);
      } catch (error) {
        this.#noteError(error);
        return errorHtml(error);
      }
    });
    return html`${await Promise.all(drawn)}`;
  }

  #noteError(error: unknown): void {
    const { run, isFolded } = this.place;
    (isFolded ? run.foldedErrors : run.errors).push(error);
  }
}
