export const shop = (spark, rows) =>
  spark
    .range(rows)
    .selectExpr(
      "date_add(DATE '2024-01-01', CAST(id % 3000 AS INT)) AS day",
      "element_at(array('North', 'South', 'West'), CAST(id % 3 + 1 AS INT)) AS region",
      "CAST(id % 4 + 1 AS INT) AS quarter",
      "exp(id * 7919 % 1000 / 250) * (1 + id % 3) AS sales",
      "id * 31 % 97 - 30D AS profit",
    );

/** One chart of each kind and layout, of a `shop` table. */
export const EXAMPLES = {
  bar: (df) => df.plot.bar({ x: "quarter", y: "sales", color: "region", labels: true }),
  "stacked bar": (df) => df.plot.barh({ x: "region", y: ["sales", "profit"], stack: true }),
  lollipop: (df) => df.plot.lollipop({ x: "region", y: "profit", aggregate: "min" }),
  pie: (df) => df.plot.pie({ x: "region", y: "sales" }),
  line: (df) => df.plot.line({ x: "day", y: "sales", color: "region" }),
  area: (df) => df.plot.area({ x: "day", y: "sales", color: "region" }),
  scatter: (df) => df.plot.scatter({ x: "sales", y: "profit", color: "quarter", size: "sales", log: "x" }),
  histogram: (df) => df.plot.hist({ x: "sales", color: "region" }),
  box: (df) => df.plot.box({ x: "region", y: "sales" }),
  heatmap: (df) => df.plot.heatmap({ x: "quarter", y: "region", color: "profit" }),
  map: (df) => df.plot.map({ longitude: "sales", latitude: "profit", color: "region" }),
  facets: (df) => df.plot.hist({ x: "profit", facet: "region" }),
  layers: (df) => df.plot.scatter({ x: "quarter", y: "sales" }).layer(df.plot.line({ x: "quarter", y: "sales" })),
};
