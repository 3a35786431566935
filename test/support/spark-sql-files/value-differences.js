/** Where the values of functions and casts differ from Spark's on purpose: each `{ reason, statements }` lists them as `file#id`. */
export const VALUE_DIFFERENCES = [];
