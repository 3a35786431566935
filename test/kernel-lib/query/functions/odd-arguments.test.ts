import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { queries, withoutAnsi } from "../../../support/spark-corpus/tables.ts";

const SALES = "VALUES (1, 'a', 5), (2, 'a', -3), (3, 'b', NULL), (4, 'b', 8) AS sales(id, shop, qty)";
const BYTES = "VALUES (X'F0'), (X'F1'), (NULL) AS bytes(b)";

const ofSales = (...lists) => queries(...lists.map((list) => `SELECT ${list} FROM ${SALES}`));
const ofConstants = (...lists) => queries(...lists.map((list) => `SELECT ${list}`));

const GUARDS = {
  ...ofSales(
    "IF(qty < 0, raise_error('negative'), qty)",
    "CASE WHEN qty < 0 THEN raise_error('negative') ELSE array(qty) END",
    "coalesce(qty, raise_error('missing'))",
    "count(coalesce(qty, raise_error('missing')))",
    "qty + raise_error('bad')",
    "IF(id > 1, assert_true(qty > 0), 0)",
    "DATE '2024-01-01' + raise_error('bad')",
    "int(raise_error('bad')) IS NULL",
    "IF(qty > 100, raise_error('large'), qty) AS a, coalesce(id, raise_error('missing')) AS b",
  ),
  ...queries(
    `SELECT id FROM ${SALES} WHERE qty > 0 OR raise_error('bad')`,
    `SELECT id FROM ${SALES} WHERE id > 0 OR raise_error('bad')`,
    "SELECT 1 UNION ALL SELECT raise_error('bad')",
  ),
};

const AGGREGATES = {
  ...ofSales(
    "id, last(id) FILTER (WHERE shop = 'a') OVER (ORDER BY id) AS a, first(qty) FILTER (WHERE shop = 'b') OVER (ORDER BY id) AS b",
    "id, first(qty, true) FILTER (WHERE shop = 'b') OVER (ORDER BY id) AS a",
    "id, lag(qty, 1, NULL, true) OVER (ORDER BY id), lead(qty, 1, 0, true) OVER (ORDER BY id), lag(qty, 0, 0, true) OVER (ORDER BY id)",
    "id, lag(qty) IGNORE NULLS OVER (ORDER BY id), lead(qty) IGNORE NULLS OVER (ORDER BY id)",
    "collect_list(qty) RESPECT NULLS",
    "id, lag(qty, 1 + 1) OVER (ORDER BY id) AS a",
    "listagg(id, '|') WITHIN GROUP (ORDER BY shop DESC), percentile(id, 1 / 4)",
    "round(kurtosis(id + 1e9), 6), round(skewness(qty + 1e9), 6), kurtosis(1)",
    "id, round(kurtosis(id + 1e6) OVER (ORDER BY id ROWS 2 PRECEDING), 6) AS a",
    "max_by(id, qty, 0)",
    "max_by(DISTINCT id div 2, qty) AS a",
    "string(percentile_cont(0.25) WITHIN GROUP (ORDER BY make_ym_interval(id))) AS a",
    "string(percentile_disc(0.25) WITHIN GROUP (ORDER BY make_dt_interval(id) DESC)) AS a",
  ),
  ...queries(
    "SELECT size(collect_list(DISTINCT m)), string(first(DISTINCT m)) FROM VALUES (map(2, 'y', 1, 'x')), (map(1, 'x', 2, 'y')) AS v(m)",
    "SELECT corr(x, x), covar_samp(x, x), covar_pop(x, x) FROM VALUES (double('inf')) AS v(x)",
    "SELECT string(mode(m)) FROM VALUES (map(1, 'x')) AS v(m)",
    "SELECT percentile(x, array(0, 0.25, 1)), median(x) FROM VALUES (double('-inf')), (1D) AS v(x)",
    `SELECT hex(listagg(b)), typeof(listagg(b)), hex(listagg(b, X'2C') WITHIN GROUP (ORDER BY b DESC)) FROM ${BYTES}`,
    `SELECT listagg(b, ',') FROM ${BYTES}`,
    `SELECT string(try_sum(x)), string(try_avg(x)) FROM VALUES (${"9".repeat(38)}BD), (${"9".repeat(38)}BD) AS v(x)`,
    "SELECT string(try_sum(x)), string(try_avg(x)) FROM VALUES (CAST(-12.5 AS DECIMAL(38,18))), (CAST(100.25 AS DECIMAL(38,18))) AS v(x)",
  ),
};

const CASTS = ofConstants(
  "string(cast(2.6 AS INTERVAL DAY)), string(cast(2.6 AS INTERVAL YEAR)), string(cast(2.6 AS INTERVAL DAY) + INTERVAL 1 SECOND) AS a",
  "string(cast(5e-5 AS DECIMAL(10,2))), string(cast('5e-2' AS DECIMAL(3,0))), string(cast('0.00125e4' AS DECIMAL(3,1))), string(cast('1250e-2' AS DECIMAL(4,2)))",
  "string(bigint(double('9223372036854775807')))",
  "cast(INTERVAL '1000' MONTH AS TINYINT)",
  "hex(cast(-123S AS BINARY)), hex(cast(123L AS BINARY))",
  "cast(TIMESTAMP '2500-01-01 00:00:00' AS INT)",
  "string(cast(true AS TIMESTAMP))",
  "cast('epoch' AS DATE), date('tomorrow') - current_date() = INTERVAL 1 DAY AS a, try_cast('2020-01-01 10:00:00 PM' AS TIMESTAMP_NTZ)",
  "string('2024-03-10' - DATE '2024-03-01')",
);

const TIMES = {
  ...ofConstants(
    "string(make_date(-753, 4, 21)), string(make_date(12000, 1, 2)), string(make_timestamp(-753, 4, 21, 6, 0, 0)) AS a, string(make_timestamp_ntz(0, 1, 1, 0, 0, 0.5)) AS b",
    "date_format(make_date(-753, 4, 21), 'y yy yyyy'), date_format(make_date(-753, 4, 21), 'y G'), date_format(make_date(12000, 1, 2), 'yyyy yyyyy')",
    "to_json(struct(make_date(-753, 4, 21), make_timestamp(12000, 1, 1, 1, 1, 1))) AS a, string(to_date('-0753-04-21', 'yyyy-MM-dd'))",
    "try_to_timestamp('12.1232019', 'ss.SSSSyyyy'), date_part(NULL, DATE '2024-01-01')",
    "try_to_timestamp('13 AM', 'HH a'), try_to_timestamp('2020 2021', 'yyyy yyyy'), try_to_timestamp('1112020', 'dMyyyy'), try_to_timestamp('930', 'Hmm')",
    "to_utc_timestamp(TIMESTAMP '2024-01-01 00:00:00', '')",
    "from_utc_timestamp(TIMESTAMP '2024-01-01 00:00:00', 'infinity')",
    "timestamp_seconds(0.1234567)",
    "string(try_add(INTERVAL 2147483647 MONTH, INTERVAL 2 MONTH)), string(try_multiply(INTERVAL 106751991 DAY, 2)), try_add('x', INTERVAL 1 DAY) AS a, string(try_divide(INTERVAL 1 DAY, 0))",
  ),
  ...ofSales("id, months_between(DATE '2020-03-05', DATE '2020-01-01', qty > 0)"),
  "an offset with seconds": ({ spark }) => {
    spark.conf.set("spark.sql.session.timeZone", "Europe/Paris");
    return spark.sql(
      "SELECT date_format(t, 'X XXX XXXX XXXXX ZZZZ') AS a, to_json(struct(t)) AS b FROM VALUES (TIMESTAMP '1850-06-01 12:00:00') AS v(t)",
    );
  },
};

const OPTIONS = ofConstants(
  "instr('shop', '', 2), instr('shop', '', -1), substring_index('aaa', 'aa', 2), regexp_instr('😀b', 'b'), regexp_replace('abc', '$', 'x', 4), initcap('ßa')",
  "rand(int(NULL)), randn(NULL)",
  "sort_array(array(1, 3, 2), boolean(NULL)), try_element_at(array(1), -2147483648), bit_count(NULL), size(NULL)",
  "width_bucket(3, 10, double('-inf'), 4), width_bucket(3, 1, 4, 9223372036854775807), width_bucket(double('inf'), 1, 4, 4), width_bucket(1, 5, 1, 3)",
  "hex(try_to_binary('QQ= =', 'base64')), hex(try_to_binary('QQ== ', 'base64')), hex(try_to_binary('Q Q==', concat('base', '64')))",
  "unbase64('QQ=')",
  "hex(elt(2, X'41', X'FF')), typeof(elt(1, X'41', X'42')), elt(1, X'41', 'b')",
  "hex(encode('a😀', 'UTF-32')), decode(X'FFFE000061000000', 'UTF-32')",
  "transform(array(1, 2), 0), aggregate(array(1, 2), (0 AS total, 0 AS n), (so_far, x) -> (so_far.total + x, so_far.n + 1)).total AS a",
  "element_at(map(1, 2), 4294967297), pmod(-2147483648, -1), format_string('%s %s', 1.5F, 0.00000001)",
  "element_at(array(1, 2), 1.5)",
  "mask('a', 'XX')",
  "array_sort(array(2, NULL, 1), (a, b) -> a - b) AS a",
  "array_sort(array(2, 3, 1), (a, b) -> CASE WHEN a < b THEN 1 WHEN a > b THEN -1 END) AS a",
);

const JSON_VALUES = ofConstants(
  `string(from_json('{"wait":"3"}', 'wait INTERVAL HOUR').wait) AS a, string(from_json('{"a":1577836800}', 'a TIMESTAMP')) AS b`,
  `string(from_json('{"a":"+INF","b":"1,000.5","c":1.50,"d":"!!"}', 'a DOUBLE, b DECIMAL(6,1), c STRING, d BINARY')) AS a`,
  `map_keys(from_json('{"b":1,"2":2,"1":3}', 'MAP<STRING,INT>')), json_object_keys('{"b":1,"2":2,"1":3}'), get_json_object('{"a":{"2":2,"1":3}}', '$.a')`,
  `get_json_object('{"a":1} x', '$.a'), json_array_length('[1,2],'), get_json_object('{"a":"x\\ty"}', '$.a')`,
  "to_json(map(2, 1, 1, 2))",
  "to_json(struct(CAST(0 AS DECIMAL(38,18)), 0.000000125, 0.000001)) AS a",
);

sparkCorpus(import.meta.url, {
  ...GUARDS,
  ...AGGREGATES,
  ...CASTS,
  ...withoutAnsi(CASTS),
  ...TIMES,
  ...OPTIONS,
  ...JSON_VALUES,
});
