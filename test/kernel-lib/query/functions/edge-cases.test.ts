import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { queries, withoutAnsi } from "../../../support/spark-corpus/tables.ts";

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

sparkCorpus(import.meta.url, {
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
