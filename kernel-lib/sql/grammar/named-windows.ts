import type { WindowSyntax } from "../../analysis/syntax.js";
import type { Cursor } from "../../tokens/cursor.js";
import type { Token } from "../../tokens/tokenize.js";

/** One query's `OVER name` and `WINDOW name AS …`. A use comes before its definition, so it is filled in afterwards. */
export class NamedWindows {
  readonly #defined = new Map<string, WindowSyntax>();
  #open: { token: Token; window: WindowSyntax }[] = [];

  use(token: Token): WindowSyntax {
    const known = this.#defined.get(token.value.toLowerCase());
    if (known) return known;
    const window = { partitionBy: [], orderBy: [] };
    this.#open.push({ token, window });
    return window;
  }

  define(cursor: Cursor, name: Token, window: WindowSyntax): void {
    const key = name.value.toLowerCase();
    if (this.#defined.has(key)) {
      const detail = `The window \`${name.value}\` is defined twice.`;
      throw cursor.error("INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION", detail, name);
    }
    // `WINDOW b AS a` needs `a` to be defined first.
    this.#fail(cursor, this.#open.find((use) => use.window === window)?.token);
    this.#defined.set(key, window);
    this.#open = this.#open.filter((use) => {
      const isMeant = use.token.value.toLowerCase() === key;
      if (isMeant) Object.assign(use.window, window);
      return !isMeant;
    });
  }

  /** Fails if a window was used and never defined. */
  close(cursor: Cursor): void {
    this.#fail(cursor, this.#open[0]?.token);
  }

  /** Forgets the definitions, which do not reach the next SELECT of a set operation. */
  clear(): void {
    this.#defined.clear();
  }

  #fail(cursor: Cursor, missing: Token | undefined): void {
    if (!missing) return;
    const detail = `There is no window \`${missing.value}\`. Define it with WINDOW ${missing.value} AS (…).`;
    throw cursor.error("MISSING_WINDOW_SPECIFICATION", detail, missing);
  }
}
