import { citedAuthors, reference, sortKeys, yearOf } from "./author-date.js";
import type { Work } from "./read-bibliography.js";

export interface Reference {
  /** The anchor that its citations link to. */
  readonly id: string;
  /** Markdown, as the rest are. */
  readonly text: string;
  readonly authors: string;
  readonly year: string;
}

/** The references of the cited works by key, in the order of the list. */
export function referenceList(works: readonly Work[], and: string, lang = "en"): Map<string, Reference> {
  const { compare } = new Intl.Collator(lang);
  const sorted = works
    .map((work) => ({ work, keys: sortKeys(work), authors: citedAuthors(work, and), year: yearOf(work) }))
    .sort((a, b) => a.keys.reduce((order, key, i) => order || compare(key, b.keys[i]), 0));

  // Works that would be cited alike are told apart by a letter after the year.
  const alike = new Map<string, Work[]>();
  for (const { work, authors, year } of sorted) alike.set(authors + year, [...(alike.get(authors + year) ?? []), work]);
  return new Map(
    sorted.map(({ work, authors, year }) => {
      const group = alike.get(authors + year) ?? [];
      const dash = /\d$/.test(year) ? "" : "-";
      const lettered = group.length > 1 ? `${year}${dash}${letterOf(group.indexOf(work))}` : year;
      return [work.id, { id: `ref-${work.id}`, text: reference(work, lettered, and), authors, year: lettered }];
    }),
  );
}

/** a, b, … z, aa, ab, … */
export function letterOf(index: number): string {
  const last = String.fromCharCode(97 + (index % 26));
  return index < 26 ? last : letterOf(Math.floor(index / 26) - 1) + last;
}
