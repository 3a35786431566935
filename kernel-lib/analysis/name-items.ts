import { KindlabError } from "../errors/kindlab-error.js";
import { labelOf } from "../functions/label.js";
import { makeCall, makerFor } from "../functions/make-call.js";
import { alter, newAttribute } from "../plan/attribute.js";
import { STRING, type StructType } from "../plan/data-type.js";
import { type Call, type Expression, isGenerator, literal } from "../plan/expression.js";
import type { Named } from "../plan/plan.js";
import { expandStars } from "./expand-stars.js";
import { fieldsOf, ownName, resolveExpression } from "./resolve-expression.js";
import type { Scope } from "./scope.js";
import { isSameName } from "./scope.js";
import type { Syntax } from "./syntax.js";

/** Resolves a select list, and gives each item Spark's name for it. A plain column keeps its id. */
export function nameItems(list: readonly Syntax[], outer: Scope): Named[] {
  const aliases: Named[] = [];
  const findOther = (parts: readonly string[]): Expression | undefined =>
    lateralAlias(parts, aliases, outer) ?? outer.settings.findOther?.(parts);
  const scope = { ...outer, settings: { ...outer.settings, findOther } };
  return expandStars(list, scope).flatMap((syntax) => {
    const items = nameItem(syntax, scope);
    // An alias that is only named again is the same column, and so is not ambiguous later.
    const again =
      syntax.kind === "name" &&
      items[0].expression.kind === "call" &&
      aliases.find(({ attribute }) => isSameName(attribute.name, syntax.parts.join(".")));
    if (again) return { ...again, attribute: alter(again.attribute, { name: items[0].attribute.name }) };
    if (syntax.kind === "alias") aliases.push(...items);
    return items;
  });
}

function nameItem(syntax: Syntax, scope: Scope): Named[] {
  const expression = resolveExpression(syntax, scope, true);
  if (isGenerator(expression)) return generatedColumns(expression, syntax);
  const name = ownName(syntax, expression) ?? castColumnName(syntax, expression) ?? labelOf(expression);
  const source = expression.kind === "column" ? expression.attribute : undefined;
  if (source && syntax.kind !== "alias") return [{ attribute: alter(source, { name }), expression }];
  const metadata = (syntax.kind === "alias" && syntax.metadata) || source?.metadata;
  return [{ attribute: newAttribute(name, expression.type, expression.nullable, metadata), expression }];
}

/** A name that is no column can be the alias of an earlier item. */
function lateralAlias(
  [name, ...fields]: readonly string[],
  aliases: readonly Named[],
  { settings }: Scope,
): Expression | undefined {
  const [match, other] = aliases.filter(({ attribute }) => isSameName(attribute.name, name));
  if (other)
    throw new KindlabError(
      "AMBIGUOUS_LATERAL_COLUMN_ALIAS",
      `Several earlier items are named \`${name}\`. Rename one.`,
    );
  return (
    match && fieldsOf(makerFor(settings).named(`lateralAliasReference(${name})`, match.expression), fields, settings)
  );
}

/** One item for each column of a generator such as `explode`. */
function generatedColumns(generator: Call, syntax: Syntax): Named[] {
  const { fields, names: own } = generator.type as StructType;
  const names = syntax.kind === "alias" ? [syntax.name, ...(syntax.more ?? [])] : own;
  if (names.length !== fields.length) {
    throw new KindlabError(
      "UDTF_ALIAS_NUMBER_MISMATCH",
      `\`${labelOf(generator)}\` gives ${fields.length} columns (${own.join(", ")}), but ${names.length} names were given.`,
    );
  }
  return fields.map(({ name, dataType, nullable }, i) => ({
    attribute: newAttribute(names[i], dataType, nullable),
    expression: makeCall("[]", [generator, literal(name, STRING)], generator.settings),
  }));
}

/** A column keeps its name through casts, though in SQL only through one. */
function castColumnName(syntax: Syntax, expression: Expression): string | undefined {
  if (syntax.kind !== "cast" || expression.kind !== "cast") return undefined;
  return (
    ownName(syntax.child, expression.child) ??
    (syntax.fromSql ? undefined : castColumnName(syntax.child, expression.child))
  );
}
