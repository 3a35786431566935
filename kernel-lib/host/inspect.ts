/** The method by which a value says how it prints. Node, Deno and their consoles all look for this symbol. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export interface InspectOptions {
  readonly depth?: number | null;
  readonly breakLength?: number;
  readonly maxArrayLength?: number | null;
  readonly maxStringLength?: number | null;
}

/** A value as a console prints it. */
export type Inspect = (value: unknown, options?: InspectOptions) => string;
