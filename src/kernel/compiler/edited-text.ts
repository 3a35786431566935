export interface Insertion {
  at: number;
  text: string;
}

/** Text with insertions, which knows where each of its positions came from. No insertion holds a line break. */
export class EditedText {
  readonly text: string;
  /** What the user wrote. */
  readonly original: string;
  readonly #base: EditedText | undefined;
  readonly #insertions: Insertion[];

  constructor(base: string | EditedText, insertions: Insertion[] = []) {
    this.#base = typeof base === "string" ? undefined : base;
    this.#insertions = insertions.toSorted((a, b) => a.at - b.at);
    this.original = typeof base === "string" ? base : base.original;
    this.text = this.#insertions.reduceRight(
      (edited, { at, text }) => edited.slice(0, at) + text + edited.slice(at),
      typeof base === "string" ? base : base.text,
    );
  }

  toOriginal(position: number): number {
    let inBase = position;
    for (const { at, text } of this.#insertions) {
      if (inBase > at) inBase = Math.max(at, inBase - text.length);
    }
    return this.#base?.toOriginal(inBase) ?? Math.min(inBase, this.original.length);
  }
}
