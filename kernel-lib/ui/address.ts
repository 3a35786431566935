/** A server refuses a much longer address. */
const MAX_QUERY_LENGTH = 6000;

interface Input {
  readonly label: string;
  readonly name?: string;
  accept(sent: unknown): unknown;
}

/** One run's inputs as a query string: the one that the visitor came with, and the one that brings this view back. */
export class Address {
  /** The values that came from the address, by the ids of their inputs. */
  readonly adopted = new Map<string, unknown>();
  readonly #given: URLSearchParams;
  readonly #refused: string[] = [];
  /** No input may take the name of the server's own parameter. */
  readonly #names = new Set(["token"]);
  readonly #parts: string[] = [];
  #length = 0;

  constructor(query: string) {
    this.#given = new URLSearchParams(query);
  }

  get query(): string {
    return this.#parts.join("&");
  }

  get warning(): string | undefined {
    if (this.#refused.length === 0) return undefined;
    const labels = this.#refused.map((label) => `"${label}"`).join(", ");
    return `The address has a value that this app cannot take for ${labels}, so the usual one is shown.`;
  }

  /** An input's value as a page would send it: the visitor's own, or else the address's. */
  resolve(id: string, input: Input, own: unknown): unknown {
    if (input.name === undefined) return own;
    const name = this.#claim(input.name);
    const sent = own ?? this.#adopt(id, input, this.#given.getAll(name));
    if (sent !== undefined && input.accept(sent) !== undefined) this.#write(name, sent);
    return sent;
  }

  /** Inputs that share a name are numbered in their order. */
  #claim(wanted: string): string {
    let name = wanted;
    for (let copy = 2; this.#names.has(name); copy++) name = `${wanted} ${copy}`;
    this.#names.add(name);
    return name;
  }

  #adopt(id: string, input: Input, texts: readonly string[]): unknown {
    if (texts.length === 0) return undefined;
    const sent = readings(texts).find((reading) => input.accept(reading) !== undefined);
    if (sent === undefined) this.#refused.push(input.label);
    else this.adopted.set(id, sent);
    return sent;
  }

  #write(name: string, sent: unknown): void {
    const texts = [sent].flat().map(String);
    const pairs = (texts.length > 0 ? texts : [""]).map((text): [string, string] => [name, text]);
    const part = String(new URLSearchParams(pairs));
    if (this.#length + part.length > MAX_QUERY_LENGTH) return;
    this.#length += part.length + 1;
    this.#parts.push(part);
  }
}

/** An address holds only text. These are the values that it could stand for, and the input takes the one of its kind. */
function readings(texts: readonly string[]): unknown[] {
  const [text] = texts;
  if (texts.length > 1) return [texts];
  if (text.trim() === "") return [text, texts, []];
  if (text === "true" || text === "false") return [text, text === "true", texts];
  return [text, Number(text), texts];
}
