import { labelOf } from "../functions/label.js";
import { alter, newAttribute } from "../plan/attribute.js";
import type { Expression } from "../plan/expression.js";
import type { Named } from "../plan/plan.js";
import { expandStars } from "./expand-stars.js";
import { ownName, resolveExpression } from "./resolve-expression.js";
import type { Scope } from "./scope.js";
import type { Syntax } from "./syntax.js";

/** Resolves a select list, and gives each item Spark's name for it. A plain column keeps its id. */
export function nameItems(list: readonly Syntax[], scope: Scope): Named[] {
  return expandStars(list, scope).map((syntax) => {
    const expression = resolveExpression(syntax, scope);
    const name = ownName(syntax, expression) ?? castColumnName(syntax, expression) ?? labelOf(expression);
    const source = expression.kind === "column" ? expression.attribute : undefined;
    if (source && syntax.kind !== "alias") return { attribute: alter(source, { name }), expression };
    const metadata = (syntax.kind === "alias" && syntax.metadata) || source?.metadata;
    return { attribute: newAttribute(name, expression.type, expression.nullable, metadata), expression };
  });
}

/** A column keeps its name through casts. */
function castColumnName(syntax: Syntax, expression: Expression): string | undefined {
  if (syntax.kind !== "cast" || expression.kind !== "cast") return undefined;
  return ownName(syntax.child, expression.child) ?? castColumnName(syntax.child, expression.child);
}
