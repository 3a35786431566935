import { didYouMean } from "../../../kernel-lib/core/errors/nearest-names.js";
import type { Reference } from "../citations/reference-list.js";
import type { Mention } from "./inline-syntax.js";
import type { Markup } from "./markup.js";
import type { Target } from "./numbering.js";
import { literal } from "./parts.js";
import type { Source } from "./read-source.js";
import type { Complain } from "./settings.js";

/** What a pass over the whole report finds, and a mention may need before it comes. */
export interface Known {
  readonly targets: ReadonlyMap<string, Target>;
  readonly references: ReadonlyMap<string, Reference>;
}

type LabelKind = "fig" | "tbl" | "sec" | "eq";

const LABEL = /^([Ff]ig|[Tt]bl|[Ss]ec|[Ee]q)-/;
const NO_BREAK_SPACE = "\u00a0";

const labelKindOf = (key: string): LabelKind | undefined => LABEL.exec(key)?.[1].toLowerCase() as LabelKind | undefined;

/** Writes cross-references and citations. */
export class Mentions {
  /** The keys of the works that have been cited. */
  readonly cited = new Set<string>();
  readonly #source: Source;
  readonly #known: Known;
  readonly #markup: Markup;

  constructor(source: Source, known: Known, markup: Markup) {
    this.#source = source;
    this.#known = known;
    this.#markup = markup;
  }

  bare(mention: Mention, complain: Complain): string | undefined {
    const { key, suffix } = mention;
    if (this.#isLabel(key)) {
      return this.#crossReference({ ...mention, suffix: suffix && `[${suffix}]` }, complain);
    }
    // Without a bibliography it is somebody's handle.
    const reference = this.#source.works && this.#cite(key, complain);
    if (!reference) return undefined;
    const year = this.#markup.link(reference.id, reference.year);
    return this.#markup.citation(`${reference.authors} (${year}${locator(suffix && `, ${suffix}`)})`);
  }

  bracketed(mentions: readonly Mention[], complain: Complain): string | undefined {
    if (mentions.every(({ key }) => this.#isLabel(key))) {
      return mentions.map((it) => this.#crossReference(it, complain)).join(", ");
    }
    const { works, front } = this.#source;
    if (!works) {
      // A bibliography that is named and cannot be read has had its message.
      if (front.bibliography.length > 0) return undefined;
      complain(
        `[@${mentions[0].key}] stays text, as there is no bibliography. To cite, put \`bibliography: FILE.bib\` in the front matter.`,
      );
      return undefined;
    }
    const items = mentions.map((it) =>
      this.#isLabel(it.key) ? this.#crossReference(it, complain) : this.#citation(it, complain),
    );
    return this.#markup.citation(`(${items.join("; ")})`);
  }

  /** Lists works that the text does not cite. `@*` stands for all. */
  addUncited(nocite: string, complain: Complain): void {
    const { works } = this.#source;
    if (!works) return;
    const keys = nocite.includes("@*") ? works.keys() : (nocite.match(/(?<=@)[^\s,;\]]+/g) ?? []);
    for (const key of keys) this.#cite(key, complain);
  }

  #isLabel(key: string): boolean {
    return LABEL.test(key) && !this.#source.works?.has(key);
  }

  #crossReference({ key, prefix, suffix, isShort }: Mention, complain: Complain): string {
    const { targets } = this.#known;
    const label = key[0].toLowerCase() + key.slice(1);
    const target = targets.get(label);
    const ending = suffix.replace(/^(?=[^,.;:])/, " ");
    if (!target) {
      complain(
        `@${key} refers to nothing that the report shows.${didYouMean(label, targets.keys()) || " Give that label to its target."}`,
      );
      return `${prefix} ${this.#markup.unresolved(`@${literal(key)}`)}${ending}`.trimStart();
    }
    const word = prefix || (isShort ? "" : this.#source.front.words[labelKindOf(key) ?? "fig"]);
    const text = word ? word + NO_BREAK_SPACE + target.number : target.number;
    return this.#markup.crossReference(label, text) + ending;
  }

  #citation({ key, prefix, suffix, isShort }: Mention, complain: Complain): string {
    const reference = this.#cite(key, complain);
    let text = this.#markup.unresolved(`@${literal(key)}`);
    if (reference) {
      text = this.#markup.link(reference.id, isShort ? reference.year : `${reference.authors} ${reference.year}`);
    }
    return `${prefix} ${text}${locator(suffix)}`.trimStart();
  }

  /** In the first pass there are no references yet, and only the keys are kept. */
  #cite(key: string, complain: Complain): Reference | undefined {
    const { works, front } = this.#source;
    if (works?.has(key)) {
      this.cited.add(key);
      return this.#known.references.get(key);
    }
    const advice = didYouMean(key, works?.keys() ?? []) || " If it is no citation, write \\@ for the @.";
    complain(`@${key} is not in ${front.bibliography.join(" or ")}.${advice}`);
    return undefined;
  }
}

/** What follows a key. The style gives pages as bare numbers. */
function locator(suffix: string): string {
  const pages = suffix.replace(/^,?\s*(?:pp?\.|pages?\b)\s*/, ", ").replace(/(?<=\d)-+(?=\d)/g, "–");
  return pages.replace(/^(?=[^,])/, " ");
}
