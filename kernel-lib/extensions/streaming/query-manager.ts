import { host } from "../../host/index.js";
import { INSPECT } from "../../host/inspect.js";
import type { StreamingQuery } from "./streaming-query.js";

const POLL_INTERVAL = 50;

/**
 * A session's streams. It comes from `spark.streams`.
 *
 * @example
 * for (const query of spark.streams.active) await query.stop();
 */
export class StreamingQueryManager {
  #queries: StreamingQuery[] = [];

  /** The streams that are running. */
  get active(): StreamingQuery[] {
    return this.#queries.filter((query) => query.isActive);
  }

  /** The running stream with this id, or null. */
  get(id: string): StreamingQuery | null {
    return this.active.find((query) => query.id === id) ?? null;
  }

  /** Waits until a stream has ended, at most `timeout` seconds if given, and says whether one has. It fails if that one did. */
  async awaitAnyTermination(timeout: number = Number.POSITIVE_INFINITY): Promise<boolean> {
    const deadline = Date.now() + timeout * 1000;
    while (true) {
      const ended = this.#queries.find((query) => !query.isActive);
      if (ended) return ended.awaitTermination();
      if (Date.now() >= deadline) return false;
      await host.timers.sleep(POLL_INTERVAL);
    }
  }

  /** Forgets the streams that have ended, so that `awaitAnyTermination` waits for another. */
  resetTerminated(): void {
    this.#queries = this.active;
  }

  /** @internal */
  add(query: StreamingQuery): StreamingQuery {
    this.#queries.push(query);
    return query;
  }

  toString(): string {
    return `<StreamingQueryManager active=[${this.active.map(({ name, id }) => name ?? id).join(", ")}]>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
