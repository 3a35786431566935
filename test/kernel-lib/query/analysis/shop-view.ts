/** Defines the view `t`, and gives its rows. */
export function shops(spark) {
  const rows = spark.sql("VALUES (1, 'a', 5), (2, 'a', -3), (3, 'b', NULL), (4, 'b', 8) AS t(id, shop, qty)");
  rows.createOrReplaceTempView("t");
  return rows;
}
