import { TABLE } from "../../support/spark-corpus/grammar.ts";
import { sparkCorpus } from "../../support/spark-corpus/index.ts";

/** A case for each query, in which `t` is the generator's table. What does not start with SELECT is a select list. */
const queries = (...texts) =>
  Object.fromEntries(
    texts.map((text) => [
      text,
      ({ spark }) =>
        spark.sql((text.startsWith("SELECT") ? text : `SELECT ${text} FROM t`).replace(/FROM t\b/g, `FROM ${TABLE}`)),
    ]),
  );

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
);

const NULLS_INSIDE_COME_FIRST = queries(
  "greatest(struct(i, s), named_struct('i', 1, 's', 'a')), least(xs, array(1)), xs BETWEEN array(0) AND array(9)",
  "min(xs), max(xs), max(struct(i, s)), min_by(i, array(i)), max_by(s, struct(i))",
  "array_max(array(array(i), array(1))), array_min(array(xs, array(1))), array_sort(array(array(1), xs))",
  "i, rank() OVER (ORDER BY xs), max(array(i)) OVER (ORDER BY struct(s) DESC)",
);

const MAPS_AND_NESTED_TYPES = queries(
  "SELECT DISTINCT stock FROM t",
  "SELECT array(stock) FROM t EXCEPT ALL SELECT array(stock) FROM t",
  "count(*) OVER (PARTITION BY stock)",
  "SELECT count(*), count(DISTINCT m) FROM VALUES (map('a', 1, 'b', 2)), (map('b', 2, 'a', 1)) AS maps(m) GROUP BY m",
  "SELECT count(*) FROM VALUES (array(struct(map(1, map(2, 1, 1, 2))))), (array(struct(map(1, map(1, 2, 2, 1))))) GROUP BY col1",
  "array(i) = array(1.5D), array(day) < array(ts), array(1) = array(NULL), array(i) IN (array('1'))",
  "array(1) = array(1.5)",
  "nullif(array(1), array('1'))",
);

const NULLABLE_MARKS = queries(
  "SELECT element_at(array(1, 2), int(id + 1)), array(1, 2)[int(id)], get(array(1, 2), int(id)) FROM range(1)",
  "SELECT extract(DOW FROM col1), extract(HOUR FROM col1) FROM VALUES (TIMESTAMP_NTZ '2020-06-30 12:00:00')",
  "0 != 1.5, coalesce(m, 0.0) > 0, coalesce(m, 0.0) > 3Y, 1.5 BETWEEN 1 AND 2, 1 BETWEEN 1.5 AND 2.5",
  "CASE WHEN true THEN 1 ELSE i END, CASE WHEN b THEN 1 WHEN true THEN 2 END, CASE WHEN b THEN i WHEN true THEN 2 END",
);

// As text, so that the comparison forgives no last digit.
const LAST_DIGITS = queries(
  `SELECT ${["exp(x)", "ln(x)", "log10(x)", "log2(x)", "log1p(x)", "log(3, x)", "atan(x)", "sinh(x)", "atanh(x / 31)"]
    .map((call) => `md5(string(sort_array(collect_list(${call}))))`)
    .join(", ")} FROM (SELECT id / 10D AS x FROM range(1, 300))`,
  "floor(log(3, 243)), ceil(log2(536870912)), log(i), log(1, i), log1p(d), ln(d)",
);

const WIDE_DECIMALS = queries(
  "SELECT string(x * x), string(x / 7), string(x + 1), double(x) = 12345.678D FROM VALUES (CAST(12345.678 AS DECIMAL(38,18))), (CAST(-0.5 AS DECIMAL(38,18))), (NULL) AS one(x)",
  "SELECT string(y - x), string(y % x), string(pmod(-y, x)), string(y / x), string(try_multiply(y, y)) FROM VALUES (CAST(0.4321 AS DECIMAL(38,18)), 12345678901234567890123456789) AS pair(x, y)",
  "CAST(i AS DECIMAL(38,30)) div 10000000000, m div 0.7",
  "SELECT x * x FROM VALUES (CAST(1e19 AS DECIMAL(38,18))) AS one(x)",
  "SELECT string(float(CAST(0.21494 AS DECIMAL(18,10)))), string(double(CAST(0.1234567890123456789 AS DECIMAL(38,30))))",
);

const withoutAnsi = (cases) =>
  Object.fromEntries(
    Object.entries(cases).map(([name, run]) => [
      `${name}, without ANSI`,
      (context) => {
        context.spark.conf.set("spark.sql.ansi.enabled", "false");
        return run(context);
      },
    ]),
  );

sparkCorpus(import.meta.url, {
  ...SKIPPED_OPERANDS,
  ...COMPUTED_OPERANDS,
  ...NULLS_INSIDE_COME_FIRST,
  ...MAPS_AND_NESTED_TYPES,
  ...NULLABLE_MARKS,
  ...LAST_DIGITS,
  ...WIDE_DECIMALS,
  ...withoutAnsi(WIDE_DECIMALS),
  ...withoutAnsi(
    queries(
      "SELECT string(CAST(col1 AS DECIMAL(20,10))) FROM VALUES (0), (1e-9), (-1.25e-7), (1e-6), (12), (1e-10)",
      "(l + 1) / 1.5F",
      "INTERVAL 90 MINUTES = s",
    ),
  ),
  "a column that only one branch reads": ({ spark, F }) =>
    spark
      .range(4)
      .withColumn("share", F.expr("1 / id"))
      .withColumn("share", F.when(F.col("id").gt(0), F.col("share"))),
  "the seconds of a time without a zone": ({ spark }) => {
    spark.conf.set("spark.sql.session.timeZone", "America/New_York");
    return spark.sql("SELECT unix_timestamp(TIMESTAMP_NTZ '2024-01-01 00:00:00')");
  },
  ...queries(
    "TIMESTAMP '2020-06-30 12:00:00.5' = date_trunc('quarter', ts), trunc(day, 'month') != DATE '2020-06-30'",
    "regr_avgx(d, i), regr_avgy(d, i), regr_sxx(d, i), regr_syy(d, i)",
    "SELECT b, percentile_approx(d, 0.3) FROM t GROUP BY b",
    "avg(ts), sum(ts), typeof(sum(m)), regr_avgx(i, m)",
    "corr(i, 2), corr(2, d), regr_slope(d, 2), regr_r2(2, d), regr_r2(l, 1), regr_intercept(l, i)",
    "concat_ws(',', xs, array(d), m), shiftleft(m, 2), bit_get(l, 33)",
    "try_divide(s, 2), try_add(digits, 1), try_multiply('1.5', m), try_mod(2, s), get(array(1), NULL)",
    "regr_avgx(i, l) FILTER (WHERE b), approx_count_distinct(s) FILTER (WHERE i > 0)",
    "bit_get(i, 32)",
    "like(s, 'a', 'no')",
    "i, count(*) OVER (ORDER BY m RANGE 2 PRECEDING)",
    "power(asin(i), 0), power(1, d), string(signum(-0D))",
    "SELECT string(col1) FROM VALUES (-0D), (0D) GROUP BY col1",
    "SELECT format_number(double('nan'), '$0.0'), format_number(double('inf'), 30), format_number(1e-22D, 25), format_number(1.5e-7D, 7)",
    "SELECT hour(col1), date(try_cast(col1 AS TIMESTAMP)) = current_date(), try_cast(col1 AS TIMESTAMP_NTZ) FROM VALUES ('13:08'), ('T7'), (' 1:2:3.5 ')",
    `SELECT from_json(col1, 'a STRING, b DOUBLE'), get_json_object(col1, '$.a') FROM VALUES ("{'a': 'it\\\\'s \\"1\\"', 'b': 1.5}"), ('{"a": "x\\'y"}')`,
    "median(i) OVER (ORDER BY i)",
  ),
});
