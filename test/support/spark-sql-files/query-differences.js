/** Where the rows of queries differ from Spark's on purpose: each `{ reason, statements }` lists them as `file#id`. */
export const QUERY_DIFFERENCES = [];
