import type { Row } from "../../core/values/row.js";
import { notifyOnce } from "../../runtime/display/notice.js";

// To JavaScript `row[0]` is `row["0"]`, so a column named "0", as a pivot makes, hides the first position. Such a read
// is warned of. Spreading or serialising a row reads the same property, and is told apart by reading every key in turn.

/** The names that hide a position other than their own. */
export function hidingNames(names: readonly string[]): string[] {
  const isPosition = (name: string): boolean => /^(0|[1-9]\d*)$/.test(name) && Number(name) < names.length;
  return names.filter((name) => isPosition(name) && names.indexOf(name) !== Number(name));
}

function warn(name: string): void {
  notifyOnce({
    level: "warning",
    message:
      `A column is named "${name}", so \`row[${name}]\` gives that column, and not the value at position ${name}.\n` +
      `Write \`row.get(${name})\` for the position, or \`row.get("${name}")\` for the column.`,
  });
}

/** Follows each run of reads, in key order, of rows that have these keys. Only a run over every key is innocent. */
class ReadWatcher {
  readonly #keys: readonly string[];
  readonly #hiding: ReadonlySet<string>;
  /** How many keys have been read in turn, from the first. */
  #inTurn = 0;
  /** A hiding name among those. */
  #suspect: string | undefined;
  #isWaiting = false;

  constructor(keys: readonly string[], hiding: readonly string[]) {
    this.#keys = keys;
    this.#hiding = new Set(hiding);
  }

  noteRead(key: string): void {
    if (key !== this.#keys[this.#inTurn]) this.#endRun();
    if (this.#hiding.has(key)) this.#suspect ??= key;
    if (key !== this.#keys[this.#inTurn]) {
      // It does not start a new run either.
      this.#endRun();
      return;
    }
    this.#inTurn++;
    if (this.#inTurn === this.#keys.length) this.#reset();
    else this.#endRunSoon();
  }

  #endRunSoon(): void {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    queueMicrotask(() => {
      this.#isWaiting = false;
      this.#endRun();
    });
  }

  #endRun(): void {
    if (this.#suspect !== undefined) warn(this.#suspect);
    this.#reset();
  }

  #reset(): void {
    this.#inTurn = 0;
    this.#suspect = undefined;
  }
}

/** The rows, made to warn where a name hides a position. Any other rows are left as they are. */
export function watchPositions(rows: Row[], names: readonly string[]): Row[] {
  const hiding = hidingNames(names);
  if (hiding.length === 0 || rows.length === 0) return rows;
  const keys = Object.keys(rows[0]);
  const watcher = new ReadWatcher(keys, hiding);
  const { get } = Object.getPrototypeOf(rows[0]) as Row;
  for (const key of keys) {
    const position = names.indexOf(key);
    const watched: PropertyDescriptor = {
      get(this: Row): unknown {
        watcher.noteRead(key);
        return get.call(this, position);
      },
      set(this: Row, value: unknown): void {
        Object.defineProperty(this, key, { value, writable: true });
      },
    };
    for (const row of rows) Object.defineProperty(row, key, watched);
  }
  return rows;
}
