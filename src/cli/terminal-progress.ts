import { stripVTControlCharacters } from "node:util";
import type { Output } from "../notebook/notebook.js";
import { shorten } from "../notebook/shorten.js";
import type { CellPlace, Failure, Progress, RunObserver } from "../run/run-result.js";

/** The part of a terminal stream that is needed here. */
export interface Screen {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const CLEAR_LINE = "\r\u001b[2K";
const REDRAW_MILLISECONDS = 100;

/** Shows which cell is running: on one line that is redrawn on a terminal, and a line for each cell in a log. */
export class TerminalProgress implements RunObserver {
  readonly #status: Screen;
  readonly #output?: Screen;
  readonly #redraws: boolean;
  #timer?: NodeJS.Timeout;
  #step = "";

  /** The text of the cells' outputs goes to `output`, if there is one. */
  constructor(status: Screen, output?: Screen) {
    this.#status = status;
    this.#output = output;
    this.#redraws = status.isTTY === true && process.env.TERM !== "dumb";
  }

  cellStarted({ number, total, firstLine }: CellPlace): void {
    const place = `[${String(number).padStart(String(total).length)}/${total}]`;
    if (!this.#redraws) {
      this.#status.write(`${shorten(`${place} ${firstLine}`, 100)}\n`);
      return;
    }
    const started = performance.now();
    const draw = (): void => {
      const line = `${place} ${((performance.now() - started) / 1000).toFixed(1)} s  ${this.#step || firstLine}`;
      // A line that wrapped could not be cleared.
      this.#status.write(CLEAR_LINE + shorten(line, (this.#status.columns || 80) - 1));
    };
    this.#step = "";
    draw();
    clearInterval(this.#timer);
    this.#timer = setInterval(draw, REDRAW_MILLISECONDS).unref();
  }

  progressed({ label, done, total }: Progress): void {
    if (!total) this.#step = label;
    else if (done < total) this.#step = `${label} ${Math.floor((100 * done) / total)}%`;
    else this.#step = "";
  }

  cellEnded(_cell: CellPlace, outputs: Output[], failure?: Failure): void {
    clearInterval(this.#timer);
    if (this.#redraws) this.#status.write(CLEAR_LINE);
    if (!this.#output) return;
    for (const output of outputs) {
      const text = textOf(output);
      // The error that ends a run is told afterwards, with its cell.
      if (failure && (output.output_type === "error" || stripVTControlCharacters(text).trim() === failure.message)) {
        continue;
      }
      const screen = output.output_type === "stream" && output.name === "stderr" ? this.#status : this.#output;
      if (!text) continue;
      const shown = screen.isTTY ? text : stripVTControlCharacters(text);
      screen.write(shown.endsWith("\n") ? shown : `${shown}\n`);
    }
  }
}

function textOf(output: Output): string {
  if (output.output_type === "stream") return output.text;
  if (output.output_type === "error") return `${output.ename}: ${output.evalue}`;
  return String(
    output.data["text/plain"] ?? output.data["text/markdown"] ?? `[${Object.keys(output.data).join(", ")}]`,
  );
}
