const SESSION = 1;
const MAX_KEPT_CHARACTERS = 10_000;

/** The cells that this kernel has run, for a console's arrow keys. It is not kept between sessions. */
export class History {
  readonly #entries: { line: number; code: string; result: string | null }[] = [];

  add(code: string, result: unknown): void {
    const text = typeof result === "string" ? result.slice(0, MAX_KEPT_CHARACTERS) : null;
    this.#entries.push({ line: this.#entries.length + 1, code, result: text });
  }

  answer({
    hist_access_type: kind,
    output,
    n,
    session,
    start,
    stop,
    pattern,
    unique,
  }: Record<string, unknown>): unknown[] {
    let entries = this.#entries;
    if (kind === "range") {
      const isThisSession = !session || session === SESSION;
      entries = entries.filter(
        ({ line }) => isThisSession && line >= Number(start ?? 0) && line < Number(stop || Number.POSITIVE_INFINITY),
      );
    } else {
      const glob = String(pattern ?? "*").replace(/[\\^$.+()[\]{}|]/g, "\\$&");
      const matcher = new RegExp(`^${glob.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "s");
      if (kind === "search") entries = entries.filter(({ code }) => matcher.test(code));
      if (unique) entries = entries.filter(({ code }, i, all) => all.findLastIndex((it) => it.code === code) === i);
      if (Number(n) > 0) entries = entries.slice(-Number(n));
    }
    return entries.map(({ line, code, result }) => [SESSION, line, output ? [code, result] : code]);
  }
}
