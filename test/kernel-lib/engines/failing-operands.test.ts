import { sparkCorpus } from "../../support/spark-corpus/index.ts";
import { queries } from "../../support/spark-corpus/tables.ts";

// These are for the embedded engine. On a cluster, its own optimiser decides which operands are computed.

const SKIPPED_OPERANDS = queries(
  "i != 0 AND 1 / i > 0, i = 0 OR 1 / i > 0",
  "nullif(i, 0) + 1 / i, try_divide(1 / i, i), nullif(nullif(i, 0), 1 / i)",
  "i IN (0, 1 / i), i BETWEEN 1 AND 1 / i",
  "substring(nullif(s, ''), 1, 1 div i), array_repeat(1 / i, nullif(i, 0) % 2)",
  "nullif(least(i, 1), 1) + (2147483647 + i)",
  "SELECT a FROM (SELECT nullif(id, 2) AS a, id FROM range(4)) WHERE a > 1 / (id - 2)",
  "SELECT id FROM range(3) AS o WHERE EXISTS (SELECT 1 FROM range(5) AS u WHERE u.id / (u.id + 1) - o.id * 2 > 0)",
  "SELECT id FROM range(3) AS o WHERE EXISTS (SELECT 1 FROM VALUES (1), (2) AS u(j) WHERE j = o.id AND j * 2 > 1)",
  "i, rank() OVER (ORDER BY try_divide('', m)), sum(try_divide('', i)) OVER ()",
  "SELECT typeof(sum(1 / id)) FROM range(2)",
  "SELECT i FROM t WHERE NOT (i = 0 OR 1 / i > 0)",
  "SELECT i FROM t WHERE NOT (i = 0 OR 1 / i > (SELECT min(id) FROM range(3)))",
  "SELECT i FROM t WHERE nanvl(CAST(digits AS DOUBLE), (SELECT max(id) FROM range(3))) > 0",
  "sum(1 / i) FILTER (WHERE i != 0), min_by(1 / i, nullif(i, 0)), count(array(1 / i))",
  "SELECT shiftleft(pmod(1, id), -3 * NULL), id / id + NULL, 1 / id > 0 AND false, 1 / id > 0 OR true FROM range(3)",
  "SELECT id FROM range(5) WHERE id BETWEEN 3 AND 10 div (id - 2)",
  "SELECT lead(',' < CAST(NULL AS BOOLEAN), 1) OVER (ORDER BY i) FROM VALUES (1) AS one(i)",
);

const COMPUTED_OPERANDS = queries(
  "shiftleft(pmod(1, i), -3 * NULL)",
  "('' >= day) AND isnan(1.5F)",
  "2147483647 + i = -1",
  "concat(NULL, 1 / i)",
  "covar_pop(1 / i, NULL)",
  "width_bucket(1 / i, 0, 10, -2)",
  "SELECT try_divide('x', id) FROM range(2)",
  "SELECT i FROM t WHERE nullif(b, b) AND 1 / i > 0",
  "count(array(1 / i)) OVER ()",
  "sum(1 / i) FILTER (WHERE i != 0) OVER ()",
  "count(DISTINCT 1 / i) FILTER (WHERE i != 0)",
  "sum(i + 2147483647)",
);

sparkCorpus(import.meta.url, { ...SKIPPED_OPERANDS, ...COMPUTED_OPERANDS });
