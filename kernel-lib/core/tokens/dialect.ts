/** The part of a session's settings that says how SQL text is read. */
export interface Dialect {
  readonly settings: { readonly doubleQuotedIdentifiers?: boolean };
  /** A setting's value, if it has been set. */
  given(key: string): string | undefined;
}

const DEFAULT_DIALECT: Dialect = { settings: {}, given: () => undefined };

let current = DEFAULT_DIALECT;

/** `F.expr` and a DDL schema belong to no session, so all text is read as the one running session says. */
export function currentDialect(): Dialect {
  return current;
}

/** Reads SQL text by these settings, until the returned function is called. */
export function useDialect(dialect: Dialect): () => void {
  current = dialect;
  return () => {
    if (current === dialect) current = DEFAULT_DIALECT;
  };
}
