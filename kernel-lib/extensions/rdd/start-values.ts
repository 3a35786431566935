import type { Value } from "../../core/values/row.js";

// TypeScript types a running result by its start, to which `0`, `""`, `[]`, `{}` and `[value]` would let nothing be added.

export type Empty = number | "" | never[] | Record<string, never>;

/** What an empty start value becomes. */
export type Filled<Start extends Empty> = 0 extends 1 & Start
  ? Value
  : Start extends number
    ? number
    : Start extends string
      ? string
      : Start extends never[]
        ? Value[]
        : Record<string, Value>;

/** A list that starts with one item may get more. */
export type Grown<Start> = 0 extends 1 & Start ? Start : [Start] extends [[infer Item]] ? Item[] : Start;
