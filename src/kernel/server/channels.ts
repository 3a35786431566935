import { randomUUID } from "node:crypto";
import { Publisher, Reply, Router } from "zeromq";
import { CHANNELS, type ConnectionInfo, channelAddress } from "../../protocol/connection.js";
import { createMessage, type Message } from "../../protocol/message.js";
import { SendQueue } from "../../protocol/send-queue.js";
import { decode, encode } from "../../protocol/wire.js";

/** A message from a front end, with the channel on which it is answered. */
export interface Request<Content = Record<string, unknown>> extends Message<Content> {
  channel: "shell" | "control" | "stdin";
}

/** Past its high-water mark ZeroMQ drops messages, so there is none. */
const OPTIONS = { linger: 500, sendHighWaterMark: 0 };

/** The kernel's five sockets. */
export class Channels {
  readonly #connection: ConnectionInfo;
  readonly #session = randomUUID();
  readonly #sockets = {
    shell: new Router(OPTIONS),
    control: new Router(OPTIONS),
    stdin: new Router(OPTIONS),
    iopub: new Publisher(OPTIONS),
    hb: new Reply({ linger: 0 }),
  };
  readonly #queues = {
    shell: new SendQueue(this.#sockets.shell),
    control: new SendQueue(this.#sockets.control),
    stdin: new SendQueue(this.#sockets.stdin),
    iopub: new SendQueue(this.#sockets.iopub),
  };

  constructor(connection: ConnectionInfo) {
    this.#connection = connection;
  }

  /** Binds the sockets, and passes on each well-formed, rightly signed request until they are closed. */
  async listen(onRequest: (request: Request) => void): Promise<void> {
    await Promise.all(
      CHANNELS.map(async (channel) => {
        const address = channelAddress(this.#connection, channel);
        await this.#sockets[channel].bind(address).catch((error: Error) => {
          throw new Error(`cannot listen on ${address}: ${error.message}`);
        });
      }),
    );
    await Promise.all([
      this.#echoHeartbeats(),
      ...(["shell", "control", "stdin"] as const).map((channel) => this.#receive(channel, onRequest)),
    ]);
  }

  reply({ channel, header, identities }: Request<unknown>, content: object): void {
    const type = header.msg_type.replace(/_request$/, "_reply");
    this.#send(channel, createMessage(type, content, { session: this.#session, parent: header, identities }));
  }

  /** Asks the front end that sent a cell for a line of text. */
  askForInput({ header, identities }: Request<unknown>, content: object): void {
    this.#send(
      "stdin",
      createMessage("input_request", content, { session: this.#session, parent: header, identities }),
    );
  }

  publish(type: string, content: object, parent?: Request<unknown>, metadata: Record<string, unknown> = {}): void {
    const options = { metadata, session: this.#session, parent: parent?.header, identities: [Buffer.from(type)] };
    this.#send("iopub", createMessage(type, content, options));
  }

  publishStatus(state: "busy" | "idle", parent?: Request<unknown>): void {
    this.publish("status", { execution_state: state }, parent);
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.#queues).map((queue) => queue.flushed()));
    for (const socket of Object.values(this.#sockets)) socket.close();
  }

  #send(channel: Request["channel"] | "iopub", message: Message<object>): void {
    // A send fails only once the socket is closed, when nobody is left to tell.
    this.#queues[channel].send(encode(message, this.#connection)).catch(() => {});
  }

  async #receive(channel: Request["channel"], onRequest: (request: Request) => void): Promise<void> {
    for await (const frames of this.#sockets[channel]) {
      const message = decode(frames, this.#connection);
      if (message) onRequest({ ...message, channel });
    }
  }

  async #echoHeartbeats(): Promise<void> {
    for await (const frames of this.#sockets.hb) await this.#sockets.hb.send(frames);
  }
}
