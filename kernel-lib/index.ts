import { BOUND_FUNCTIONS } from "./dataframe/functions/bound.js";

export { dataset } from "../data/dataset.js";
export { Chart } from "./charts/chart.js";
export type * from "./charts/options.js";
export { vegaLite } from "./charts/vega-lite.js";
export type { Finding } from "./checks/finding.js";
export { hasDanfo } from "./danfo/installed.js";
export { Column, type ColumnOrName } from "./dataframe/column.js";
export { DataFrame } from "./dataframe/data-frame.js";
export * from "./dataframe/functions/namespace.js";
export { GroupedData } from "./dataframe/grouped-data.js";
export * from "./dataframe/types.js";
export { Window, WindowSpec } from "./dataframe/window.js";
export { clearOutput, display, markdown } from "./display/display.js";
export { input } from "./display/input.js";
export { record } from "./display/record.js";
export { KindlabError } from "./errors/kindlab-error.js";
export { RDD } from "./rdd/rdd.js";
export { SparkContext } from "./rdd/spark-context.js";
export type { StatCounter } from "./rdd/stat-counter.js";
export type { Catalog, CatalogColumn, CatalogDatabase, CatalogTable } from "./session/catalog.js";
export { SparkSession } from "./session/spark-session.js";
export type { StreamingQuery } from "./streaming/streaming-query.js";
export { tensorflow } from "./tensors/index.js";
export { assertDataFrameEqual, assertEqual, assertSchemaEqual } from "./testing/assertions.js";
export { Row } from "./values/row.js";

/** @internal At run time this hides the namespace `F` above, which the declarations keep for each function's help. */
export const F = BOUND_FUNCTIONS;
