/** The sending half of a zeromq socket. */
export interface Sender {
  send(frames: Uint8Array[]): Promise<void>;
}

/** Sends in order and one at a time, since zeromq refuses a send while another is pending on the same socket. */
export class SendQueue {
  readonly #socket: Sender;
  #last: Promise<void> = Promise.resolve();

  constructor(socket: Sender) {
    this.#socket = socket;
  }

  /** Settles when the socket has taken the frames. A failed send does not hold up those behind it. */
  send(frames: Uint8Array[]): Promise<void> {
    const sent = this.#last.then(() => this.#socket.send(frames));
    this.#last = sent.catch(() => {});
    return sent;
  }

  /** Resolves when everything queued so far has been sent, or has failed. */
  flushed(): Promise<void> {
    return this.#last;
  }
}
