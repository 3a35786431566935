import { vegaLite } from "../../api/vega-lite.js";
import { host } from "../../host/index.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import { DISPLAY } from "../../runtime/display/mime.js";
import { isQuiet } from "../../runtime/display/progress.js";

/** In milliseconds. */
const REDRAW_EVERY = 700;

/** A chart of the loss, which grows under the cell while a model trains. */
export class LossCurve {
  readonly #id = host.bytes.randomUuid();
  readonly #isWanted: boolean;
  #drawnAt = performance.now();
  #isShown = false;

  constructor(
    private readonly title: string,
    isWanted: boolean,
  ) {
    this.#isWanted = isWanted && currentFrontEnd().isNotebook && !isQuiet();
  }

  async draw(training: readonly number[], heldOut: readonly number[], isFinal: boolean): Promise<void> {
    const frontEnd = currentFrontEnd();
    const isDue = isFinal || (frontEnd.canUpdate && performance.now() - this.#drawnAt > REDRAW_EVERY);
    if (!this.#isWanted || !isDue) return;
    const values = Object.entries({ Training: training, "Held out": heldOut }).flatMap(([Rows, losses]) =>
      losses.map((Loss, i) => ({ Pass: i + 1, Loss, Rows })),
    );
    const encoding: Record<string, object> = {
      x: { field: "Pass", type: "quantitative", axis: { tickMinStep: 1 }, scale: { nice: false, zero: false } },
      y: { field: "Loss", type: "quantitative", scale: { zero: false }, axis: { format: ".3~g" } },
    };
    if (heldOut.length > 0) encoding.color = { field: "Rows", sort: null };
    const chart = vegaLite({
      title: this.title,
      description: this.title,
      width: 480,
      height: 180,
      data: { values },
      mark: { type: "line", tooltip: true },
      encoding,
    });
    frontEnd.emit(await chart[DISPLAY](), { id: this.#id, update: this.#isShown });
    this.#isShown = true;
    this.#drawnAt = performance.now();
  }
}
