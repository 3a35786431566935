import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { type Attribute, newAttribute } from "../../../core/plan/attribute.js";
import { reference } from "../../../core/plan/expression.js";
import { project } from "../../../core/plan/nodes.js";
import type { Named, Plan } from "../../../core/plan/plan.js";
import { type Environment, isSameName } from "../../analysis/scope.js";
import { coerce } from "../../functions/coercion/cast-rules.js";
import { commonType } from "../../functions/coercion/common-type.js";
import type { CreateView } from "../statement.js";
import { planQuery } from "./plan-query.js";

/** Plans a view's query afresh each time that it is called. The view keeps the columns that it had the first time. */
export function defineView(
  { name, columns, query }: Pick<CreateView, "name" | "columns" | "query">,
  environment: Environment,
): (findTable: (name: readonly string[]) => Plan) => Plan {
  const view = `The view \`${name.join(".")}\``;
  let first: readonly Attribute[] | undefined;

  return (findTable) => {
    const plan = planQuery(query, { ...environment, findTable });
    first ??= plan.output;
    if (columns && columns.length !== first.length) {
      throw new KindlabError(
        `CREATE_VIEW_COLUMN_ARITY_MISMATCH.${columns.length < first.length ? "TOO_MANY" : "NOT_ENOUGH"}_DATA_COLUMNS`,
        `${view} names ${columns.length} columns, but its query gives ${first.length}.`,
      );
    }
    const items = first.map((column, i, all): Named => {
      const isNamesake = (other: Attribute): boolean => isSameName(other.name, column.name);
      const source = plan.output.filter(isNamesake)[all.slice(0, i).filter(isNamesake).length];
      if (!source || !commonType([source.type, column.type], environment)?.equals(column.type)) {
        const detail = `${view} no longer finds its ${column.type.sql} column \`${column.name}\`. Create the view again.`;
        throw new KindlabError("INCOMPATIBLE_VIEW_SCHEMA_CHANGE", detail);
      }
      const { name = column.name, comment } = columns?.[i] ?? {};
      const expression = coerce(reference(source), column.type, environment);
      const metadata = comment === undefined ? source.metadata : { ...source.metadata, comment };
      return { attribute: newAttribute(name, column.type, expression.nullable, metadata), expression };
    });
    return project(plan, items);
  };
}
