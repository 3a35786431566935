/** Where commands and the reading of SQL text differ from Spark's on purpose: each `{ reason, statements }` lists them as `file#id`. */
export const STATEMENT_DIFFERENCES = [];
