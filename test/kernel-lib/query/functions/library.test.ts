import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { sales, values } from "../../../support/spark-corpus/tables.ts";

const texts = (spark) => values(spark, "STRING", "hello wide World", "  straße ", "", null, "a,b,,c,", "é😀x");
const numbers = (spark) =>
  values(spark, "DOUBLE", 0.5, -2.5, 1234.565, 1e-20, null, Number.NaN, Number.POSITIVE_INFINITY);
const lists = (spark) => values(spark, "ARRAY<INT>", [3, 1, null, 3], [], null, [7]);

/** A case for each expression, over the column `v` of a table. */
const each = (table, ...expressions) =>
  Object.fromEntries(expressions.map((sql) => [sql, ({ spark }) => table(spark).selectExpr(sql)]));

sparkCorpus(import.meta.url, {
  ...each(
    texts,
    ...["upper(v)", "lower(v)", "initcap(v)", "length(v)", "trim(v)", "ltrim(v)", "rtrim(v)", "reverse(v)", "ascii(v)"],
    ...[
      "lpad(v, 6, 'xy')",
      "rpad(v, 6)",
      "lpad(v, -1, 'x')",
      "lpad(v, 4, '')",
      "left(v, 2)",
      "right(v, 2)",
      "left(v, -1)",
    ],
    ...["substring(v, 2, 3)", "substring(v, 0, 2)", "substring(v, -4, 2)", "substring(v, -20, 18)", "substr(v, 3)"],
    ...["substring(v, 2, -1)", "substring_index(v, ',', 2)", "substring_index(v, ',', -2)", "instr(v, 'x')"],
    ...["locate('l', v, 4)", "locate('', v)", "contains(v, 'wide')", "startswith(v, 'h')", "endswith(v, '')"],
    ...["replace(v, 'l', 'L')", "replace(v, ',')", "translate(v, 'lo,', '10')", "repeat(v, 2)", "levenshtein(v, 'ex')"],
    ...["md5(v)", "sha1(v)", "concat(v, '!', 1)", "concat_ws('-', v, 'z', null)", "concat_ws('-', split(v, ','), v)"],
    ...[
      "v LIKE '%l_o%'",
      "v ILIKE 'HELLO%'",
      "v RLIKE '(?i)^H.*(?<=l)d$'",
      "regexp_extract(v, '(\\\\w+) (\\\\w+)', 2)",
    ],
    ...["regexp_extract(v, 'l', 1)", "regexp_extract_all(v, '([a-c])')", "regexp_replace(v, '(l+)(o)', '$2\\\\$$1')"],
    ...[
      "regexp_replace(v, '[\\\\p{Punct}\\\\s]', '_')",
      "regexp_replace(v, '[^\\\\w-.]', '')",
      "regexp_replace(v, '\\\\Q,,\\\\E|\\\\,', ';')",
    ],
    ...["v RLIKE '('", "split(v, ',')", "split(v, ',', 2)", "split(v, '')", "split(v, '\\\\s+')", "nullif(v, '')"],
  ),
  ...each(
    numbers,
    ...[
      "abs(v)",
      "sqrt(v)",
      "cbrt(v)",
      "exp(v)",
      "ln(v)",
      "log(v)",
      "log10(v)",
      "log2(v)",
      "log1p(v)",
      "log(2, v)",
      "signum(v)",
    ],
    ...[
      "sign(v)",
      "sin(v)",
      "cos(v)",
      "tan(v)",
      "asin(v)",
      "acos(v)",
      "atan(v)",
      "tanh(v)",
      "degrees(v)",
      "radians(v)",
    ],
    ...["pow(v, 2)", "power(2, v)", "atan2(v, 2)", "greatest(v, 1, null)", "least(v, 1)", "nanvl(v, 0)", "nvl(v, 0)"],
    ...["try_divide(1, v - 0.5)", "if(v > 0, 'a', null)", "pi() * e()"],
  ),
  ...each(
    (spark) => values(spark, "INT", 7, -7, 0, null, 2147483647),
    ...[
      "pmod(v, 3)",
      "mod(v, 3)",
      "try_mod(5, v)",
      "abs(v)",
      "format_number(v / 8, 2)",
      "shiftleft(v, 33)",
      "v >>> 1",
      "~v & 12",
    ],
  ),
  ...each(
    lists,
    ...["size(v)", "array_contains(v, 7)", "array_min(v)", "array_max(v)", "sort_array(v)", "sort_array(v, false)"],
    ...[
      "array_distinct(v)",
      "array_join(v, '+')",
      "reverse(v)",
      "concat(v, array(9))",
      "get(v, 1)",
      "try_element_at(v, -1)",
    ],
    ...["element_at(v, 2)", "explode(v)", "explode_outer(v)", "posexplode(v)", "posexplode_outer(v)", "explode(v) + 1"],
    ...[
      "map('a', size(v), 'b', 2)",
      "map_keys(map(1, v))",
      "element_at(map('a', v), 'a')",
      "explode(map('a', 1, 'b', 2))",
      "map(1, 2, 1, 3)",
    ],
  ),
  ...each(
    (spark) => values(spark, "STRING", "2024-02-10 13:45:59.25", null),
    ...["last_day(v)", "date_trunc('hour', v)", "date_trunc('WEEK', v)", "date_part('second', CAST(v AS TIMESTAMP))"],
  ),
  ...each(
    sales,
    ...["percentile(price, 0.3)", "percentile(units, array(0.25, 0.5, 1))", "percentile(price, 2)", "median(units)"],
    ...["percentile_approx(units, 0.5)", "percentile_approx(price, array(0, 0.4, 1), 100)", "corr(store, units)"],
    ...[
      "covar_samp(store, units)",
      "covar_pop(store, units)",
      "skewness(units)",
      "kurtosis(units)",
      "count_if(holiday)",
    ],
    ...[
      "bool_and(holiday)",
      "bool_or(holiday)",
      "collect_list(item)",
      "sort_array(collect_set(item))",
      "max_by(item, store)",
      "min_by(price, store)",
    ],
  ),

  "approximate percentiles are off by as much as Spark's": ({ spark, F }) =>
    spark
      .range(130_000)
      .select(F.rand(3).alias("v"))
      .agg(F.percentile_approx("v", [0.01, 0.25, 0.5, 0.9]), F.percentile_approx("v", 0.5, 20)),
  "percentiles of groups, of none, and over a window": ({ spark, F, Window }) => [
    sales(spark)
      .groupBy("store")
      .agg(F.percentile("price", [0.5]), F.percentile_approx("price", 0.5), F.collect_list("item")),
    sales(spark)
      .filter("store = 9")
      .agg(F.percentile("price", 0.5), F.percentile_approx("price", 0.5), F.collect_list("item")),
    sales(spark).select("store", F.percentile_approx("units", 0.5).over(Window.partitionBy("store")).alias("p")),
  ],
  "seeded random numbers and positions": ({ spark, F }) =>
    spark.range(4).select(F.rand(42), F.monotonically_increasing_id()).orderBy(F.rand(1)),
  "a generator's columns take names": ({ spark, F }) => lists(spark).select("v", F.posexplode("v").alias("at", "item")),
  "the methods of a string column": ({ spark, F }) =>
    texts(spark).select(
      F.col("v").contains("l"),
      F.col("v").startswith("h"),
      F.col("v").like("h%"),
      F.col("v").rlike("l+"),
      F.col("v").substr(2, 2),
    ),
  "the functions of F that take text": ({ spark, F }) =>
    texts(spark).select(
      F.concat_ws("|", "v", "v"),
      F.lpad("v", 3, "0"),
      F.split("v", " "),
      F.regexp_replace("v", "l", ""),
      F.locate("l", "v"),
      F.log(F.length("v")),
      F.pow(F.length("v"), 2),
    ),
  "format_number keeps every digit of a long and a decimal": ({ spark }) =>
    spark.sql(
      `SELECT ${[
        "9083826852238114423L",
        "-12345678901234567890.125",
        "2.675",
        "-0.001",
        "2.675D",
        "1.1F",
        "7Y",
        "CAST(NULL AS BIGINT)",
      ]
        .flatMap((value) => ["2", "0", "'#,##0.00'", "'0.0%'"].map((format) => `format_number(${value}, ${format})`))
        .join(", ")}`,
    ),
});
