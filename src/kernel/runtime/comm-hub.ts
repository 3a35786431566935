import { randomUUID } from "node:crypto";
import type { Comm, CommOptions } from "../../../kernel-lib/host/front-end.js";
import type { Remote } from "../rpc.js";
import type { OutputService } from "../server/thread.js";

/** About as long as a cell takes from being sent to being run. */
const COMPILE_MILLISECONDS = 750;

/** The library's end of the comms, on the thread that runs cells. */
export class CommHub {
  /** Whether a person sent the last cell. */
  isAttended = false;
  readonly #output: Remote<OutputService>;
  readonly #open = new Map<string, Pick<CommOptions, "onMessage" | "onClose">>();
  #cellSentAt = Number.NEGATIVE_INFINITY;

  constructor(output: Remote<OutputService>) {
    this.#output = output;
  }

  get expectsCell(): boolean {
    return performance.now() - this.#cellSentAt < COMPILE_MILLISECONDS;
  }

  noteCell(isAttended: boolean): void {
    this.isAttended = isAttended;
    this.#cellSentAt = performance.now();
  }

  open({ target, data, metadata, ...listeners }: CommOptions): Comm {
    const id = randomUUID();
    this.#open.set(id, listeners);
    this.#output.tell("openComm", id, target, data, { ...metadata });
    return { id, send: (message) => this.#output.tell("sendComm", id, message) };
  }

  /** Without `data`, the front end has closed the comm. */
  deliver(id: string, data?: Record<string, unknown>): void {
    const listeners = this.#open.get(id);
    if (data) {
      listeners?.onMessage(data);
      return;
    }
    this.#open.delete(id);
    listeners?.onClose?.();
  }
}
