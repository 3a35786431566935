// Random cases, each a pure function of its seed: queries over awkward values, and chains of DataFrame calls.

import { PARTS, QUERIES, TABLE, VALUES } from "./grammar.ts";

function randomOf(seed) {
  let state = Math.imul(seed ^ 0x9e3779b9, 0x85ebca6b);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return { chance: (share) => next() < share, pick: (items) => items[Math.floor(next() * items.length)] };
}

const GRAMMAR = { ...VALUES, ...PARTS };

/** The form with an expression, up to `depth` calls deep, for each `$kind` in it. */
function filled(form, depth, random) {
  return form.replace(/\$([a-z]+)/g, (_, kind) => {
    const lines = GRAMMAR[kind === "any" ? random.pick(Object.keys(VALUES)) : kind];
    const [leaves, ...forms] = lines.map((line) => line.split("; "));
    if (kind in PARTS) return filled(random.pick([leaves, ...forms].flat()), depth, random);
    return depth === 0 || random.chance(0.15)
      ? random.pick(leaves)
      : filled(random.pick(forms.flat()), depth - 1, random);
  });
}

function queryCase(random) {
  const text = filled(random.pick(QUERIES), random.pick([1, 2, 2, 3]), random);
  const ansi = random.chance(0.6);
  const zone = random.chance(0.2) ? "America/New_York" : "UTC";
  const run = ({ spark }) => {
    spark.conf.set("spark.sql.ansi.enabled", String(ansi));
    spark.conf.set("spark.sql.session.timeZone", zone);
    return spark.sql(text.replaceAll("FROM t ", `FROM ${TABLE} `).replace(/FROM t$/, `FROM ${TABLE}`));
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
    const again = randomOf(~seed);
    const used = ["k", "v", "w"];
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
    const [name, run] = (seed % 5 === 0 ? chainCase : queryCase)(randomOf(seed), seed);
    return [`${seed}: ${name}`, run];
  });
  return Object.fromEntries(cases);
}
