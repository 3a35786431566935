import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import { reference, type Settings } from "../../core/plan/expression.js";
import { keep, project } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { findBound, findName, isSameName } from "./scope.js";
import { select } from "./select.js";
import { aliased, resolved, type Syntax } from "./syntax.js";

const unchanged = (attribute: Attribute): Syntax => resolved(reference(attribute));

/** Replaces the columns that have these names, in place, and adds the rest at the end. */
export function withColumns(plan: Plan, entries: readonly (readonly [string, Syntax])[], settings: Settings): Plan {
  const repeated = entries.find(([name], i) => entries.findIndex(([other]) => isSameName(other, name)) !== i);
  if (repeated) throw new KindlabError("COLUMN_ALREADY_EXISTS", `Column \`${repeated[0]}\` is given twice.`);

  const named = ([name, syntax]: readonly [string, Syntax]): Syntax =>
    syntax.kind === "alias" ? { ...syntax, name } : aliased(syntax, name);
  const existing = plan.output.map((attribute) => {
    const entry = entries.find(([name]) => isSameName(name, attribute.name));
    return entry ? named(entry) : unchanged(attribute);
  });
  const added = entries.filter(([name]) => !plan.output.some((attribute) => isSameName(attribute.name, name)));
  return select(plan, [...existing, ...added.map(named)], settings);
}

/** Gives each column the name that `rename` returns for it. */
export function renameColumns(plan: Plan, rename: (name: string, index: number) => string, settings: Settings): Plan {
  const list = plan.output.map((attribute, i) => {
    const name = rename(attribute.name, i);
    return name === attribute.name ? unchanged(attribute) : aliased(unchanged(attribute), name);
  });
  return select(plan, list, settings);
}

/** Drops every column that has a given name, and the one that a given expression is. As in Spark, unknown ones pass. */
export function dropColumns(plan: Plan, columns: readonly (string | Syntax)[], settings: Settings): Plan {
  const scope = { plan, settings };
  const tests = columns.map((column): ((attribute: Attribute) => boolean) => {
    if (typeof column === "string") return ({ name }) => isSameName(name, column);
    let target: Attribute | undefined;
    if (column.kind === "bound") target = findBound(column.attribute, column.origin, scope);
    if (column.kind === "name") {
      const match = findName(column.parts, scope);
      target = match?.fields.length === 0 ? match.attribute : undefined;
    }
    return ({ id }) => id === target?.id;
  });
  const kept = plan.output.filter((attribute) => !tests.some((test) => test(attribute)));
  return kept.length === plan.output.length ? plan : project(plan, kept.map(keep));
}
