import type { Call, Expression, SortOrder, WindowCall, WindowFrame } from "../../core/plan/expression.js";
import { referencesOf } from "../../core/plan/walk-expression.js";
import type { AggregateOptions, SqlWriter } from "../../query/functions/definition.js";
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

/** How many named operands a call may hold. DuckDB takes twice as long to plan each lambda that lies in another. */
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
 * The outermost tests of a `condition` keep the plain form from which DuckDB plans joins and skips blocks. It takes those
 * that AND and OR join in turn, as Spark does. In an expression computed `as written`, no constant saves work.
 */
export type Use = "condition" | "as written";

/** An expression in DuckDB's SQL, over the columns of a relation. */
export function expressionSql(
  root: Expression,
  input: Pick<Relation, "columns" | "order">,
  { failures, javascript }: ExpressionContext,
  use?: Use,
): string {
  // What an operand adds to these, as it is written, tells what its SQL holds.
  const tally = { risks: 0, names: 0, outerValues: 0 };
  const risky = (sql: string): string => {
    tally.risks++;
    return sql;
  };
  const name: SqlWriter["once"] = (values, body) => {
    tally.names++;
    return once(values, body);
  };
  const scalar: SqlWriter = {
    quote,
    typeName,
    once,
    reuse,
    fail: (error, value) => risky(failures.raise(error, value)),
    risky,
    holder,
    javascript: (form, args) => (form.isPure ? javascript(form, args) : risky(javascript(form, args))),
    cast: (value, cast) => castSql(value, cast, scalar),
    aggregate: () => {
      throw new Error("Only an aggregate's entry may call aggregate().");
    },
    over: "",
  };

  const optimised = (constant: Expression): string => expressionSql(constant, input, { failures, javascript });

  const writeCall = (call: Call, { over, order }: Placement, isTest = false): string => {
    const definition = definitionOf(call.name);
    const chosen = call.filter && write(call.filter);
    const aggregate = (called: string, args: readonly string[], options: AggregateOptions = {}): string => {
      const distinct = options.distinct ?? call.distinct;
      const sorted = definition.ordered && order.length > 0 && !distinct ? ` ORDER BY ${orderList(order)}` : "";
      if (options.ignoreNulls) {
        const value = chosen ? `CASE WHEN ${chosen} THEN ${args[0]} END` : args[0];
        return `${called}(${value}${sorted} IGNORE NULLS) ${over}`;
      }
      const conditions = [chosen, options.where].filter(Boolean);
      const filter = conditions.length ? ` FILTER (WHERE (${conditions.join(") AND (")}))` : "";
      return `${called}(${distinct ? "DISTINCT " : ""}${args.join(", ")}${sorted})${filter}${over && ` ${over}`}`;
    };
    const writer = call.role === "scalar" ? scalar : { ...scalar, aggregate, over };
    const type = typeName(call.type) + (call.role === "generator" ? "[]" : "");
    const isConnective = isCallOf(call, "and", "or");
    const { names, outerValues } = tally;
    // Spark moves only a window's other arguments to the select below it, and optimises a constant one where it stands.
    const writeOperand = (arg: Expression): string =>
      over && use === "as written" && isFoldable(arg) ? optimised(arg) : write(arg, isTest && isConnective);
    const operands = (use === "as written" ? call.args : optimisedArguments(call)).map((arg): Operand => {
      const { risks } = tally;
      const sql = writeOperand(arg);
      const canFail = tally.risks > risks;
      // DuckDB computes an aggregate's arguments for the rows that FILTER leaves out, and Spark only in a window or a DISTINCT.
      const isGuarded = chosen && canFail && !over && !call.distinct && referencesOf([arg]).length > 0;
      return { sql: isGuarded ? `CASE WHEN ${chosen} THEN ${sql} END` : sql, canFail };
    });
    const form = (args: readonly string[]): string => definition.duckdb(args, writer, call);
    // A cast would hide from DuckDB that the sides of an OR share a condition, such as a join's.
    const typed = (sql: string): string => (isConnective ? `(${sql})` : `CAST(${sql} AS ${type})`);
    // DuckDB would compute both of a test's bounds, where Spark skips the upper one after a lower one that fails.
    const skipsBound = isCallOf(call, "between") && operands[3].canFail;
    if (isTest && !skipsBound)
      return `(${withInferredNotNull(call, operands, typed(form(operands.map((it) => it.sql))))})`;

    // The lambda that names an operand can hold neither an aggregate nor a value from an outer query.
    const canName = call.role === "scalar" && tally.outerValues === outerValues && tally.names - names < MAX_NAMES;
    return typed(
      withShortCircuit(call, operands, { isUnoptimised: use === "as written", bind: canName ? name : undefined }, form),
    );
  };

  const writeWindow = (window: WindowCall): string => {
    const { call, frame } = window;
    const isFramed = !definitionOf(call.name).frame;
    const isRange = frame.unit === "range" && isFramed;
    const keys = window.orderBy.map(({ key, ...direction }) => ({
      ...direction,
      key:
        isRange && key.type.kind === "date" && !frame.interval
          ? `(${write(key)} - DATE '1970-01-01')`
          : orderKey(write(key), key.type),
    }));
    const full = seesTies(window) ? [...keys, ...input.order] : keys;
    // More keys would change which rows a range holds, so there the order of ties goes inside the aggregate.
    const order = isRange ? keys : full;
    const clauses = [
      window.partitionBy.length ? `PARTITION BY ${window.partitionBy.map((key) => write(key)).join(", ")}` : "",
      order.length ? `ORDER BY ${orderList(order)}` : "",
      isFramed ? frameSql(frame) : "",
    ];
    return writeCall(call, { over: `OVER (${clauses.join(" ")})`, order: isRange ? full : [] });
  };

  const write = (expression: Expression, isTest = false): string => {
    switch (expression.kind) {
      case "outer":
      case "column": {
        if (expression.kind === "outer") tally.outerValues++;
        const sql = input.columns.get(expression.attribute.id);
        if (sql === undefined) throw new Error(`Column ${expression.attribute.name} is not in the plan that reads it.`);
        return sql;
      }
      case "literal":
        return literalSql(expression);
      case "cast":
        return `CAST(${castSql(write(expression.child), expression, scalar)} AS ${typeName(expression.type)})`;
      case "call":
        return writeCall(expression, { over: "", order: input.order }, isTest);
      case "window":
        return writeWindow(expression);
      case "script":
      case "subquery":
        throw new Error("A JavaScript call or a subquery must be hoisted before it runs.");
    }
  };

  return write(root, use === "condition");
}

function frameSql({ unit, start, end, interval }: WindowFrame): string {
  const bound = (offset: number): string => {
    if (offset === 0) return "CURRENT ROW";
    const distance = interval
      ? `to_${interval.inMonths ? "months" : "microseconds"}(${Math.abs(offset)})`
      : Math.abs(offset);
    return `${Number.isFinite(offset) ? distance : "UNBOUNDED"} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;
  };
  return `${unit.toUpperCase()} BETWEEN ${bound(start)} AND ${bound(end)}`;
}

function holder(expression: Expression): string {
  if (expression.kind === "cast" && expression.implicit) return holder(expression.child);
  if (expression.kind === "column") return `Column \`${expression.attribute.name}\` holds`;
  return referencesOf([expression]).length > 0 ? `\`${labelOf(expression)}\` gives` : "The value is";
}
