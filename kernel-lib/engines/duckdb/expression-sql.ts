import type { Call, Expression, SortOrder, WindowCall, WindowFrame } from "../../core/plan/expression.js";
import { referencesOf } from "../../core/plan/walk-expression.js";
import type { SqlWriter } from "../../query/functions/definition.js";
import { isCallOf } from "../../query/functions/known-names.js";
import { labelOf } from "../../query/functions/label.js";
import { castSql } from "../../query/functions/sql-forms/cast-sql.js";
import { orderKey } from "../../query/functions/sql-forms/order-key-sql.js";
import { definitionOf } from "../../query/functions/table.js";
import type { Failures } from "./failures.js";
import { once, reuse } from "./named-values.js";
import {
  isFoldable,
  type Operand,
  optimisedArguments,
  withInferredNotNull,
  withShortCircuit,
} from "./operand-order.js";
import { orderList, type Relation } from "./relation.js";
import { literalSql, quote, typeName } from "./sql-text.js";

/** How many operands in a call may be bound to names. DuckDB takes twice as long to plan each lambda that lies in another. */
const MAX_NAMES = 6;

/** Where an aggregate runs: over a group, or over a window. */
interface Placement {
  over: string;
  /** The order in which it must see its rows, if its window does not give it. */
  order: readonly SortOrder<string>[];
}

/** Whether a window's result depends on the order of rows that tie on its keys. */
export function seesTies({ call, frame }: WindowCall): boolean {
  if (definitionOf(call.name).ordered) return true;
  return call.role === "aggregate" && frame.unit === "rows" && [frame.start, frame.end].some(Number.isFinite);
}

/** What an expression needs from the statement that holds it. */
export interface ExpressionContext {
  readonly failures: Failures;
  readonly javascript: SqlWriter["javascript"];
}

/**
 * - `condition`: the predicate of a filter or a join. Its outermost tests stay unguarded, since DuckDB plans joins and
 *   skips row groups from their plain form. It short-circuits those that AND and OR join, as Spark does.
 * - `as written`: Spark computes it before optimising, so constant folding removes no operand.
 */
export type Use = "condition" | "as written";

/** An expression in DuckDB's SQL, over the columns of a relation. */
export function expressionSql(root: Expression, input: Input, context: ExpressionContext, use?: Use): string {
  return new ExpressionWriter(input, context, use === "as written").write(root, use === "condition");
}

type Input = Pick<Relation, "columns" | "order">;

class ExpressionWriter {
  // These only grow. Whether one grew while an operand was written tells what the operand's SQL holds.
  #possibleFailures = 0;
  #boundNames = 0;
  #outerReferences = 0;

  /** What the form of a scalar function is given. */
  readonly #scalar: SqlWriter = {
    quote,
    typeName,
    once,
    reuse,
    holder,
    fail: (error, value) => this.#mayFail(this.context.failures.raise(error, value)),
    risky: (sql) => this.#mayFail(sql),
    javascript: (form, args) => {
      const sql = this.context.javascript(form, args);
      return form.isPure ? sql : this.#mayFail(sql);
    },
    cast: (value, cast) => castSql(value, cast, this.#scalar),
    aggregate: () => {
      throw new Error("Only an aggregate's entry may call aggregate().");
    },
    over: "",
  };

  constructor(
    readonly input: Input,
    readonly context: ExpressionContext,
    readonly isUnoptimised: boolean,
  ) {}

  /** `isPredicate` is for an outermost test of a filter or a join. */
  write(expression: Expression, isPredicate = false): string {
    switch (expression.kind) {
      case "outer":
      case "column": {
        if (expression.kind === "outer") this.#outerReferences++;
        const sql = this.input.columns.get(expression.attribute.id);
        if (sql === undefined) throw new Error(`Column ${expression.attribute.name} is not in the plan that reads it.`);
        return sql;
      }
      case "literal":
        return literalSql(expression);
      case "cast": {
        const converted = castSql(this.write(expression.child), expression, this.#scalar);
        return `CAST(${converted} AS ${typeName(expression.type)})`;
      }
      case "call":
        return this.#call(expression, { over: "", order: this.input.order }, isPredicate);
      case "window":
        return this.#window(expression);
      case "script":
      case "subquery":
        throw new Error("A JavaScript call or a subquery must be hoisted before it runs.");
    }
  }

  #mayFail(sql: string): string {
    this.#possibleFailures++;
    return sql;
  }

  readonly #bind: SqlWriter["once"] = (values, body) => {
    this.#boundNames++;
    return once(values, body);
  };

  #call(call: Call, placement: Placement, isPredicate = false): string {
    const { over } = placement;
    const filter = call.filter && this.write(call.filter);
    const namesBefore = this.#boundNames;
    const outerReferencesBefore = this.#outerReferences;

    const argsArePredicates = isPredicate && isCallOf(call, "and", "or");
    const args = this.isUnoptimised ? call.args : optimisedArguments(call);
    const operands = args.map((arg): Operand => {
      const { sql, canFail } = this.#operand(arg, over !== "", argsArePredicates);
      // DuckDB computes an aggregate's arguments for the rows that FILTER drops, and Spark only in a window or a DISTINCT.
      const needsFilter = filter && canFail && !over && !call.distinct && referencesOf([arg]).length > 0;
      return { sql: needsFilter ? `CASE WHEN ${filter} THEN ${sql} END` : sql, canFail };
    });

    const writer =
      call.role === "scalar"
        ? this.#scalar
        : { ...this.#scalar, over, aggregate: aggregateWriter(call, placement, filter) };
    const form = (values: readonly string[]): string => definitionOf(call.name).duckdb(values, writer, call);
    // DuckDB would compute both bounds of a BETWEEN, where Spark skips the upper one for a value below the lower.
    const upperBoundCanFail = isCallOf(call, "between") && operands[3].canFail;
    if (isPredicate && !upperBoundCanFail) {
      const predicate = withResultType(form(operands.map((operand) => operand.sql)), call);
      return `(${withInferredNotNull(call, operands, predicate)})`;
    }

    // The lambda that binds an operand can hold neither an aggregate nor a value from an outer query.
    const readsOuterQuery = this.#outerReferences > outerReferencesBefore;
    const canBind = call.role === "scalar" && !readsOuterQuery && this.#boundNames - namesBefore < MAX_NAMES;
    const options = { isUnoptimised: this.isUnoptimised, bind: canBind ? this.#bind : undefined };
    return withResultType(withShortCircuit(call, operands, options, form), call);
  }

  #operand(arg: Expression, isInWindow: boolean, isPredicate: boolean): Operand {
    // Spark moves only a window's other arguments to the projection below it, and optimises a constant one where it stands.
    if (isInWindow && this.isUnoptimised && isFoldable(arg)) {
      return { sql: expressionSql(arg, this.input, this.context), canFail: false };
    }
    const failuresBefore = this.#possibleFailures;
    const sql = this.write(arg, isPredicate);
    return { sql, canFail: this.#possibleFailures > failuresBefore };
  }

  #window(window: WindowCall): string {
    const { call, frame, partitionBy } = window;
    const takesFrame = !definitionOf(call.name).frame;
    const isRange = takesFrame && frame.unit === "range";
    const keys = window.orderBy.map((order) => {
      const { type } = order.key;
      const key = this.write(order.key);
      const countsDays = isRange && type.kind === "date" && !frame.interval;
      return { ...order, key: countsDays ? `(${key} - DATE '1970-01-01')` : orderKey(key, type) };
    });
    const withTieBreakers = seesTies(window) ? [...keys, ...this.input.order] : keys;
    // More keys would change which rows a range holds, so there the order of ties goes inside the aggregate.
    const windowOrder = isRange ? keys : withTieBreakers;
    const aggregateOrder = isRange ? withTieBreakers : [];

    const partitionKeys = partitionBy.map((key) => this.write(key));
    const partitionClause = partitionKeys.length > 0 ? `PARTITION BY ${partitionKeys.join(", ")}` : "";
    const orderClause = windowOrder.length > 0 ? `ORDER BY ${orderList(windowOrder)}` : "";
    const frameClause = takesFrame ? frameSql(frame) : "";
    return this.#call(call, { over: `OVER (${partitionClause} ${orderClause} ${frameClause})`, order: aggregateOrder });
  }
}

/** Writes DuckDB's aggregates with the call's own DISTINCT, FILTER, row order and window. */
function aggregateWriter(call: Call, { over, order }: Placement, filter: string | undefined): SqlWriter["aggregate"] {
  return (name, args, { where, distinct = call.distinct, ignoreNulls } = {}) => {
    const isSorted = definitionOf(call.name).ordered && order.length > 0 && !distinct;
    const orderClause = isSorted ? ` ORDER BY ${orderList(order)}` : "";
    if (ignoreNulls) {
      const value = filter ? `CASE WHEN ${filter} THEN ${args[0]} END` : args[0];
      return `${name}(${value}${orderClause} IGNORE NULLS) ${over}`;
    }
    const quantifier = distinct ? "DISTINCT " : "";
    const clauses = [`${name}(${quantifier}${args.join(", ")}${orderClause})`];
    const conditions = [filter, where].filter(Boolean);
    if (conditions.length > 0) clauses.push(`FILTER (WHERE (${conditions.join(") AND (")}))`);
    if (over) clauses.push(over);
    return clauses.join(" ");
  };
}

function withResultType(sql: string, call: Call): string {
  // A cast would hide from DuckDB that the sides of an OR share a predicate, such as a join's.
  if (isCallOf(call, "and", "or")) return `(${sql})`;
  const type = typeName(call.type);
  return call.role === "generator" ? `CAST(${sql} AS ${type}[])` : `CAST(${sql} AS ${type})`;
}

function frameSql({ unit, start, end, interval }: WindowFrame): string {
  const bound = (offset: number): string => {
    if (offset === 0) return "CURRENT ROW";
    const direction = offset < 0 ? "PRECEDING" : "FOLLOWING";
    if (!Number.isFinite(offset)) return `UNBOUNDED ${direction}`;
    if (!interval) return `${Math.abs(offset)} ${direction}`;
    const toInterval = interval.inMonths ? "to_months" : "to_microseconds";
    return `${toInterval}(${Math.abs(offset)}) ${direction}`;
  };
  return `${unit.toUpperCase()} BETWEEN ${bound(start)} AND ${bound(end)}`;
}

/** How an error begins to speak of an expression's value. */
function holder(expression: Expression): string {
  if (expression.kind === "cast" && expression.implicit) return holder(expression.child);
  if (expression.kind === "column") return `Column \`${expression.attribute.name}\` holds`;
  return referencesOf([expression]).length > 0 ? `\`${labelOf(expression)}\` gives` : "The value is";
}
