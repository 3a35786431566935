import { sparkCorpus } from "../../../support/spark-corpus/index.ts";
import { values } from "../../../support/spark-corpus/tables.ts";

const SAMPLES = {
  "dd/MM/yyyy": [
    "05/02/2010",
    "5/2/2010",
    "31/02/2010",
    "29/02/2012",
    "05/02/10",
    "05/02/2010 ",
    "05-02-2010",
    "",
    null,
  ],
  "M/d/yyyy H:mm": ["12/1/2010 8:26", "01/01/2010 08:26", "2/24/2003 24:00", "13/1/2010 0:00", "1/1/2010 1:5"],
  yyyyMMdd: ["20200229", "2020229", "20201301"],
  "dd MMM yy": ["01 jan 99", "15 DEC 05", "15 December 05"],
  "MMMM d, yyyy": ["March 3, 2021", "Mar 3, 2021"],
  "yyyy-MM-dd'T'HH:mm:ss.SSS": ["2020-01-02T03:04:05.1", "2020-01-02T03:04:05.123", "2020-01-02T03:04:60.000"],
  "yyyy-MM-dd[ HH:mm]": ["2020-01-02", "2020-01-02 03:04", "2020-01-02 03"],
  "h:mm a": ["12:05 AM", "12:05 pm", "1:05 PM", "13:05 PM", "0:05 AM"],
  "yyyy-MM-dd HH:mmXXX": ["2020-01-02 03:04+05:30", "2020-01-02 03:04Z", "2020-01-02 03:04+0530"],
  "yyyy-MM-dd HH:mm VV": ["2020-07-02 03:04 Europe/Paris", "2020-07-02 03:04 Nowhere/Land"],
  "yyyy.DDD": ["2020.366", "2021.366", "2021x001"],
  "yyyy-mm-dd": ["2020-13-01"],
};
const ISO_TEXTS = [
  "2020",
  "2020-1",
  "2020-01-02",
  " 2020-1-2 3:4:5.1234567 ",
  "2020-01-02T03:04:05+02:00",
  "2020-01-02 junk",
  "2020-02-30",
  "02/01/2020",
  "20200102",
];
const PATTERNS = [
  "yy/M/d",
  "yyyy-MM-dd HH:mm:ss.SSS",
  "EEE, d MMM",
  "EEEE MMMM",
  "h:mm a",
  "kk KK D",
  "QQQ QQQQ G",
  "'at' H 'o''clock'",
  "X XXX Z VV",
];
const instants = (spark) =>
  values(
    spark,
    "TIMESTAMP",
    ...["2020-01-31T00:04:05.120Z", "2021-07-04T23:59:59Z", "1969-12-31T12:00:00Z"].map((it) => new Date(it)),
    null,
  );

const inZones = (name, run) =>
  Object.fromEntries(
    ["UTC", "America/New_York", "+05:30"].map((zone) => [
      `${name} in ${zone}`,
      (context) => {
        context.spark.conf.set("spark.sql.session.timeZone", zone);
        return run(context);
      },
    ]),
  );

sparkCorpus(import.meta.url, {
  ...Object.fromEntries(
    Object.entries(SAMPLES).map(([pattern, texts]) => [
      `parse ${pattern}`,
      ({ spark, F }) =>
        values(spark, "STRING", ...texts).select(
          "v",
          F.try_to_timestamp("v", F.lit(pattern)),
          F.try_to_date("v", pattern),
        ),
    ]),
  ),
  "a date that does not fit": ({ spark, F }) =>
    values(spark, "STRING", "2010-02-05").select(F.to_date("v", "dd/MM/yyyy")),
  "a date with no pattern that does not fit": ({ spark, F }) =>
    values(spark, "STRING", "05/02/2010").select(F.to_date("v")),
  "the week-based year": ({ spark, F }) => values(spark, "STRING", "2010").select(F.to_date("v", "YYYY")),
  "an unknown letter": ({ spark, F }) => values(spark, "STRING", "2010").select(F.to_date("v", "yyyyb")),
  "a whole number as a date": ({ spark, F }) => values(spark, "INT", 20200102).select(F.to_date("v", "yyyyMMdd")),
  ...inZones("casts of text", ({ spark, F }) =>
    values(spark, "STRING", ...ISO_TEXTS).select(
      "v",
      ...["date", "timestamp", "timestamp_ntz"].map((type) => F.col("v").try_cast(type)),
    ),
  ),
  ...inZones("clocks that change", ({ spark, F }) =>
    values(spark, "STRING", "2020-03-08 02:30", "2020-11-01 01:30").select(
      F.to_timestamp("v", "yyyy-MM-dd HH:mm"),
      F.to_date("v"),
    ),
  ),
  ...inZones("formats", ({ spark, F }) =>
    instants(spark).select(...PATTERNS.map((pattern) => F.date_format("v", pattern))),
  ),
  ...inZones("parts", ({ spark, F }) => {
    const names = "year quarter month weekofyear dayofyear dayofmonth dayofweek weekday hour minute second".split(" ");
    return instants(spark).select(
      ...names.map((name) => F[name]("v")),
      ...["string", "date", "long", "double"].map((type) => F.col("v").cast(type)),
    );
  }),
  "date arithmetic": ({ spark, F }) =>
    instants(spark).select(
      F.date_add("v", 30),
      F.date_sub("v", 1),
      F.add_months("v", 1),
      F.datediff(F.lit(new Date("2022-01-01T10:00:00Z")), "v"),
      F.trunc("v", "MM"),
      F.trunc("v", "week"),
      F.trunc("v", "day"),
    ),
  ...inZones("the hour that comes twice, and a fraction before 1970", ({ spark }) =>
    values(
      spark,
      "TIMESTAMP",
      ...[
        "2021-11-07T05:30Z",
        "2021-11-07T06:30Z",
        "2021-11-08T06:30Z",
        "2021-12-07T06:30Z",
        "1969-12-31T23:59:58.5Z",
      ].map((it) => new Date(it)),
    ).selectExpr(
      ...["hour", "minute", "second", "day"].map((unit) => `date_trunc('${unit}', v)`),
      ...["v - INTERVAL 1 DAY", "v - INTERVAL 1 MONTH", "v + INTERVAL 0 MONTH", "timestampadd(DAY, -1, v)"],
      ...["unix_timestamp(v)", "unix_seconds(v)", "CAST(v AS BIGINT)"],
    ),
  ),
  "what may be null": ({ spark }) =>
    spark.sql(
      "SELECT unix_timestamp(timestamp_seconds(-3) + INTERVAL 36 HOURS), unix_timestamp('2020-01-01 00:00:00'), 1.5 - 2.50",
    ),
  "dates against text": ({ spark, F }) => instants(spark).filter(F.to_date("v").geq("2020-01-31")),
});
