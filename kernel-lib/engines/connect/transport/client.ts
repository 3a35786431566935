import { host } from "../../../host/index.js";
import { reportProgress } from "../../../runtime/display/progress.js";
import type { Address } from "../address.js";
import type { Answer, Message } from "../message.js";
import { Channel } from "./channel.js";
import { clusterError, errorIdOf, interrupted, isConnectionLost, isGrpcError, unreachable } from "./failures.js";

/** The server ends each response stream after two minutes, for the client to reattach. One that outlives this is dead. */
const STREAM_TIMEOUT_MS = 150_000;
const REATTACH_TIMEOUT_MS = 8000;
const REATTACH_PAUSE_MS = 250;
const BEST_EFFORT_TIMEOUT_MS = 3000;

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
    this.sessionId = address.sessionId ?? host.bytes.randomUuid();
    this.#address = address;
    this.#channel = new Channel(address);
  }

  /** A unary call. */
  async ask(method: string, request: Message): Promise<Answer> {
    await this.#ensureReachable();
    const answer = await this.#channel.ask(method, this.#withSession(request)).catch((error) => this.#fail(error));
    this.#noteServerSession(answer);
    return answer;
  }

  /** A client-streaming call. */
  async send(method: string, requests: readonly Message[]): Promise<Answer> {
    const inSession = requests.map((request) => this.#withSession(request));
    return this.#channel.send(method, inSession).catch((error) => this.#fail(error));
  }

  /** A plan's responses. If the connection is lost it reattaches after the last one, and it ends only when the server says so. */
  async *execute(plan: Message, signal?: AbortSignal): AsyncGenerator<Answer> {
    await this.#ensureReachable();
    if (signal?.aborted) throw interrupted();
    const operationId = host.bytes.randomUuid();
    const first = { operationId, plan, requestOptions: [{ reattachOptions: { reattachable: true } }] };
    let stream = this.#channel.listen("ExecutePlan", this.#withSession(first), STREAM_TIMEOUT_MS);
    let lastResponseId: string | undefined;
    let lostAt: number | undefined;
    let isStopped = false;
    const stop = (): void => {
      isStopped = true;
      stream.cancel();
    };
    this.#running.add(stop);
    signal?.addEventListener("abort", stop);
    try {
      for (;;) {
        try {
          for await (const answer of stream) {
            if (isStopped) break;
            this.#noteServerSession(answer);
            lastResponseId = answer.responseId;
            lostAt = undefined;
            if (answer.resultComplete) return;
            if (answer.executionProgress) showProgress(answer.executionProgress);
            else yield answer;
          }
        } catch (error) {
          lostAt ??= Date.now();
          const mayReattach =
            isGrpcError(error) && isConnectionLost(error) && Date.now() - lostAt < REATTACH_TIMEOUT_MS;
          if (isStopped) throw interrupted();
          if (!mayReattach) await this.#fail(error);
          await host.timers.sleep(REATTACH_PAUSE_MS);
        }
        if (isStopped) throw interrupted();
        const reattach = lastResponseId ? { operationId, lastResponseId } : { operationId };
        stream = this.#channel.listen("ReattachExecute", this.#withSession(reattach), STREAM_TIMEOUT_MS);
      }
    } finally {
      this.#running.delete(stop);
      signal?.removeEventListener("abort", stop);
      stream.on("error", () => undefined).cancel();
      // It frees the result, and stops the jobs of one that is unfinished.
      this.#askBestEffort("ReleaseExecute", this.#withSession({ operationId, releaseAll: {} }));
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
    if (this.#serverSessionId && !this.#address.sessionId) {
      await this.#askBestEffort("ReleaseSession", this.#identity());
    }
    this.#channel.close();
  }

  /** For calls whose failure loses nothing, such as a release, which the server does by itself in the end. */
  #askBestEffort(method: string, request: Message): Promise<Answer> {
    return this.#channel.ask(method, request, BEST_EFFORT_TIMEOUT_MS).catch(() => undefined);
  }

  async #ensureReachable(): Promise<void> {
    if (!(await this.#channel.isReachable())) {
      throw unreachable(this.#address, "it does not answer. Check the address, and any firewall on the way");
    }
  }

  #identity(): Message {
    const { userId = host.process.userName(), userAgent } = this.#address;
    return { sessionId: this.sessionId, userContext: { userId }, clientType: userAgent };
  }

  #withSession(request: Message): Message {
    const fields: Record<string, unknown> = { ...request, ...this.#identity() };
    if (this.#serverSessionId) fields.clientObservedServerSideSessionId = this.#serverSessionId;
    return fields;
  }

  #noteServerSession(answer: Answer): void {
    this.#serverSessionId ??= answer.serverSideSessionId || undefined;
  }

  async #fail(error: unknown): Promise<never> {
    if (!isGrpcError(error)) throw error;
    const errorId = errorIdOf(error);
    const details = errorId && (await this.#askBestEffort("FetchErrorDetails", this.#withSession({ errorId })));
    throw clusterError(this.#address, error, details?.errors ?? []);
  }
}

function showProgress({ stages = [] }: Answer): void {
  const total = (field: string): number => stages.reduce((sum: number, it: Answer) => sum + Number(it[field] ?? 0), 0);
  reportProgress(total("numCompletedTasks"), total("numTasks"));
}
