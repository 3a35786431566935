import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { host } from "../../host/index.js";
import { reportProgress } from "../../runtime/display/progress.js";
import type { Address } from "./address.js";
import { Channel } from "./channel.js";
import { clusterError, errorIdOf, interrupted, isCut, isGrpcError, unreachable } from "./failures.js";
import type { Answer, Message } from "./message.js";

/** The server ends each response stream after two minutes, to be picked up again. One that outlives this is dead. */
const STREAM_LIMIT = 150_000;
const RESUME_LIMIT = 8000;
const RESUME_PAUSE = 250;
const TIDY_LIMIT = 3000;

/** One session on a Connect server. Its calls fail with KindlabErrors. */
export class ConnectClient {
  readonly sessionId: string;
  readonly #address: Address;
  readonly #channel: Channel;
  /** How to stop each running operation. */
  readonly #running = new Set<() => void>();
  /** Sent back with each request, so that a restarted server refuses it instead of starting an empty session. */
  #serverSessionId: string | undefined;

  constructor(address: Address) {
    this.sessionId = address.sessionId ?? randomUUID();
    this.#address = address;
    this.#channel = new Channel(address);
  }

  async ask(method: string, request: Message): Promise<Answer> {
    await this.#reach();
    return this.#noted(await this.#channel.ask(method, this.#signed(request)).catch((error) => this.#fail(error)));
  }

  async send(method: string, requests: readonly Message[]): Promise<Answer> {
    const signed = requests.map((request) => this.#signed(request));
    return this.#channel.send(method, signed).catch((error) => this.#fail(error));
  }

  /** A plan's responses. If the connection is cut it goes on from the last one, and it ends only when the server says so. */
  async *execute(plan: Message): AsyncGenerator<Answer> {
    await this.#reach();
    const operationId = randomUUID();
    const first = { operationId, plan, requestOptions: [{ reattachOptions: { reattachable: true } }] };
    let stream = this.#channel.listen("ExecutePlan", this.#signed(first), STREAM_LIMIT);
    let [lastResponseId, cutAt, isStopped]: [string?, number?, boolean?] = [];
    const stop = (): void => {
      isStopped = true;
      stream.cancel();
    };
    this.#running.add(stop);
    try {
      for (;;) {
        try {
          for await (const answer of stream) {
            if (isStopped) break;
            [lastResponseId, cutAt] = [this.#noted(answer).responseId, undefined];
            if (answer.resultComplete) return;
            if (answer.executionProgress) showProgress(answer.executionProgress);
            else yield answer;
          }
        } catch (error) {
          cutAt ??= Date.now();
          const mayResume = isGrpcError(error) && isCut(error) && Date.now() - cutAt < RESUME_LIMIT;
          if (!isStopped) await (mayResume ? sleep(RESUME_PAUSE) : this.#fail(error));
        }
        if (isStopped) throw interrupted();
        const again = this.#signed({ operationId, ...(lastResponseId && { lastResponseId }) });
        stream = this.#channel.listen("ReattachExecute", again, STREAM_LIMIT);
      }
    } finally {
      this.#running.delete(stop);
      stream.on("error", () => undefined).cancel();
      // It frees the result, and stops the jobs of one that is unfinished.
      this.#tidy("ReleaseExecute", this.#signed({ operationId, releaseAll: {} }));
    }
  }

  /** Runs a command, and gives the fields of all its responses. */
  async command(command: Message): Promise<Answer> {
    const all = {};
    for await (const answer of this.execute({ command })) Object.assign(all, answer);
    return all;
  }

  cancel(): void {
    for (const stop of this.#running) stop();
  }

  async close(): Promise<void> {
    this.cancel();
    // A session that was named in the address is someone else's to end.
    if (this.#serverSessionId && !this.#address.sessionId) await this.#tidy("ReleaseSession", this.#identity());
    this.#channel.close();
  }

  /** The server tidies up by itself in the end, so a failure here loses nothing. */
  #tidy(method: string, request: Message): Promise<Answer> {
    return this.#channel.ask(method, request, TIDY_LIMIT).catch(() => undefined);
  }

  async #reach(): Promise<void> {
    if (!(await this.#channel.answers()))
      throw unreachable(this.#address, "it does not answer. Check the address, and any firewall on the way");
  }

  #identity(): Message {
    const { userId = host.process.userName(), userAgent } = this.#address;
    return { sessionId: this.sessionId, userContext: { userId }, clientType: userAgent };
  }

  #signed(request: Message): Message {
    const seen = this.#serverSessionId && { clientObservedServerSideSessionId: this.#serverSessionId };
    return { ...request, ...this.#identity(), ...seen };
  }

  #noted(answer: Answer): Answer {
    this.#serverSessionId ??= answer.serverSideSessionId || undefined;
    return answer;
  }

  async #fail(error: unknown): Promise<never> {
    if (!isGrpcError(error)) throw error;
    const errorId = errorIdOf(error);
    const details = errorId && (await this.#tidy("FetchErrorDetails", this.#signed({ errorId })));
    throw clusterError(this.#address, error, details?.errors ?? []);
  }
}

function showProgress({ stages = [] }: Answer): void {
  const total = (field: string): number => stages.reduce((sum: number, it: Answer) => sum + Number(it[field] ?? 0), 0);
  reportProgress(total("numCompletedTasks"), total("numTasks"));
}
