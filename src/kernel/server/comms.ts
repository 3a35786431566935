import type { Remote } from "../rpc.js";
import type { CellRunner } from "../runtime/cell-runner.js";
import type { CellOutput } from "./cell-output.js";
import type { Channels, Request } from "./channels.js";

/** The comms that cells have opened. Their messages do not wait in the cells' queue. */
export class Comms {
  readonly #channels: Channels;
  readonly #output: CellOutput;
  readonly #runner: Remote<CellRunner>;
  /** `cause` is the last message received, which front ends expect as the parent of an answer. */
  readonly #open = new Map<string, { target: string; cause?: Request }>();

  constructor(channels: Channels, output: CellOutput, runner: Remote<CellRunner>) {
    this.#channels = channels;
    this.#output = output;
    this.#runner = runner;
  }

  open(id: string, target: string, data: object, metadata: Record<string, unknown>): void {
    this.#open.set(id, { target });
    this.#output.publish("comm_open", { comm_id: id, target_name: target, data }, metadata);
  }

  send(id: string, data: object): void {
    const comm = this.#open.get(id);
    if (comm) this.#channels.publish("comm_msg", { comm_id: id, data }, comm.cause);
  }

  /** Live tables give way to a cell as soon as it is sent. A program that runs a notebook allows no input. */
  observe({ header, content }: Request): void {
    if (header.msg_type !== "execute_request" || content.silent) return;
    this.#runner.tell("cellSent", content.allow_stdin === true);
  }

  receive(request: Request): void {
    const type = request.header.msg_type;
    const id = String(request.content.comm_id);
    const comm = this.#open.get(id);
    const isFromOldWidget = !comm && Object(request.content.data).method === "custom";
    // No target can be opened from the front end, and a widget from before a restart must learn that it is gone.
    if (type === "comm_open" || isFromOldWidget) {
      this.#channels.publish("comm_close", { comm_id: id, data: {} }, request);
    } else if (type === "comm_close" && this.#open.delete(id)) {
      this.#runner.tell("commMessage", id);
    } else if (type === "comm_msg" && comm) {
      comm.cause = request;
      this.#runner.tell("commMessage", id, Object(request.content.data));
    }
  }

  list(target: unknown): Record<string, { target_name: string }> {
    const wanted = [...this.#open].filter(([, comm]) => !target || comm.target === target);
    return Object.fromEntries(wanted.map(([id, comm]) => [id, { target_name: comm.target }]));
  }
}
