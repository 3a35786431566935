import { randomUUID } from "node:crypto";
import { WIDGET_MIME } from "../../kernel-lib/runtime/display/mime.js";
import type { DisplayContent } from "../protocol/content.js";
import type { KernelClient } from "../protocol/kernel-client.js";
import type { Message } from "../protocol/message.js";

export interface Visit {
  send(message: object): void;
  end(): void;
}

/** Reaches the last app that a notebook has shown, over the same comm as JupyterLab would. */
export class AppLink {
  /** The app's first state as HTML, once there is an app. */
  still: string | undefined;
  readonly #client: KernelClient;
  readonly #visitors = new Map<string, (message: object) => void>();
  #comm: string | undefined;

  constructor(client: KernelClient) {
    this.#client = client;
    client.onBroadcast = (message) => this.#receive(message);
  }

  /** Starts a visitor's view. Its name is added here, so that no visitor can speak for another. */
  visit(onMessage: (message: object) => void): Visit {
    const view = randomUUID();
    const send = (message: object): void =>
      this.#client.tell("comm_msg", { comm_id: this.#comm, data: { method: "custom", content: { view, message } } });
    this.#visitors.set(view, onMessage);
    const end = (): void => {
      this.#visitors.delete(view);
      send({ type: "close" });
    };
    return { send, end };
  }

  #receive({ header, content }: Message): void {
    if (header.msg_type === "display_data") {
      const { data } = content as unknown as DisplayContent;
      const widget = data[WIDGET_MIME] as { model_id: string } | undefined;
      if (!widget) return;
      this.#comm = widget.model_id;
      this.still = String(data["text/html"]);
    } else if (header.msg_type === "comm_msg") {
      const { view, message } = Object(Object(content.data).content);
      this.#visitors.get(view)?.(message);
    }
  }
}
