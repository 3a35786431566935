import type { ColumnList, LiteralInput } from "../frame/column/column.js";
import { syntaxText } from "../frame/column/column-text.js";
import { applySignatures } from "../frame/column/keyword-arguments.js";
import { type Keyword, keyword } from "../frame/functions/invoke.js";
import type { AggregateList, Grouping } from "../frame/verbs/index.js";
import * as verbs from "../frame/verbs/index.js";
import { INSPECT } from "../host/inspect.js";
import type { DataFrame } from "./data-frame.js";
import { GROUPED_DATA } from "./pyspark-parameters.js";

/**
 * A DataFrame's rows in groups, waiting for an aggregate. The result has one row a group, in the keys' order.
 *
 * @example
 * df.groupBy("Store").agg(F.sum("Sales").alias("Total"));
 */
export class GroupedData {
  readonly #df: DataFrame;
  readonly #grouping: Grouping;

  /** @internal */
  constructor(df: DataFrame, grouping: Grouping) {
    this.#df = df;
    this.#grouping = grouping;
  }

  /**
   * The keys, then each aggregate.
   *
   * @example
   * df.groupBy("Store").agg(F.avg("Sales"), F.count("*").alias("Weeks"));
   * df.groupBy("Store").agg({ Sales: "max" });
   */
  agg(...aggregates: AggregateList): DataFrame {
    return this.#df.derive(verbs.agg(this.#grouping, ...aggregates).plan);
  }

  /**
   * How many rows each group has, in a column named `count`.
   *
   * @example
   * df.groupBy("Type").count();
   */
  count(): DataFrame {
    return this.#df.derive(verbs.countGroups(this.#grouping).plan);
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
    verbs.checkCanPivot(this.#grouping);
    const given = keyword(values, "values");
    if (given) return new GroupedData(this.#df, verbs.pivotOn(this.#grouping, column, given));
    return verbs.pivotOnAll(this.#grouping, column).then((pivoted) => new GroupedData(this.#df, pivoted));
  }

  toString(): string {
    const keys = this.#grouping.keys.map(syntaxText).join(", ");
    const columns = this.#df.dtypes.map(([name, type]) => `${name}: ${type}`).join(", ");
    return `GroupedData[grouping expressions: [${keys}], value: [${columns}], type: ${this.#grouping.kind}]`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #numeric(name: string, columns: readonly string[]): DataFrame {
    return this.#df.derive(verbs.aggNumeric(this.#grouping, name, columns).plan);
  }
}

applySignatures(GroupedData, GROUPED_DATA);

/** @internal `groupBy` for the library's own queries, which need their keys whatever the user has set. */
export function groupRows(df: DataFrame, ...keys: ColumnList): GroupedData {
  return new GroupedData(df, verbs.groupRows(df, ...keys));
}
