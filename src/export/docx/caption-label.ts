/** "Figure 2 (a).", in its parts. */
export interface CaptionLabel {
  /** What a reference shows: all but the stop. */
  readonly text: string;
  readonly word: string;
  readonly number: string;
  readonly letter: string;
  readonly stop: string;
}

const LABEL = /^((\p{L}[\p{L}\p{M}]*)\s*(\d+)(\s*\([a-z]+\))?)([.:]?)$/u;

export function captionLabelOf(whole: string): CaptionLabel | undefined {
  const [, text, word, number, letter = "", stop] = LABEL.exec(whole) ?? [];
  return text ? { text, word, number, letter, stop } : undefined;
}

/** The field by which Word counts. A figure's later parts repeat its number. */
export function sequenceField({ word, letter }: CaptionLabel): string {
  const isLaterPart = letter !== "" && !letter.includes("(a)");
  return `SEQ ${word} ${isLaterPart ? "\\c " : ""}\\* ARABIC`;
}
