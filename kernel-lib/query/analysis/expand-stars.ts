import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { didYouMean } from "../../core/errors/nearest-names.js";
import type { Attribute } from "../../core/plan/attribute.js";
import { reference } from "../../core/plan/expression.js";
import { usingColumns } from "./hidden-columns.js";
import { findName, GLOBAL_VIEWS, isSameName, type Scope, typeAt, unresolvedColumn } from "./scope.js";
import { resolved, type Syntax } from "./syntax.js";

/** The list with each `*`, `alias.*` and `struct.*` replaced by the columns that it stands for. */
export function expandStars(list: readonly Syntax[], scope: Scope): Syntax[] {
  return list.flatMap((syntax): Syntax[] => {
    if (syntax.kind !== "star") return [syntax];
    const { origin, parts, except } = syntax;
    if (syntax.pattern) {
      return scope.plan.output.filter(({ name }) => syntax.pattern?.test(name)).map((it) => resolved(reference(it)));
    }
    if (except) return except.reduce((rest, name) => without(rest, name, parts, scope), expand(parts, scope));
    return origin ? origin.output.map((attribute) => ({ kind: "bound", attribute, origin })) : expand(parts, scope);
  });
}

/** A star's columns, less the one that `* EXCEPT` names. */
function without(columns: Syntax[], name: readonly string[], star: readonly string[], scope: Scope): Syntax[] {
  const match = findName([...star, ...name], scope) ?? findName(name, scope);
  if (!match) throw unresolvedColumn(name, scope.plan.output);
  const isField = columns.some((column) => column.kind === "name");
  const isNested = isField ? name.length > 1 : match.fields.length > 0;
  if (isNested) throw unsupported("A nested field in * EXCEPT");
  const isExcepted = (column: Syntax): boolean => {
    if (column.kind === "name") return isSameName(column.parts.at(-1), name[0]);
    return (
      column.kind === "resolved" &&
      column.expression.kind === "column" &&
      column.expression.attribute.id === match.attribute.id
    );
  };
  const rest = columns.filter((column) => !isExcepted(column));
  if (rest.length < columns.length) return rest;
  const detail = `EXCEPT names \`${name.join(".")}\` twice, or it is not among the star's columns.`;
  throw new KindlabError("EXCEPT_OVERLAPPING_COLUMNS", detail);
}

function expand(parts: readonly string[], scope: Scope): Syntax[] {
  const { plan } = scope;
  const columns = (attributes: readonly Attribute[]): Syntax[] => attributes.map((it) => resolved(reference(it)));
  if (parts.length === 0) return columns(plan.output);

  const isGlobalView = parts.length === 2 && isSameName(parts[0], GLOBAL_VIEWS);
  const qualifier = isGlobalView ? parts[1] : parts.join(".");
  const qualified = [...usingColumns(plan), ...plan.output].filter((it) => isSameName(it.qualifier, qualifier));
  if (qualified.length > 0) return columns(qualified);

  const match = findName(parts, scope);
  const type = match && typeAt(match);
  if (type?.kind === "struct") return type.names.map((name) => ({ kind: "name", parts: [...parts, name] }));

  const around = scope.settings.outer?.scope;
  if (
    around &&
    !match &&
    (findName(parts, around) || around.plan.output.some((it) => isSameName(it.qualifier, qualifier)))
  ) {
    throw unsupported(`\`${parts.join(".")}.*\` from the query around a subquery`, "Name each of its columns.");
  }

  const known: string[] = [];
  for (const column of plan.output) {
    if (column.qualifier !== undefined) known.push(column.qualifier);
    if (column.type.kind === "struct") known.push(column.name);
  }
  throw new KindlabError(
    "CANNOT_RESOLVE_STAR_EXPAND",
    `\`${parts.join(".")}.*\` names no alias and no struct.${didYouMean(parts.join("."), known)}`,
  );
}
