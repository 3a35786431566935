import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeFigures, printedAs } from "../../core/values/printed.js";
import type { Value } from "../../core/values/row.js";

/** How an accumulator adds values that are not numbers. */
export interface AccumulatorParam<T> {
  addInPlace(total: T, amount: T): T;
}

/** A total that an RDD's functions add to. */
export interface Accumulator<T = number> {
  value: T;
  add(amount: T): void;
}

export function newAccumulator(start: Value, param: AccumulatorParam<Value> | undefined): Accumulator<Value> {
  if (!param && typeof start === "object") {
    throw invalidArgument("An accumulator of more than a number needs a second argument: { addInPlace: (a, b) => … }.");
  }
  const total: Accumulator<Value> = {
    value: start,
    add(amount) {
      total.value = param ? param.addInPlace(total.value, amount) : total.value + amount;
    },
  };
  return printedAs(total, () => describeFigures("Accumulator", { value: total.value }));
}
