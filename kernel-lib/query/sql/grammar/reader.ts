import type { SubqueryCall } from "../../../core/plan/expression.js";
import type { Cursor } from "../../../core/tokens/cursor.js";
import type { Syntax } from "../../analysis/syntax.js";
import type { FileQuery, Query } from "../query.js";
import type { NamedWindows } from "./named-windows.js";

/** Operator precedence: how tightly each binds, from the loosest. */
export const BINDING = {
  any: 0,
  not: 1,
  predicate: 2,
  comparison: 3,
  bitOr: 4,
  bitXor: 5,
  bitAnd: 6,
  shift: 7,
  sum: 8,
  product: 9,
  sign: 10,
} as const;

/** What a rule of the grammar reads from. Expressions and queries hold each other, so rules reach them through here. */
export interface Reader extends Cursor {
  /** The windows of the query that is being read. */
  windows: NamedWindows;
  /** The files that the text has named so far. */
  readonly files: FileQuery[];
  /** The lower-case names of the formats that the session can read. */
  readonly fileFormats: readonly string[];
  /** True for a lone expression: a Column can be made before the settings under which it is used. */
  readonly mayOutliveDialect: boolean;

  /** An expression whose operators bind at least as tightly as `binding`. */
  expression(binding?: number): Syntax;
  query(): Query;
  /** A query in brackets, as an expression. For `in`, `values` are what is looked for. */
  subquery(form: SubqueryCall["form"], values?: readonly Syntax[]): Syntax;
  /** The value of the `:name` or `?` that comes next. */
  parameter(): Syntax;
}
