import type { Column } from "../../frame/column/column.js";
import * as F from "../../frame/functions/index.js";

/** A value with the code that makes it. The table runs the one and shows the other, so they cannot drift apart. */
export interface Term<Value = Column> {
  readonly value: Value;
  readonly code: string;
}

type Argument = Term<unknown>;

export function literal(value: string | number | bigint | boolean): Argument {
  if (typeof value === "bigint") return { value, code: `${value}n` };
  return { value, code: typeof value === "string" ? JSON.stringify(value) : String(value) };
}

function called(owner: object, ownerCode: string, name: string, args: readonly Argument[]): Term {
  const value: Column = Reflect.apply(
    Reflect.get(owner, name),
    owner,
    args.map((it) => it.value),
  );
  return { value, code: `${ownerCode}.${name}(${args.map((it) => it.code).join(", ")})` };
}

/** A call of a Column's method. */
export function method(target: Term, name: keyof Column & string, ...args: Argument[]): Term {
  return called(target.value, target.code, name, args);
}

/** A call of a function of `F`. */
export function fn(name: keyof typeof F, ...args: Argument[]): Term {
  return called(F, "F", name, args);
}

/** Joins tests with `or`, as a balanced tree, so that 500 of them do not nest 500 deep. */
export function anyOf(tests: readonly Term[]): Term {
  if (tests.length === 0) return fn("lit", literal(false));
  if (tests.length === 1) return tests[0];
  const half = Math.ceil(tests.length / 2);
  return method(anyOf(tests.slice(0, half)), "or", anyOf(tests.slice(half)));
}
