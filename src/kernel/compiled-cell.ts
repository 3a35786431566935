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
  /** Likely mistakes that do not stop the cell. */
  hints?: string[];
  /** Whether the cell began with `%%time`. */
  isTimed?: boolean;
}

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
  meta: { url: string; dirname: string };
}
