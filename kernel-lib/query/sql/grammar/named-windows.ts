import type { Cursor } from "../../../core/tokens/cursor.js";
import type { Token } from "../../../core/tokens/tokenize.js";
import type { WindowSyntax } from "../../analysis/syntax.js";

interface Use {
  token: Token;
  readonly window: WindowSyntax;
}

/** One query's `OVER name` and `WINDOW name AS …`. A use comes before its definition, so it is filled in afterwards. */
export class NamedWindows {
  readonly #defined = new Map<string, WindowSyntax>();
  #unresolved: Use[] = [];

  use(token: Token): WindowSyntax {
    const known = this.#defined.get(token.value.toLowerCase());
    if (known) return known;
    const window = { partitionBy: [], orderBy: [] };
    this.#unresolved.push({ token, window });
    return window;
  }

  define(cursor: Cursor, name: Token, window: WindowSyntax): void {
    const key = name.value.toLowerCase();
    if (this.#defined.has(key)) {
      const detail = `The window \`${name.value}\` is defined twice.`;
      throw cursor.error("INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION", detail, name);
    }
    this.#defined.set(key, window);
    const usesThisName = (use: Use): boolean => use.token.value.toLowerCase() === key;
    // After `WINDOW b AS a` with no `a` yet, the uses of `b` wait for `a`.
    const awaited = this.#unresolved.find((use) => use.window === window);
    for (const use of this.#unresolved.filter(usesThisName)) {
      if (awaited) use.token = awaited.token;
      else Object.assign(use.window, window);
    }
    if (!awaited) this.#unresolved = this.#unresolved.filter((use) => !usesThisName(use));
  }

  /** Fails if a window was used and never defined. */
  close(cursor: Cursor): void {
    const missing = this.#unresolved[0]?.token;
    if (!missing) return;
    const detail = `There is no window \`${missing.value}\`. Define it with WINDOW ${missing.value} AS (…).`;
    throw cursor.error("MISSING_WINDOW_SPECIFICATION", detail, missing);
  }

  /** Forgets the definitions, which do not reach the next SELECT of a set operation. */
  clear(): void {
    this.#defined.clear();
  }
}
