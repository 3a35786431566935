import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { DataType } from "../../core/plan/data-type.js";
import type { BatchFunction } from "../../core/plan/expression.js";
import { valuesOf } from "../../core/values/column-values.js";
import { conformValue, describeValue, isRecord } from "../../core/values/conform-value.js";
import { printedAs } from "../../core/values/printed.js";
import type { Value } from "../../core/values/row.js";
import { type Column, type ColumnOrName, dataTypeOf } from "../column/column.js";
import { scriptColumn } from "../column/script-column.js";
import { isLikelyMistake, warnOfResult } from "./udf-results.js";

export type RowCallback = (...values: Value[]) => unknown;
export type ReturnTypeInput = DataType | string | { returnType?: DataType | string; useArrow?: boolean };

/** A JavaScript function that takes columns and gives a column. */
export interface UserDefinedFunction {
  (...columns: ColumnOrName[]): Column;
  readonly func: RowCallback;
  readonly returnType: DataType;
}

/**
 * Makes a column function of a JavaScript one, which is called for each row and is given nulls too. Its result is a
 * string unless you name another type.
 *
 * @example
 * const initials = F.udf((name) => name?.replace(/(\w)\w*\s?/g, "$1"));
 * const margin = F.udf((profit, sales) => profit / sales, "double");
 * df.select(initials("Customer"), margin("Profit", "Sales"));
 */
export function udf(func: RowCallback, returnType: ReturnTypeInput = "string"): UserDefinedFunction {
  if (typeof func !== "function") throw invalidArgument(`udf needs a function, not ${describeValue(func)}.`);
  const isKeyword = isRecord(returnType) && !("kind" in returnType);
  const given = isKeyword ? checkOptions(returnType, ["returnType", "useArrow"]).returnType : returnType;
  const type = dataTypeOf((given ?? "string") as DataType | string);
  const script = scriptOf(func.name || "<lambda>", func, type);
  const made = Object.assign((...columns: ColumnOrName[]) => scriptColumn(script, columns), { func, returnType: type });
  return printedAs(made, () => `<UserDefinedFunction ${script.name} returnType=${type}>`);
}

export function scriptOf(name: string, func: RowCallback, type: DataType): BatchFunction {
  if (Object.prototype.toString.call(func) === "[object AsyncFunction]") {
    throw invalidArgument("A udf cannot be async. Fetch what it needs first, or collect the rows and await each.");
  }
  return {
    name,
    type,
    nullable: true,
    compute({ length, columns }) {
      const inputs = columns.map(valuesOf);
      let hasWarned = false;
      const values = Array.from({ length }, (_, row) => {
        const args = inputs.map((column) => column[row]);
        const result = func(...args);
        if (!hasWarned && isLikelyMistake(result, args, type)) {
          hasWarned = true;
          warnOfResult(name, result, type);
        }
        return conformValue(result, type, true, () => `The result of ${name}(${args.map(describeValue).join(", ")})`);
      });
      return { kind: "values", values };
    },
  };
}
