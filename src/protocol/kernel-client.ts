import { randomUUID } from "node:crypto";
import { Dealer, Subscriber } from "zeromq";
import { type ConnectionInfo, channelAddress } from "./connection.js";
import type { ExecuteReply, ExecuteRequest, KernelInfoReply } from "./content.js";
import { createMessage, type Message } from "./message.js";
import { SendQueue } from "./send-queue.js";
import { decode, encode } from "./wire.js";

export type MessageListener = (message: Message) => void;

export interface RequestOptions {
  channel?: "shell" | "control";
  /** Hears every iopub message that the request causes, even after its reply, as a timer's output is. */
  onMessage?: MessageListener;
}

/** The kernel is usually not yet listening at the first try, and ZeroMQ's own 100 ms would delay every start. */
const SOCKET_OPTIONS = { linger: 0, reconnectInterval: 5, receiveHighWaterMark: 0 };

/**
 * The front end's side of the protocol, for any kernel. A request to a kernel that has died never settles, so callers
 * race it against the process's exit.
 */
export class KernelClient {
  /** Hears every iopub message, whatever caused it. */
  onBroadcast: MessageListener | undefined;
  readonly #connection: ConnectionInfo;
  readonly #session = randomUUID();
  readonly #sockets = {
    shell: new Dealer({ ...SOCKET_OPTIONS, sendHighWaterMark: 0 }),
    control: new Dealer(SOCKET_OPTIONS),
    iopub: new Subscriber(SOCKET_OPTIONS),
  };
  readonly #queues = { shell: new SendQueue(this.#sockets.shell), control: new SendQueue(this.#sockets.control) };
  readonly #awaitingReply = new Map<string | undefined, MessageListener>();
  readonly #listeners = new Map<string | undefined, MessageListener>();
  #isSubscribed = false;

  constructor(connection: ConnectionInfo) {
    this.#connection = connection;
    this.#sockets.iopub.subscribe();
    for (const channel of ["iopub", "shell", "control"] as const) {
      this.#sockets[channel].connect(channelAddress(connection, channel));
      void this.#receive(channel);
    }
  }

  /** Resolves when no output can be lost. A publisher drops what it sends before a subscription reaches it. */
  async ready(): Promise<KernelInfoReply> {
    for (;;) {
      const reply = await this.request<KernelInfoReply>("kernel_info_request", {});
      if (this.#isSubscribed) return reply.content;
    }
  }

  /** Sends a request, and resolves with its reply. */
  request<Reply = Record<string, unknown>>(
    type: string,
    content: object,
    { channel = "shell", onMessage }: RequestOptions = {},
  ): Promise<Message<Reply>> {
    const message = createMessage(type, content, { session: this.#session });
    if (onMessage) this.#listeners.set(message.header.msg_id, onMessage);
    return new Promise((resolve, reject) => {
      this.#awaitingReply.set(message.header.msg_id, (reply) => resolve(reply as Message<Reply>));
      this.#queues[channel].send(encode(message, this.#connection)).catch((error) => {
        if (!this.#sockets[channel].closed) reject(error);
      });
    });
  }

  /** Sends a message that has no reply, such as a comm's. */
  tell(type: string, content: object): void {
    const message = createMessage(type, content, { session: this.#session });
    // It fails only once the socket is closed, when the kernel's end is being reported anyway.
    this.#queues.shell.send(encode(message, this.#connection)).catch(() => {});
  }

  /** Runs code, and resolves when both its reply and all its output have arrived. */
  async execute(request: ExecuteRequest, onMessage?: MessageListener): Promise<ExecuteReply> {
    const defaults = {
      silent: false,
      store_history: true,
      user_expressions: {},
      allow_stdin: false,
      stop_on_error: true,
    };
    let onIdle = (): void => {};
    const idle = new Promise<void>((resolve) => {
      onIdle = resolve;
    });
    const listen = (message: Message): void => {
      onMessage?.(message);
      if (message.header.msg_type === "status" && message.content.execution_state === "idle") onIdle();
    };
    const reply = await this.request<ExecuteReply>(
      "execute_request",
      { ...defaults, ...request },
      { onMessage: listen },
    );
    // Not every kernel reports a status for a request that it aborts.
    if (!reply.content.status.startsWith("abort")) await idle;
    return reply.content;
  }

  close(): void {
    for (const socket of Object.values(this.#sockets)) socket.close();
  }

  async #receive(channel: "shell" | "control" | "iopub"): Promise<void> {
    for await (const frames of this.#sockets[channel]) {
      const message = decode(frames, this.#connection);
      if (!message) continue;
      const parent = message.parent_header.msg_id;
      if (channel === "iopub") {
        this.#isSubscribed = true;
        this.onBroadcast?.(message);
        this.#listeners.get(parent)?.(message);
      } else {
        this.#awaitingReply.get(parent)?.(message);
        this.#awaitingReply.delete(parent);
      }
    }
  }
}
