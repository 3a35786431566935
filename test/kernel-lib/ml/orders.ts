/** 300 rows with two amounts, a category, a weight, and labels that depend on them all. It reads alike in Spark. */
export const orders = (spark) =>
  spark
    .range(300)
    .selectExpr(
      "rand(1) * 50 AS price",
      "CAST(1 + id * 7 % 9 AS INT) AS units",
      "CASE WHEN id % 7 < 3 THEN 'tea' WHEN id % 7 < 5 THEN 'cake' WHEN id % 7 < 6 THEN 'bun' ELSE 'pie' END AS item",
      "0.5D + rand(2) AS weight",
      "rand(3) AS noise",
    )
    .selectExpr("*", "price * units / 4 + length(item) * 9 - ascii(item) / 3 + noise * 20 AS label")
    .selectExpr(
      "*",
      "IF(label + noise * 60 > 75, 1D, 0D) AS large",
      "DOUBLE(least(2, INT((label + weight * 40) / 50))) AS size",
    );

/** The stages that turn `orders` into `features`, of which the last slot is a category. */
export const preparation = (ml) => [
  new ml.StringIndexer({ inputCol: "item", outputCol: "index" }),
  new ml.VectorAssembler({ inputCols: ["price", "units", "index"], outputCol: "features" }),
];

export const prepared = async (spark, ml) =>
  (await new ml.Pipeline({ stages: preparation(ml) }).fit(orders(spark))).transform(orders(spark));
