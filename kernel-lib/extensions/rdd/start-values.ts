import type { Value } from "../../core/values/row.js";

// TypeScript types a running result by its start, to which `0`, `""`, `[]`, `{}` and `[value]` would let nothing be added.

export type Empty = number | "" | never[] | Record<string, never>;

type IsAny<T> = 0 extends 1 & T ? true : false;

/** What an empty start value becomes. */
export type Filled<Start extends Empty> =
  IsAny<Start> extends true
    ? Value
    : Start extends number
      ? number
      : Start extends string
        ? string
        : Start extends never[]
          ? Value[]
          : Record<string, Value>;

/** A list that starts with one item may get more. */
export type Grown<Start> = IsAny<Start> extends true ? Start : [Start] extends [[infer Item]] ? Item[] : Start;

/** What `a.concat(b)` gives for two tuples, as `[n]` and `[word, 1]` are taken to be. */
export type Concatenated<Tuple> = Tuple extends readonly (infer Item)[] ? Item[] : never;
