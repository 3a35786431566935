import { KindlabError } from "../errors/kindlab-error.js";
import { didYouMean, nearestNames } from "../errors/nearest-names.js";
import { type Attribute, alter } from "../plan/attribute.js";
import type { BatchFunction, Expression, Settings } from "../plan/expression.js";
import type { Plan } from "../plan/plan.js";
import { usingColumns } from "./hidden-columns.js";
import { traceColumn } from "./trace-column.js";

/** The settings, and what SQL can name beside the columns of a plan. The analysis passes it on as its `settings`. */
export interface Environment extends Settings {
  /** The view or WITH query of this name. It fails if there is none. */
  findTable?(name: readonly string[]): Plan;
  /** The user's function of this name, if one is registered. */
  findFunction?(name: string): BatchFunction | undefined;
  /** Is told of each sample, with its seed if it has one. */
  noteSeed?(method: string, seed: number | bigint | undefined): void;
  /** What a name means when it is no column in scope: an alias, or a column of the query around this one. */
  findOther?(parts: readonly string[]): Expression | undefined;
}

/** The columns that an expression can name. */
export interface Scope {
  readonly plan: Plan;
  readonly settings: Environment;
  /** Columns to try, a layer at a time, when the plan's output has no such name. */
  readonly fallbacks?: readonly (readonly Attribute[])[];
  /** Where an aggregate's arguments look first, in a filter or a sort that follows a grouping. */
  readonly ungrouped?: Plan;
  /** The variables of the lambdas around the expression, outermost first. They hide columns of the same name. */
  readonly variables?: readonly { readonly name: string; readonly value: Expression }[];
}

/** The hidden column that tells which file a row came from. */
export const FILE_METADATA = "_metadata";

export function isSameName(a: string | undefined, b: string): boolean {
  return a?.toLowerCase() === b.toLowerCase();
}

const quoted = (...parts: (string | undefined)[]): string =>
  parts.flatMap((part) => (part === undefined ? [] : [`\`${part}\``])).join(".");

const distinct = (attributes: readonly Attribute[]): Attribute[] => [
  ...new Map(attributes.map((attribute) => [attribute.id, attribute])).values(),
];

/** A column, named as the user spelt it, and the struct fields that the rest of the name reaches into. */
export interface NameMatch {
  attribute: Attribute;
  fields: readonly string[];
}

/** What a dotted name means, or `undefined` if it is not in scope. */
export function findName(parts: readonly string[], { plan, fallbacks = [] }: Scope): NameMatch | undefined {
  const candidates = (attributes: readonly Attribute[], skip: 0 | 1): NameMatch[] => {
    if (skip >= parts.length) return [];
    const named = distinct(
      attributes.filter((it) => isSameName(it.name, parts[skip]) && (!skip || isSameName(it.qualifier, parts[0]))),
    );
    const found = named.every((it) => it.isRepeat) ? named : named.filter((it) => !it.isRepeat);
    return found.map((it) => ({ attribute: alter(it, { name: parts[skip] }), fields: parts.slice(skip + 1) }));
  };
  const inLayer = (layer: readonly Attribute[]): NameMatch[] => {
    const qualified = candidates(layer, 1);
    return qualified.length > 0 ? qualified : candidates(layer, 0);
  };
  const lookFurther = (): NameMatch[] => {
    // As in Spark, a name that has left the output is looked for past a layer in which it was ambiguous.
    const layers = fallbacks.map(inLayer).filter((matches) => matches.length > 0);
    if (layers.length > 0) return layers.find((matches) => matches.length === 1) ?? layers[0];
    return isSameName(parts[0], FILE_METADATA) ? inLayer(usingColumns(plan)) : candidates(usingColumns(plan), 1);
  };
  const visible = inLayer(plan.output);
  const [match, ...others] = visible.length > 0 ? visible : lookFurther();
  if (others.length > 0)
    throw ambiguous(
      parts,
      [match, ...others].map((it) => it.attribute),
    );
  return match;
}

/** The column that `df.col(name)` stands for here, where `origin` is that DataFrame's plan. */
export function findBound(attribute: Attribute, origin: Plan, { plan, fallbacks = [] }: Scope): Attribute | undefined {
  if (plan === origin) return attribute;
  const inScope = [...fallbacks.flat(), ...usingColumns(plan), ...plan.output];
  const copies = distinct(inScope.filter((it) => it.originalId === attribute.originalId));
  if (copies.length <= 1) return copies[0];

  const ids = traceColumn(plan, origin, attribute.id);
  const meant = copies.filter((copy) => ids.includes(copy.id));
  if (meant.length === 1) return meant[0];
  // A USING key is the same on both sides, so the one that stayed in the output serves.
  const visible = meant.filter((copy) => plan.output.some(({ id }) => id === copy.id));
  if (visible.length === 1) return visible[0];
  throw new KindlabError(
    "AMBIGUOUS_COLUMN_REFERENCE",
    `Column ${quoted(attribute.name)} is on both sides of a self-join.\n` +
      `Name the sides, as in df.alias("a").join(df.alias("b"), …), and use F.col("a.${attribute.name}").`,
  );
}

function ambiguous(parts: readonly string[], found: readonly Attribute[]): KindlabError {
  const names = found.map((attribute) => quoted(attribute.qualifier, attribute.name));
  const advice =
    new Set(names).size === names.length && found.every((attribute) => attribute.qualifier)
      ? `Say which: ${names.join(" or ")}.`
      : `Pick one with left.col("${found[0].name}"), or rename one before the join.`;
  return new KindlabError("AMBIGUOUS_REFERENCE", `${found.length} columns are named ${quoted(...parts)}.\n${advice}`);
}

const MAX_LISTED = 12;

export function unresolvedColumn(parts: readonly string[], columns: readonly Attribute[]): KindlabError {
  const written = parts.join(".");
  if (columns.length === 0) {
    return new KindlabError(
      "UNRESOLVED_COLUMN.WITHOUT_SUGGESTION",
      `There is no column \`${written}\`, nor any other.`,
    );
  }
  const names = columns.map((it) => (parts.length > 1 && it.qualifier ? `${it.qualifier}.${it.name}` : it.name));
  const advice = columns.some((it) => isSameName(it.name, written))
    ? ` A name that holds a dot needs backticks: "\`${written}\`".`
    : didYouMean(written, names);
  const listed = names.length > MAX_LISTED ? [...nearestNames(written, names).slice(0, MAX_LISTED), "…"] : names;
  return new KindlabError(
    "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    `There is no column \`${written}\`.${advice}\nThe columns are: ${listed.join(", ")}`,
  );
}
