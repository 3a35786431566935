import { invalidArgument, KindlabError, unsupported } from "../core/errors/kindlab-error.js";
import { reference } from "../core/plan/expression.js";
import { isNumeric } from "../core/plan/type-traits.js";
import { type Column, type ColumnList, columnSyntax, type LiteralInput, syntaxList } from "../frame/column/column.js";
import { syntaxText } from "../frame/column/column-text.js";
import { applySignatures, entriesOf } from "../frame/column/keyword-arguments.js";
import { count } from "../frame/functions/aggregates.js";
import { type Keyword, keyword } from "../frame/functions/invoke.js";
import { isOptions } from "../frame/verbs/arguments.js";
import { findPivot, pivotLimit, pivotOn } from "../frame/verbs/pivot.js";
import { INSPECT } from "../host/inspect.js";
import { expandStars } from "../query/analysis/expand-stars.js";
import { type Pivot, pivotAggregates } from "../query/analysis/reshape.js";
import { resolveExpression } from "../query/analysis/resolve-expression.js";
import { aggregate } from "../query/analysis/select.js";
import { call, resolved, type Syntax } from "../query/analysis/syntax.js";
import type { DataFrame } from "./data-frame.js";
import { GROUPED_DATA } from "./pyspark-parameters.js";

/** Aggregates as Columns, or as function names by column: `{ Sales: "sum" }`. */
export type AggregateList = (Column | readonly Column[] | Record<string, string> | ReadonlyMap<string, string>)[];

type Sets = readonly (readonly Syntax[])[];

interface Grouping {
  pivot?: Pivot;
  sets?: Sets;
  /** As PySpark prints it. */
  kind?: "GroupBy" | "Rollup" | "Cube" | "GroupingSets" | "Pivot";
  /** Whether the result starts with the keys. Unless given, the session's setting decides. */
  keepsKeys?: boolean;
}

const SPELLINGS: Record<string, string> = { mean: "avg", average: "avg", std: "stddev", size: "count" };

/**
 * A DataFrame's rows in groups, waiting for an aggregate. The result has one row a group, in the keys' order.
 *
 * @example
 * df.groupBy("Store").agg(F.sum("Sales").alias("Total"));
 */
export class GroupedData {
  readonly #df: DataFrame;
  readonly #keys: readonly Syntax[];
  readonly #pivot: Pivot | undefined;
  readonly #sets: Sets | undefined;
  readonly #kind: string;
  readonly #keepsKeys: boolean | undefined;

  /** @internal */
  constructor(df: DataFrame, keys: readonly Syntax[], { pivot, sets, kind = "GroupBy", keepsKeys }: Grouping = {}) {
    this.#kind = kind;
    this.#keepsKeys = keepsKeys;
    this.#pivot = pivot;
    this.#sets = sets;
    this.#df = df;
    this.#keys = expandStars(keys, df.scope);
    // A misspelt key fails here, on its own line.
    for (const key of this.#keys) resolveExpression(key, df.scope);
  }

  /**
   * The keys, then each aggregate.
   *
   * @example
   * df.groupBy("Store").agg(F.avg("Sales"), F.count("*").alias("Weeks"));
   * df.groupBy("Store").agg({ Sales: "max" });
   */
  agg(...aggregates: AggregateList): DataFrame {
    const list = aggregates.flat().flatMap((item) => {
      if (!(item instanceof Map) && !isOptions(item)) return [columnSyntax(item as Column)];
      return entriesOf(item as Record<string, string>).map(([column, name]) => {
        if (typeof name !== "string")
          throw invalidArgument(`In agg({ ${column}: … }) give a function's name. To name a result, use alias.`);
        return call(SPELLINGS[name.toLowerCase()] ?? name, columnSyntax(column));
      });
    });
    if (list.length === 0) throw invalidArgument('agg needs an aggregate, such as F.sum("Sales").');
    return this.#aggregate(list);
  }

  /**
   * How many rows each group has, in a column named `count`.
   *
   * @example
   * df.groupBy("Type").count();
   */
  count(): DataFrame {
    return this.agg(count("*").alias("count"));
  }

  /**
   * The total of these numeric columns, or of all of them.
   *
   * @example
   * df.groupBy("Store").sum("Sales");
   */
  sum(...columns: (string | readonly string[])[]): DataFrame {
    return this.#numeric("sum", columns.flat());
  }

  /**
   * The mean of these numeric columns, or of all of them.
   *
   * @example
   * df.groupBy("Store").avg("Sales");
   */
  avg(...columns: (string | readonly string[])[]): DataFrame {
    return this.#numeric("avg", columns.flat());
  }

  /**
   * The mean of these numeric columns, or of all of them.
   *
   * @example
   * df.groupBy("Store").mean("Sales");
   */
  mean(...columns: (string | readonly string[])[]): DataFrame {
    return this.#numeric("avg", columns.flat());
  }

  /**
   * The smallest value of these numeric columns, or of all of them.
   *
   * @example
   * df.groupBy("Store").min("Sales");
   */
  min(...columns: (string | readonly string[])[]): DataFrame {
    return this.#numeric("min", columns.flat());
  }

  /**
   * The largest value of these numeric columns, or of all of them.
   *
   * @example
   * df.groupBy("Store").max("Sales");
   */
  max(...columns: (string | readonly string[])[]): DataFrame {
    return this.#numeric("max", columns.flat());
  }

  /**
   * Spreads the next aggregate over a column for each of these values. Without values it must read the data to find
   * them, and so returns a promise.
   *
   * @example
   * df.groupBy("Store").pivot("Year", [2011, 2012]).sum("Sales");
   * (await df.groupBy("Store").pivot("Year")).sum("Sales");
   */
  pivot(column: string, values: readonly LiteralInput[] | { values: readonly LiteralInput[] }): GroupedData;
  pivot(column: string): Promise<GroupedData>;
  pivot(column: string, values?: Keyword<"values", readonly LiteralInput[]>): GroupedData | Promise<GroupedData> {
    if (this.#pivot) throw new KindlabError("REPEATED_CLAUSE", "A grouping can be pivoted only once.");
    if (this.#sets) throw unsupported("A pivot after a rollup, a cube or grouping sets");
    const pivoted = (pivot: Pivot): GroupedData => new GroupedData(this.#df, this.#keys, { pivot, kind: "Pivot" });
    const given = keyword(values, "values");
    return given
      ? pivoted(pivotOn(this.#df, column, given))
      : findPivot(this.#df, column, pivotLimit(this.#df)).then(pivoted);
  }

  toString(): string {
    const keys = this.#keys.map(syntaxText).join(", ");
    const columns = this.#df.dtypes.map(([name, type]) => `${name}: ${type}`).join(", ");
    return `GroupedData[grouping expressions: [${keys}], value: [${columns}], type: ${this.#kind}]`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #numeric(name: string, columns: readonly string[]): DataFrame {
    const { plan, scope } = this.#df;
    const values = columns.length
      ? columns.map((column) => resolveExpression(columnSyntax(column), scope))
      : plan.output.filter(({ type }) => isNumeric(type)).map(reference);
    const wrong = values.findIndex(({ type }) => !isNumeric(type));
    if (wrong >= 0) {
      throw invalidArgument(
        `\`${columns[wrong]}\` is ${values[wrong].type.sql}, not a number. Use agg(F.${name}(…)), or cast it.`,
      );
    }
    return this.#aggregate(values.map((value) => call(name, resolved(value))));
  }

  #aggregate(list: readonly Syntax[]): DataFrame {
    const { plan, scope } = this.#df;
    const columns = this.#pivot ? pivotAggregates(list, this.#pivot, scope) : list;
    // As in Spark, a pivot keeps its keys whatever the setting.
    const keepsKeys =
      this.#pivot !== undefined || (this.#keepsKeys ?? this.#df.sparkSession.conf.flag("spark.sql.retainGroupColumns"));
    const items = keepsKeys ? [...this.#keys, ...columns] : columns;
    return this.#df.derive(aggregate(plan, this.#keys, items, scope.settings, this.#sets));
  }
}

applySignatures(GroupedData, GROUPED_DATA);

/** @internal `groupBy` for the library's own queries, which need their keys whatever the user has set. */
export function groupRows(df: DataFrame, ...keys: ColumnList): GroupedData {
  return new GroupedData(df, syntaxList(keys), { keepsKeys: true });
}
