// Random cases, each a pure function of its seed: expressions over awkward values, and chains of DataFrame calls.

function randomOf(seed) {
  let state = Math.imul(seed ^ 0x9e3779b9, 0x85ebca6b);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return { chance: (share) => next() < share, pick: (items) => items[Math.floor(next() * items.length)] };
}

const TABLE = `VALUES
  (1, 10L, 2.5D, 1.25, 'apple', '12', true, DATE '2024-02-29', TIMESTAMP '2024-03-10 02:30:15.25', array(3, 1, 2)),
  (-7, -3L, -0.125D, -12.50, ' Crème brûlée ', '-3', false, DATE '1999-12-31', TIMESTAMP '1969-12-31 23:59:59', array(NULL, 5, 5)),
  (0, 4000000000L, 12345678.5D, 0.00, '', ' 7 ', true, DATE '2023-01-31', TIMESTAMP '2021-11-07 06:00:00', array()),
  (42, 0L, double('NaN'), 999.99, 'a,b,,C', '0', false, DATE '1970-01-01', TIMESTAMP '2000-01-01 00:00:00', array(-1)),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS t(i, l, d, m, s, digits, b, day, ts, xs)`;

const each = (names, args) => names.split(" ").map((name) => `${name}(${args})`);

/** For each kind of value, its leaves and its forms. In a form, `$kind` stands for a smaller expression. */
const GRAMMAR = {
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
  ],
  small: ["-2; -1; 0; 1; 2; 3; 5; i"],
  number: [
    "l; d; m; i; 1.5; 0.1D; -2.50; 100L; 3Y; 1.5F",
    ...["+", "-", "*", "/", "%"].map((operator) => `($number ${operator} $number)`),
    ...each("abs ceil floor sqrt ln signum round bround rint cbrt log10 atan", "$number"),
    ...each("greatest least coalesce try_divide nvl pmod", "$number, $number"),
    "$int; (digits + $number); ($int div $int); round($number, 1); bround($number, 1); nanvl(d, $number); xxhash64($any)",
    "CAST($number AS DECIMAL(10,1)); CAST($number AS BIGINT); CAST($any AS DOUBLE); TRY_CAST($number AS SMALLINT); unix_timestamp($time)",
    "months_between($time, $date); timestampdiff(HOUR, $time, $time); timestampdiff(MONTH, $time, $time); array_position($array, $int)",
    "CASE WHEN $flag THEN $number ELSE $number END",
  ],
  text: [
    "s; s; digits; 'a'; ''; ','; 'Ünï'; '1.5'; '2024-01-15'; 'true'",
    ...each("upper lower trim ltrim rtrim reverse initcap soundex md5 base64 hex", "$text"),
    ...each("left right repeat", "$text, $small"),
    ...each("replace translate concat_ws", "$text, $text, $text"),
    "CAST($any AS STRING); CAST($any AS STRING); concat($text, $any); substring($text, $small, $small); lpad($text, $small, $text); rpad($text, $small, $text)",
    "substring_index($text, ',', $small); split_part($text, ',', $small); regexp_replace($text, '[aeiou]+', '_'); regexp_extract($text, '([a-z]+)', 1)",
    "date_format($time, 'yyyy-MM-dd EEE hh:mm a'); format_number($number, 2); array_join($array, '-'); coalesce($text, $text); typeof($any); to_json(struct($any))",
  ],
  flag: [
    "b; true; false; CAST(NULL AS BOOLEAN)",
    ...["=", "<", ">=", "<=>", "!="].flatMap((operator) =>
      ["number", "text", "date", "any"].map((kind) => `($${kind} ${operator} $${kind})`),
    ),
    ...each("contains startswith endswith", "$text, $text"),
    "($flag AND $flag); ($flag OR $flag); (NOT $flag); ($any IS NULL); isnan($number); ($number IN ($number, $number)); ($number BETWEEN $number AND $number)",
    "($text LIKE '%a_%'); ($text RLIKE '^[a-z]'); (digits > $int); ($time > $date); TRY_CAST($any AS BOOLEAN); array_contains($array, $int); exists($array, x -> x > $int); arrays_overlap($array, $array)",
  ],
  date: [
    "day; day; DATE '2020-01-31'",
    ...each("date_add date_sub add_months", "$date, $small"),
    "last_day($date); trunc($date, 'month'); next_day($date, 'Fri'); CAST($time AS DATE); TRY_CAST($text AS DATE); ($date + INTERVAL 1 MONTH); ($date - $small); greatest($date, $date)",
  ],
  time: [
    "ts; ts; TIMESTAMP '2020-06-30 12:00:00.5'",
    "CAST($date AS TIMESTAMP); ($time + INTERVAL 36 HOURS); ($time - INTERVAL 1 YEAR); date_trunc('hour', $time); date_trunc('week', $time); timestampadd(DAY, $small, $time)",
    "from_utc_timestamp($time, 'America/New_York'); to_utc_timestamp($time, '+05:30'); timestamp_seconds($int); ($time + ($time - $time)); coalesce($time, $date)",
  ],
  array: [
    "xs; xs; array(1, 2); array(i, 1)",
    ...each("array_distinct sort_array array_sort reverse array_compact", "$array"),
    ...each("array_union array_except array_intersect concat", "$array, $array"),
    ...each("array_append array_remove array_prepend", "$array, $int"),
    "slice($array, $small, 2); array_insert($array, $small, $int); transform($array, x -> x % 2); filter($array, (x, n) -> n < $small); zip_with($array, $array, (x, y) -> least(x, y)); array_repeat($int, $small); sequence($small, $small)",
  ],
};
const KINDS = Object.keys(GRAMMAR).filter((kind) => kind !== "small");

function expressionOf(kind, depth, random) {
  const [leaves, ...forms] = GRAMMAR[kind === "any" ? random.pick(KINDS) : kind].map((line) => line.split("; "));
  if (depth === 0 || forms.length === 0 || random.chance(0.15)) return random.pick(leaves);
  return random.pick(forms.flat()).replace(/\$(\w+)/g, (_, inner) => expressionOf(inner, depth - 1, random));
}

function expressionCase(random) {
  const text = expressionOf("any", random.pick([1, 2, 2, 3]), random);
  const [ansi, zone] = [random.chance(0.6), random.chance(0.2) ? "America/New_York" : "UTC"];
  const run = ({ spark }) => {
    spark.conf.set("spark.sql.ansi.enabled", String(ansi));
    spark.conf.set("spark.sql.session.timeZone", zone);
    return spark.sql(`SELECT ${text} FROM ${TABLE}`);
  };
  return [`${text}${ansi ? "" : " without ANSI"} in ${zone}`, run];
}

const NAMES = ["k", "v", "w", "K", "a b", "x.y", "select", "é"];
const quoted = (name) => `\`${name}\``;
const JOINS = ["inner", "left", "right", "full", "semi", "anti"];

/** Each step is given the DataFrame, `old` for a name that it has had, and `fresh` for any name. */
const STEPS = {
  rename: ({ df, old, fresh }) => df.withColumnRenamed(old(), fresh()),
  add: ({ df, F, old, fresh }) => df.withColumn(fresh(), F.col(quoted(old())).plus(F.col(quoted(old())))),
  drop: ({ df, old }) => df.drop(old()),
  select: ({ df, F, old, fresh }) => df.select(quoted(old()), F.col(quoted(old())).alias(fresh()), quoted(old())),
  filter: ({ df, F, old }) =>
    df.filter(
      F.col(quoted(old()))
        .gt(1)
        .or(F.col(quoted(old())).isNull()),
    ),
  distinct: ({ df }) => df.distinct(),
  group: ({ df, F, old, fresh, random }) =>
    df[random.pick(["groupBy", "groupBy", "rollup", "cube"])](quoted(old())).agg(
      F[random.pick(["sum", "max", "count", "countDistinct"])](quoted(old())).alias(fresh()),
    ),
  window: ({ df, F, Window, old, fresh, random }) =>
    df.withColumn(
      fresh(),
      (random.chance(0.5) ? F.rank() : F.sum(quoted(old()))).over(
        Window.partitionBy(quoted(old())).orderBy(quoted(old())),
      ),
    ),
  joinUsing: ({ df, first, random }) => df.join(random.pick([df, first]), random.pick(["k", "v"]), random.pick(JOINS)),
  joinOn: ({ df, first, F, old, random }) =>
    df.alias("l").join(first.alias("r"), F.col(`l.${quoted(old())}`).equalTo(F.col("r.v")), random.pick(JOINS)),
  combine: ({ df, random }) =>
    df[random.pick(["union", "unionByName", "intersect", "intersectAll", "exceptAll", "subtract"])](df.distinct()),
  unionMissing: ({ df, first }) => df.unionByName(first, true),
  fill: ({ df }) => df.na.fill(9),
  dropNulls: ({ df, old }) => df.na.drop({ subset: [quoted(old())] }),
  unpivot: ({ df, old, fresh }) => df.unpivot([quoted(old())], [quoted(old())], "name", fresh()).drop("name"),
};

function chainCase(random, seed) {
  const steps = Array.from({ length: random.pick([2, 3, 4]) }, () => random.pick(Object.keys(STEPS)));
  const run = (context) => {
    const [again, used] = [randomOf(~seed), ["k", "v", "w"]];
    const first = context.spark.sql(
      "VALUES (1, 2, 3), (1, 2, 3), (2, NULL, 1), (NULL, 1, 1), (3, 3, NULL) AS t(k, v, w)",
    );
    const old = () => again.pick(used.slice(-3));
    const fresh = () => used[used.push(again.pick(NAMES)) - 1];
    return steps.reduce((df, step) => STEPS[step]({ ...context, df, first, old, fresh, random: again }), first);
  };
  return [steps.join(", "), run];
}

/** `count` cases by name. One in five is a chain. */
export function generatedCases(firstSeed, count) {
  const cases = Array.from({ length: count }, (_, i) => {
    const seed = firstSeed + i;
    const [name, run] = (seed % 5 === 0 ? chainCase : expressionCase)(randomOf(seed), seed);
    return [`${seed}: ${name}`, run];
  });
  return Object.fromEntries(cases);
}
