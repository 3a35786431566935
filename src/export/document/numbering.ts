import { letterOf } from "../citations/reference-list.js";
import type { Caption } from "./markup.js";
import type { CaptionSource, HeadingPart } from "./parts.js";
import type { Origin, Problem } from "./read-source.js";
import type { Words } from "./words.js";

/** What a label names. */
export interface Target {
  /** For a section that has no number, its heading in quotes. */
  readonly number: string;
  readonly cell: number;
}

/** Numbers a report's figures, tables, equations and sections as they come, and keeps their labels. */
export class Numbering {
  readonly targets = new Map<string, Target>();
  readonly #counts = { fig: 0, tbl: 0, eq: 0 };
  /** The sections that are open, from the outermost. */
  #sections: { level: number; count: number }[] = [];
  readonly #words: Words;
  readonly #problems: Problem[];

  constructor(words: Words, problems: Problem[]) {
    this.#words = words;
    this.#problems = problems;
  }

  float(source: CaptionSource, origin: Origin): Omit<Caption, "text"> {
    const { kind, label, groupLabel, subIndex, isNested, isUnnumbered } = source;
    if (isUnnumbered) return { kind, ids: label ? [label] : [] };
    if (!subIndex && !isNested) this.#counts[kind]++;
    const whole = String(this.#counts[kind]);
    const number = subIndex === undefined ? whole : `${whole} (${letterOf(subIndex)})`;
    const groupId = this.#define(groupLabel, whole, origin);
    // A repeated label has had its message, and its parts' labels need none.
    const id = groupLabel && !groupId ? undefined : this.#define(label, number, origin);
    const name = isNested ? number.slice(whole.length + 1) : `${this.#words[kind]} ${number}`;
    return { kind, name, ids: [groupId, id].filter((it) => it !== undefined) };
  }

  equation(label: string, origin: Origin): { id: string; number: string } {
    const number = String(++this.#counts.eq);
    return { id: this.#define(label, number, origin) ?? `${label}-${number}`, number };
  }

  section(heading: HeadingPart, isNumbered: boolean, origin: Origin): { id?: string; number?: string } {
    const number = isNumbered ? this.#nextSection(heading.level) : undefined;
    return { id: this.#define(heading.label, number ?? `“${heading.text}”`, origin), number };
  }

  #nextSection(level: number): string {
    const outer = this.#sections.filter((it) => it.level < level);
    const previous = this.#sections[outer.length]?.count ?? 0;
    this.#sections = [...outer, { level, count: previous + 1 }];
    return this.#sections.map(({ count }) => count).join(".");
  }

  /** Gives the label back, unless it is taken. */
  #define(label: string | undefined, number: string, { number: cell }: Origin): string | undefined {
    if (label === undefined) return undefined;
    const earlier = this.targets.get(label);
    if (!earlier) {
      this.targets.set(label, { number, cell });
      return label;
    }
    const message = `The label ${label} is already used in cell ${earlier.cell}, and references go there. Rename one.`;
    this.#problems.push({ cell, message });
    return undefined;
  }
}
