import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";

interface Call {
  id?: number;
  method: string;
  args: unknown[];
  /** Set to 1 once the answer is posted, for a caller that blocks. */
  signal?: Int32Array;
}

type Answer = { id?: number; value?: unknown; error?: Error };
type Arguments<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
type Result<Method> = Method extends (...args: never[]) => infer Value ? Awaited<Value> : never;

/** Lets the thread at the other end of `port` call the methods of `service`. */
export function serve(port: MessagePort, service: object): void {
  port.on("message", async ({ id, method, args, signal }: Call) => {
    const answer: Answer = { id };
    try {
      answer.value = await Reflect.apply(Reflect.get(service, method), service, args);
    } catch (error) {
      answer.error = error as Error;
    }
    if (id !== undefined) port.postMessage(answer);
    if (!signal) return;
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  });
}

/** A service that another thread serves. Calls arrive in the order in which they were made. */
export class Remote<Service> {
  readonly #port: MessagePort;
  readonly #pending = new Map<number | undefined, (answer: Answer) => void>();
  #lastId = 0;

  constructor(port: MessagePort) {
    this.#port = port;
    port.on("message", (answer: Answer) => {
      this.#pending.get(answer.id)?.(answer);
      this.#pending.delete(answer.id);
    });
  }

  call<Name extends keyof Service>(method: Name, ...args: Arguments<Service[Name]>): Promise<Result<Service[Name]>> {
    const id = ++this.#lastId;
    this.#port.postMessage({ id, method, args });
    return new Promise((resolve, reject) => {
      this.#pending.set(id, ({ value, error }) => (error ? reject(error) : resolve(value as Result<Service[Name]>)));
    });
  }

  /** Calls without waiting for an answer. */
  tell<Name extends keyof Service>(method: Name, ...args: Arguments<Service[Name]>): void {
    this.#port.postMessage({ method, args });
  }

  /** Blocks this thread until the answer comes. Not to be mixed with `call` on one port. */
  callSync<Name extends keyof Service>(method: Name, ...args: Arguments<Service[Name]>): Result<Service[Name]> {
    const id = ++this.#lastId;
    const signal = new Int32Array(new SharedArrayBuffer(4));
    this.#port.postMessage({ id, method, args, signal });
    Atomics.wait(signal, 0, 0);
    for (;;) {
      // An interrupted call may have left its answer ahead of this one.
      const answer: Answer = receiveMessageOnPort(this.#port)?.message;
      if (answer.id !== id) continue;
      if (answer.error) throw answer.error;
      return answer.value as Result<Service[Name]>;
    }
  }
}
