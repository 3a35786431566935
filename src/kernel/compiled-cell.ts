/** The name by which compiled code reaches its `CellContext`. */
export const CONTEXT = "$kindlab";

/** A cell that has passed the checker, ready to run. */
export interface CompiledCell {
  /** What the user wrote. */
  source: string;
  /** The body of an async function, which returns the value to show. */
  body: string;
  /** From `body` to `source`, as JSON. */
  sourceMap: string;
  /** The variables that `body` assigns in place of declaring them. */
  variables: string[];
  /** Those of them that it imports from a package, which `%who` leaves out. */
  imports: string[];
  /** Likely mistakes that do not stop the cell. */
  hints?: string[];
  /** Whether the cell began with `%%time`. */
  isTimed?: boolean;
}

/** A stretch of a shell command, and the quote that is open at its end, if any. */
export interface CommandText {
  readonly text: string;
  readonly quote: string;
}

/** A value of the notebook's in a shell command. */
export type CommandValue = readonly [code: string, value: unknown];

/** What the checker knows of the `CellContext`: the calls that stand for `!command`, `%who` and `%whos`. */
export const COMMAND_TYPES = `declare const ${CONTEXT}: Record<"shell" | "who" | "whos", (...args: unknown[]) => any>;`;

/** What compiled code calls. */
export interface CellContext {
  /** Notes the line of the top-level statement that is about to run. */
  at(line: number): void;
  /** Notes that these declarations have run, so that they outlive a failure. */
  declared(...names: string[]): void;
  /** The values of a module's exports, with "*" for the module itself. */
  importNames(specifier: string, names: string[]): Promise<unknown[]>;
  import(specifier: string): Promise<unknown>;
  /** Wraps what is awaited, so that the code after the `await` does not run once interrupted. */
  guard(awaited: unknown): unknown;
  /** As `guard`, for the subject of `for await`. */
  guardEach(items: AsyncIterable<unknown>): AsyncIterable<unknown>;
  /** Runs a `!command`, which has a value between each two of its texts. */
  shell(texts: CommandText[], values: CommandValue[]): Promise<void>;
  /** Prints the variables' names, or with `whos` a table of them. If types are given, only those that have one. */
  who(types: string[]): void;
  whos(types: string[]): void;
  meta: { url: string; dirname: string };
}

/** The global by which compiled cells and files reach the `RuntimeGuards`. */
export const GUARDS = "$kindlabGuards";

/** A Row notes itself for `missingInPattern` when this property is read. */
export const ROW_MARK = "$kindlabRow";

/**
 * The uses that convert a value: as a number, by `parseInt`, by `sort()`, by `new Set`, by `includes` or `has`, and by
 * `Object.values`.
 */
export const VALUE_USES = ["numeric", "parsed", "sorted", "distinct", "sought", "listed"] as const;
export type ValueUse = (typeof VALUE_USES)[number];

/** What guarded code calls when a value is suspect. `place` names the line. Each warns at most. */
export interface RuntimeGuards {
  /** A read has given `undefined`. With `isNegativeIndex`, its index was written with a minus. */
  missing(object: unknown, key: unknown, place: string, isNegativeIndex: boolean): undefined;
  /** As `missing`, for an object of any class. */
  missingMember(object: unknown, key: unknown, place: string): undefined;
  /** A name in a pattern has been given `undefined`. */
  missingInPattern(key: string, place: string): undefined;
  /** What a pattern is taking apart is not a Row. */
  notRow(): undefined;
  /** An object is being tested. Unless `isSure`, only a Column that is a condition is taken for a mistake. */
  tested(value: object | null, warning: string, isSure: boolean): undefined;
  /** An object or a function is being used where `code` was meant to give a plain value. */
  unfinished(value: object | null, code: string, place: string): undefined;
  /** An operator is being applied to values that are not two numbers. */
  operands(left: unknown, operator: string, right: unknown, code: string, place: string): undefined;
  /** A value is being joined to text. */
  joined(left: unknown, right: unknown, code: string, place: string): undefined;
  /** A value other than a number is being put to a use that converts it. */
  used(value: unknown, use: ValueUse, code: string, place: string): undefined;
  /** Gives a function that acts as `callback`, and warns if it runs after one of its outer variables has changed. */
  watched(callback: unknown, readers: Record<string, () => unknown>, isPickledNow: boolean, place: string): unknown;
}
