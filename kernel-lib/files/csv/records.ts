import { KindlabError } from "../../errors/kindlab-error.js";
import type { Dialect } from "./dialect.js";

/** The most characters that one record may have. */
const MAX_RECORD_LENGTH = 32 * 2 ** 20;

export interface CsvRecord {
  /** Null where a field is empty and has no quotes. */
  readonly fields: (string | null)[];
  /** The line that it starts on, from 1. */
  readonly line: number;
  readonly text: string;
  /** Whether a field opens a quote that does not close at its end. Such a field is kept as it stands. */
  readonly hasStrayQuote: boolean;
  /** Whether the escape character stands inside quotes with nothing to escape. */
  readonly hasLoneEscape: boolean;
}

/** The records of a text, a batch at a time. It takes whatever people save, and never fails on a record's shape. */
export async function* recordsOf(
  pieces: AsyncIterable<string>,
  dialect: Dialect,
  name: string,
): AsyncGenerator<CsvRecord[]> {
  const reader = new RecordReader(dialect);
  for await (const piece of pieces) {
    yield reader.read(piece, false);
    if (reader.waiting > 2 * MAX_RECORD_LENGTH) {
      throw new KindlabError(
        "FAILED_READ_FILE.NO_HINT",
        `Line ${reader.line} of ${name} is longer than ${MAX_RECORD_LENGTH} characters. Is it a CSV file?`,
      );
    }
  }
  yield reader.read("", true);
}

/** A field's value and where it ends. */
type Field = { value: string | null; end: number; isStray?: boolean; hasLoneEscape?: boolean };

class RecordReader {
  line = 1;
  #text = "";
  #isLast = false;
  readonly #lineEnd = /\r\n?|\n/g;

  constructor(private readonly dialect: Dialect) {}

  /** How much text waits for the end of its record. */
  get waiting(): number {
    return this.#text.length;
  }

  read(piece: string, isLast: boolean): CsvRecord[] {
    this.#text += piece;
    this.#isLast = isLast;
    const [text, { comment }] = [this.#text, this.dialect];
    const records: CsvRecord[] = [];
    let start = 0;
    while (start < text.length) {
      const lineEnd = this.#endOfLine(start);
      if (lineEnd === undefined) break;
      const line = text.slice(start, lineEnd);
      const isSkipped =
        (line.trim() === "" && !line.includes(this.dialect.delimiter)) || (comment && line.startsWith(comment));
      const record = isSkipped ? undefined : this.#record(start, line);
      if (!isSkipped && !record) break;
      if (record) records.push(record);
      const end = start + (record?.text ?? line).length;
      this.line += end === lineEnd ? 1 : text.slice(start, end).split(/\r\n?|\n/).length;
      start = end + (text.startsWith("\r\n", end) ? 2 : 1);
    }
    this.#text = text.slice(start);
    return records;
  }

  /** Undefined when more text is needed to tell. */
  #endOfLine(from: number): number | undefined {
    this.#lineEnd.lastIndex = from;
    const found = this.#lineEnd.exec(this.#text);
    const mayGoOn = !found || (found[0] === "\r" && found.index === this.#text.length - 1);
    return mayGoOn && !this.#isLast ? undefined : (found?.index ?? this.#text.length);
  }

  #record(start: number, firstLine: string): CsvRecord | undefined {
    const { delimiter, quote } = this.dialect;
    if (!quote || !firstLine.includes(quote)) {
      const fields = firstLine.split(delimiter).map((field) => this.#unquoted(field));
      return { fields, line: this.line, text: firstLine, hasStrayQuote: false, hasLoneEscape: false };
    }
    const fields: (string | null)[] = [];
    let [hasStrayQuote, hasLoneEscape] = [false, false];
    let lineEnd: number | undefined = start + firstLine.length;
    for (let at = start; ; ) {
      const field = this.#field(at, lineEnd);
      if (field && field.end > lineEnd) lineEnd = this.#endOfLine(field.end);
      if (!field || lineEnd === undefined) return undefined;
      fields.push(field.value);
      hasStrayQuote ||= field.isStray === true;
      hasLoneEscape ||= field.hasLoneEscape === true;
      if (field.end === lineEnd)
        return { fields, line: this.line, text: this.#text.slice(start, lineEnd), hasStrayQuote, hasLoneEscape };
      at = field.end + delimiter.length;
    }
  }

  #unquoted(field: string): string | null {
    const started = this.dialect.trimStart ? field.trimStart() : field;
    return (this.dialect.trimEnd ? started.trimEnd() : started) || null;
  }

  #field(start: number, lineEnd: number): Field | undefined {
    const [text, { delimiter, quote, escape: mark, trimStart }] = [this.#text, this.dialect];
    const plain = (searchFrom: number, isStray: boolean): Field => {
      const next = text.slice(searchFrom, lineEnd).indexOf(delimiter);
      const end = next < 0 ? lineEnd : searchFrom + next;
      return { value: this.#unquoted(text.slice(start, end)), end, isStray };
    };
    let at = start;
    while (trimStart && text[at] === " " && delimiter !== " ") at++;
    if (text[at] !== quote) return plain(start, false);

    let [value, hasLoneEscape] = ["", false];
    let from = ++at;
    for (; at < text.length && at - start <= MAX_RECORD_LENGTH; at++) {
      const [here, next] = [text[at], text[at + 1]];
      if (here !== quote && here !== mark) continue;
      if (next === quote || (here === mark && next === mark)) {
        value += text.slice(from, at);
        from = ++at;
      } else if (here !== quote) {
        hasLoneEscape = true;
      } else {
        let end = at + 1;
        while (text[end] === " " && !text.startsWith(delimiter, end)) end++;
        if (end + delimiter.length > text.length && !this.#isLast && !/[\r\n]/.test(text.slice(end))) return undefined;
        const isClosed =
          end === text.length || text[end] === "\n" || text[end] === "\r" || text.startsWith(delimiter, end);
        // A stray quote must not swallow the lines after it.
        return isClosed
          ? { value: value + text.slice(from, at), end, hasLoneEscape }
          : plain(at < lineEnd ? at : start, true);
      }
    }
    return at >= text.length && !this.#isLast ? undefined : plain(start, true);
  }
}
