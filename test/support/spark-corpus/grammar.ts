// What random expressions are made of.

export const TABLE = `VALUES
  (1, 10L, 2.5D, 1.25, 'apple', '12', true, DATE '2024-02-29', TIMESTAMP '2024-03-10 02:30:15.25', array(3, 1, 2), map('a', 1, 'b', 2)),
  (-7, -3L, -0.125D, -12.50, ' Crème brûlée ', '-3', false, DATE '1999-12-31', TIMESTAMP '1969-12-31 23:59:59', array(NULL, 5, 5), map('apple', NULL)),
  (0, 4000000000L, 12345678.5D, 0.00, '', ' 7 ', true, DATE '2023-01-31', TIMESTAMP '2021-11-07 06:00:00', array(), map()),
  (42, 0L, double('NaN'), 999.99, 'a,b,,C', '0', false, DATE '1970-01-01', TIMESTAMP '2000-01-01 00:00:00', array(-1), map('', 0, 'a', -4)),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS t(i, l, d, m, s, digits, b, day, ts, xs, stock)`;

const each = (names, args) => names.split(" ").map((name) => `${name}(${args})`);

/** For each kind of value, its leaves and its forms. In a form, `$kind` stands for a smaller expression. */
export const VALUES = {
  int: [
    "i; i; 0; 1; 2; -3; 7; 2147483647; CAST(NULL AS INT)",
    ...["+", "-", "*", "%", "&", "|", "^"].map((operator) => `($int ${operator} ($int))`),
    ...each("pmod greatest least coalesce nullif shiftleft shiftright try_add try_multiply try_mod", "$int, $int"),
    ...each("abs negative bit_count", "$int"),
    ...each("length ascii octet_length", "$text"),
    ...each("year month dayofweek weekofyear dayofyear quarter weekday", "$date"),
    ...each("hour minute second", "$time"),
    ...each("size array_max array_min array_size", "$array"),
    ...each("instr locate levenshtein find_in_set", "$text, $text"),
    "CAST($number AS INT); TRY_CAST($any AS INT); datediff($date, $date); hash($any); get($array, $small); try_element_at($array, $small)",
    "aggregate($array, 0, (sum, x) -> sum + x); round($int, -1); IF($flag, $int, $int)",
    ...each("try_subtract shiftrightunsigned mod", "$int, $int"),
    ...each("nullifzero zeroifnull positive ~", "$int"),
    ...each("regexp_count regexp_instr", "$text, $regex"),
    "bit_length($text); locate($text, $text, $small); dayofmonth($date); unix_date($date); extract(DOW FROM $time); date_part('YEAROFWEEK', $date)",
    "size($map); cardinality($texts); $map[$text]; element_at($map, $text); element_at($array, $small); $array[$small]; $pair.n; json_array_length(to_json($array))",
    "nvl2($any, $int, $int); CASE $int WHEN $int THEN $int WHEN $int THEN $int END; extract(HOUR FROM $span)",
  ],
  number: [
    "l; d; m; i; 1.5; 0.1D; -2.50; 100L; 3Y; 1.5F",
    ...["+", "-", "*", "/", "%"].map((operator) => `($number ${operator} $number)`),
    ...each("abs ceil floor sqrt ln signum round bround rint cbrt log10 atan", "$number"),
    ...each("greatest least coalesce try_divide nvl pmod", "$number, $number"),
    "$int; (digits + $number); ($int div $int); round($number, 1); bround($number, 1); nanvl(d, $number); xxhash64($any)",
    "CAST($number AS DECIMAL(10,1)); CAST($number AS BIGINT); CAST($any AS DOUBLE); TRY_CAST($number AS SMALLINT); unix_timestamp($time)",
    "months_between($time, $date); timestampdiff(HOUR, $time, $time); timestampdiff(MONTH, $time, $time); array_position($array, $int)",
    "CASE WHEN $flag THEN $number ELSE $number END",
    ...each(
      "exp expm1 log1p log2 sin cos tan cot asin acos sinh cosh tanh asinh degrees radians abs negative",
      "$number",
    ),
    ...each("power atan2 hypot log try_add try_subtract try_multiply try_mod nullif", "$number, $number"),
    ...each("round bround ceil floor", "$number, $places"),
    ...each("unix_seconds unix_millis unix_micros", "$time"),
    "factorial($small); width_bucket($number, 0, 10, $small); crc32($text); CAST($number AS FLOAT); CAST($number AS TINYINT); TRY_CAST($text AS DECIMAL(6,2))",
    "CAST($number AS DECIMAL(38,10)); (CAST(m AS DECIMAL(38,18)) * $number); try_divide($text, $number); CAST($time AS BIGINT); extract(SECOND FROM $time); timestampdiff(DAY, $time, $time); months_between($time, $time, false)",
  ],
  text: [
    "s; s; digits; 'a'; ''; ','; 'Ünï'; '1.5'; '2024-01-15'; 'true'",
    ...each("upper lower trim ltrim rtrim reverse initcap soundex md5 base64 hex", "$text"),
    ...each("left right repeat", "$text, $small"),
    ...each("replace translate concat_ws", "$text, $text, $text"),
    "CAST($any AS STRING); CAST($any AS STRING); concat($text, $any); substring($text, $small, $small); lpad($text, $small, $text); rpad($text, $small, $text)",
    "substring_index($text, ',', $small); split_part($text, ',', $small); regexp_replace($text, '[aeiou]+', '_'); regexp_extract($text, '([a-z]+)', 1)",
    "date_format($time, 'yyyy-MM-dd EEE hh:mm a'); format_number($number, 2); array_join($array, '-'); coalesce($text, $text); typeof($any); to_json(struct($any))",
    ...each("sha1 url_encode try_url_decode quote mask", "$text"),
    ...each("btrim regexp_substr", "$text, 'a,'"),
    ...each("dayname monthname", "$date"),
    "chr($int); space($small); bin($int); hex($number); conv($text, 16, 2); sha2($text, 256); elt($small, $text, $text); overlay($text, $text, $small); substr($text, $small)",
    "($text || $text); TRIM(LEADING $text FROM $text); decode(encode($text, 'UTF-8'), 'ISO-8859-1'); format_string('%5s|%d|%.2f', $text, $int, d); format_number($number, $small)",
    "regexp_replace($text, $regex, '<$0>'); regexp_extract($text, $regex, 0); date_format($time, $pattern); from_unixtime($int, $pattern); concat_ws($text, $texts, $array)",
    "array_join($texts, $text, $text); try_element_at($texts, $small); array_max($texts); $pair.t; to_json($map); get_json_object(to_json($pair), '$.t'); greatest($text, $text); nullif($text, $text)",
  ],
  flag: [
    "b; true; false; CAST(NULL AS BOOLEAN)",
    ...["=", "<", ">=", "<=>", "!="].flatMap((operator) =>
      ["number", "text", "date", "any"].map((kind) => `($${kind} ${operator} $${kind})`),
    ),
    ...each("contains startswith endswith", "$text, $text"),
    "($flag AND $flag); ($flag OR $flag); (NOT $flag); ($any IS NULL); isnan($number); ($number IN ($number, $number)); ($number BETWEEN $number AND $number)",
    "($text LIKE '%a_%'); ($text RLIKE '^[a-z]'); (digits > $int); ($time > $date); TRY_CAST($any AS BOOLEAN); array_contains($array, $int); exists($array, x -> x > $int); arrays_overlap($array, $array)",
    ...["array", "pair", "span", "time"].flatMap((kind) => [`($${kind} = $${kind})`, `($${kind} <= $${kind})`]),
    "($text ILIKE '%A%'); ($text NOT LIKE $text); ($text RLIKE $regex); ($text IN ($text, $text)); ($int NOT IN ($int, $int)); ($date BETWEEN $date AND $time); ($flag IS NOT TRUE)",
    "($any IS DISTINCT FROM $any); forall($array, x -> x > $int); map_contains_key($map, $text); array_contains($texts, $text); CAST($number AS BOOLEAN)",
  ],
  date: [
    "day; day; DATE '2020-01-31'",
    ...each("date_add date_sub add_months", "$date, $small"),
    "last_day($date); trunc($date, 'month'); next_day($date, 'Fri'); CAST($time AS DATE); TRY_CAST($text AS DATE); ($date + INTERVAL 1 MONTH); ($date - $small); greatest($date, $date)",
    "make_date(2024, $small, $int); date_from_unix_date($small); trunc($date, 'week'); trunc($date, 'quarter'); to_date($text); try_to_date(date_format($time, 'd/M/yyyy'), 'd/M/yyyy')",
  ],
  time: [
    "ts; ts; TIMESTAMP '2020-06-30 12:00:00.5'",
    "CAST($date AS TIMESTAMP); ($time + INTERVAL 36 HOURS); ($time - INTERVAL 1 YEAR); date_trunc('hour', $time); date_trunc('week', $time); timestampadd(DAY, $small, $time)",
    "from_utc_timestamp($time, 'America/New_York'); to_utc_timestamp($time, '+05:30'); timestamp_seconds($int); ($time + ($time - $time)); coalesce($time, $date)",
    ...["year", "quarter", "day", "minute"].map((unit) => `date_trunc('${unit}', $time)`),
    "($time + $span); ($date - $span); timestamp_millis($int); timestampadd(MONTH, $small, $time); timestampadd(HOUR, $small, $time); try_to_timestamp($text)",
    "try_make_timestamp(2021, $small, 7, $small, 30, $number); CAST($time AS TIMESTAMP_NTZ); convert_timezone('Asia/Tokyo', 'Europe/Paris', $time); CAST(CAST($time AS STRING) AS TIMESTAMP)",
  ],
  array: [
    "xs; xs; array(1, 2); array(i, 1)",
    ...each("array_distinct sort_array array_sort reverse array_compact", "$array"),
    ...each("array_union array_except array_intersect concat", "$array, $array"),
    ...each("array_append array_remove array_prepend", "$array, $int"),
    "slice($array, $small, 2); array_insert($array, $small, $int); transform($array, x -> x % 2); filter($array, (x, n) -> n < $small); zip_with($array, $array, (x, y) -> least(x, y)); array_repeat($int, $small); sequence($small, $small)",
    "map_values($map); flatten(array($array, $array)); sort_array($array, false); array($int, $int); transform($texts, x -> length(x)); from_json(to_json($array), 'array<int>'); IF($flag, $array, $array)",
  ],
  texts: [
    "split(s, ','); array('a', s); array(digits, '')",
    ...each("array_distinct sort_array reverse", "$texts"),
    "split($text, $regex); split($text, ',', $small); regexp_extract_all($text, $regex, 0); map_keys($map); array_remove($texts, $text); array_union($texts, $texts)",
    "CAST($array AS ARRAY<STRING>); json_object_keys(to_json($map)); filter($texts, x -> x > $text)",
  ],
  map: [
    "stock; stock; map('a', i); map('k', 1, 'z', 2)",
    "map($text, $int); map_concat($map, $map); map_filter($map, (k, v) -> v > $int); transform_values($map, (k, v) -> v + $small); transform_keys($map, (k, v) -> upper(k))",
    "map_from_arrays(array('x', 'y'), $array); map_from_entries(map_entries($map)); map_zip_with($map, $map, (k, x, y) -> coalesce(x, y)); from_json(to_json($map), 'map<string,int>')",
  ],
  pair: [
    "named_struct('n', i, 't', s); named_struct('n', 1, 't', 'a')",
    "named_struct('n', $int, 't', $text); from_json(to_json($pair), 'n INT, t STRING'); IF($flag, $pair, NULL); greatest($pair, $pair)",
  ],
  span: [
    "INTERVAL 90 MINUTES; INTERVAL '1 02:03:04.5' DAY TO SECOND; INTERVAL -2 DAYS",
    "($time - $time); ($date - $date); ($span + $span); ($span - $span); ($span * $small); ($span / $small); abs($span); make_dt_interval($small, $small); coalesce($span, $span)",
  ],
};

/** Kinds that have forms alone, and that `$any` never stands for. */
export const PARTS = {
  small: ["-2; -1; 0; 1; 2; 3; 5; i"],
  places: ["-2; -1; 0; 1; 3"],
  regex: ["'[aeiou]'; ','; '\\\\s+'; '^.'; '(?i)c'; 'p*'; '\\\\d$'; '\\\\w+'; 'a|b,'"],
  pattern: ["'d/M/yy'; 'MMMM d, yyyy'; 'HH:mm:ss.SSS'; 'yyyy-DDD'; 'EEEE QQQ'; 'h a XXX'"],
  key: ["b; b; i > 0; i % 2; length(s) > 4; year(day) > 2000"],
  // No two rows tie, so the result does not depend on the order in which they come.
  order: ["i; i DESC; l NULLS LAST; s DESC NULLS FIRST; ts; b, m"],
  frame: [
    "ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING; ROWS 2 PRECEDING; ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING; RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
  ],
  aggregate: [
    "count(*)",
    ...each("sum avg try_sum try_avg median stddev var_pop", "$number"),
    ...each("count min max", "$any"),
    ...each("bit_and bit_or bit_xor", "$int"),
    ...each("count_if bool_and bool_or", "$flag"),
    ...each("sum avg", "$span"),
    ...each("min_by max_by", "$any, i"),
    ...each("percentile percentile_approx", "$number, 0.3"),
    ...each("covar_pop regr_count regr_avgx", "$number, $int"),
  ],
  summary: [
    "$aggregate; $aggregate; $aggregate; $aggregate; $aggregate FILTER (WHERE $key); count(DISTINCT $any); sum(DISTINCT $number); sort_array(collect_set($text)); sort_array(collect_list($int))",
  ],
  window: [
    "row_number() OVER (ORDER BY i)",
    ...each("rank dense_rank percent_rank cume_dist", "").map((call) => `${call} OVER (ORDER BY $any)`),
    ...[
      ...each("lag lead", "$any, 1"),
      "lag($int, 2, 9)",
      "ntile(2)",
      "nth_value($any, 2)",
      ...each("first last", "$any, true"),
    ].map((call) => `${call} OVER (PARTITION BY $key ORDER BY $order)`),
    "$aggregate OVER (PARTITION BY $key); $aggregate OVER (ORDER BY $order $frame); $aggregate OVER (ORDER BY $key); $aggregate OVER (ORDER BY i RANGE BETWEEN 7 PRECEDING AND 1 FOLLOWING)",
  ],
  rows: [
    "explode(xs)",
    ...["array", "texts", "map"].flatMap((kind) =>
      each("explode explode_outer posexplode posexplode_outer", `$${kind}`),
    ),
    "inline(array($pair, $pair)); stack(2, $int, $int, $int)",
  ],
};

/** Queries in which `t` is the table. Most are of the first. */
export const QUERIES = [
  ...Array(12).fill("SELECT $any FROM t"),
  "SELECT $summary FROM t",
  "SELECT $key, $summary FROM t GROUP BY 1",
  "SELECT i, $window FROM t",
  "SELECT i, $window FROM t",
  "SELECT i, $rows FROM t",
  "SELECT i FROM t WHERE $flag",
  "SELECT $any AS v FROM t UNION SELECT $any FROM t",
];
