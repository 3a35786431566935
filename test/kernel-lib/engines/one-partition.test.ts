import { sparkCorpus } from "../../support/spark-corpus/index.ts";
import { queries } from "../../support/spark-corpus/tables.ts";

// Spark gives these answers on one partition. On a cluster they depend on how the rows are divided.
sparkCorpus(
  import.meta.url,
  queries(
    "string(covar_pop(extract(SECOND FROM ts), i << 29)), string(regr_sxy(i << 29, extract(SECOND FROM ts)))",
    "SELECT b, percentile_approx(d, 0.3) FROM t GROUP BY b",
  ),
);
