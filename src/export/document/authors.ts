import { isMapping } from "./settings.js";

export interface Author {
  readonly name: string;
  /** Affiliations, one a line. */
  readonly affiliations: readonly string[];
  readonly email?: string;
}

const listOf = (value: unknown): unknown[] => [value ?? []].flat();

/** Authors as Quarto and nbformat write them: a name, an object, or a list of either. `shared` is what `ref` names. */
export function readAuthors(authors: unknown, shared?: unknown): Author[] {
  return listOf(authors).map((author) => {
    if (!isMapping(author)) return { name: String(author), affiliations: [] };
    const affiliations = listOf(author.affiliations ?? author.affiliation).map((it) => affiliationOf(it, shared));
    const email = typeof author.email === "string" ? author.email : undefined;
    return { name: nameOf(author.name ?? author), affiliations: affiliations.filter(Boolean), email };
  });
}

function nameOf(name: unknown): string {
  if (!isMapping(name)) return String(name);
  const parts = [name.given, name["dropping-particle"], name["non-dropping-particle"], name.family];
  return String(name.literal ?? parts.filter(Boolean).join(" "));
}

function affiliationOf(affiliation: unknown, shared: unknown): string {
  if (!isMapping(affiliation)) return String(affiliation);
  const named = listOf(shared)
    .filter(isMapping)
    .find(({ id }) => id !== undefined && id === affiliation.ref);
  const { department, name, city, country } = named ?? affiliation;
  return [department, name, city, country].filter(Boolean).join(", ");
}
