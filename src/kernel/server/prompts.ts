import type { ExecuteRequest } from "../../protocol/content.js";
import type { CellOutput } from "./cell-output.js";
import type { Channels, Request } from "./channels.js";

/** Asks the front end for input, one question at a time. */
export class Prompts {
  readonly #channels: Channels;
  readonly #output: CellOutput;
  #cell: Request<ExecuteRequest> | undefined;
  #waiting: { content: object; resolve(text: string): void }[] = [];

  constructor(channels: Channels, output: CellOutput) {
    this.#channels = channels;
    this.#output = output;
  }

  /** Questions that an earlier cell left open, as when it was interrupted, are dropped. */
  begin(cell: Request<ExecuteRequest>): void {
    this.#cell = cell;
    this.#waiting = [];
  }

  ask(prompt: string, password: boolean): Promise<string> {
    if (!this.#cell?.content.allow_stdin) {
      throw new Error("input() needs somebody to answer, and this run has nobody. Make the value a parameter instead.");
    }
    return new Promise((resolve) => {
      this.#waiting.push({ content: { prompt, password }, resolve });
      if (this.#waiting.length === 1) this.#askNext();
    });
  }

  answer({ content }: Request): void {
    this.#waiting.shift()?.resolve(String(content.value ?? ""));
    this.#askNext();
  }

  #askNext(): void {
    this.#output.flush();
    if (this.#cell && this.#waiting.length > 0) this.#channels.askForInput(this.#cell, this.#waiting[0].content);
  }
}
