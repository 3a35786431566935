const never = (): Promise<never> => new Promise(() => {});

/**
 * Stops cells' code at its next `await` after an interrupt. The code is abandoned rather than thrown into, since a loop
 * with a `catch` in it would carry on.
 */
export class AwaitGuard {
  #interrupts = 0;

  abandonAll(): void {
    this.#interrupts++;
  }

  guard(awaited: unknown): unknown {
    return typeof (awaited as PromiseLike<unknown> | undefined)?.then === "function" ? this.#follow(awaited) : awaited;
  }

  async *guardEach(items: AsyncIterable<unknown>): AsyncIterable<unknown> {
    const interrupts = this.#interrupts;
    try {
      for await (const item of items) {
        if (interrupts !== this.#interrupts) break;
        yield item;
      }
    } finally {
      if (interrupts !== this.#interrupts) await never();
    }
  }

  async #follow(awaited: unknown): Promise<unknown> {
    const interrupts = this.#interrupts;
    try {
      return await awaited;
    } finally {
      if (interrupts !== this.#interrupts) await never();
    }
  }
}
