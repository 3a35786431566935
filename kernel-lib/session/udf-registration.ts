import { checkName } from "../dataframe/column.js";
import {
  type ReturnTypeInput,
  type RowCallback,
  scriptOf,
  type UserDefinedFunction,
  udf,
} from "../dataframe/functions/udf.js";
import type { BatchFunction } from "../plan/expression.js";

/** The JavaScript functions that SQL can call. It comes from `spark.udf`. */
export class UDFRegistration {
  readonly #scripts = new Map<string, BatchFunction>();

  /**
   * Names a function for SQL, and returns it as `F.udf` would.
   *
   * @example
   * spark.udf.register("margin", (profit, sales) => profit / sales, "double");
   * spark.sql("SELECT margin(Profit, Sales) FROM orders");
   */
  register(name: string, func: RowCallback | UserDefinedFunction, returnType?: ReturnTypeInput): UserDefinedFunction {
    const made = "returnType" in func ? func : udf(func, returnType);
    this.#scripts.set(checkName(name).toLowerCase(), scriptOf(name, made.func, made.returnType));
    return made;
  }

  /** @internal */
  find(name: string): BatchFunction | undefined {
    return this.#scripts.get(name.toLowerCase());
  }
}
