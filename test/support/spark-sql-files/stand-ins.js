// kindlab has no stored tables. So that queries on them are still compared, temporary views stand in for the plain ones.

import { parseSchema } from "#dist/kernel-lib/core/tokens/parse-type.js";
import { F } from "#dist/kernel-lib/index.js";

const TABLE_FROM_COLUMNS = /^CREATE\s+TABLE\s+(\w+)\s*\((.*)\)\s*(?:USING\s+\w+)?$/is;
const TABLE_FROM_QUERY = /^CREATE\s+TABLE\s+(\w+)\s+(?:USING\s+\w+\s+)?AS\b(.*)$/is;
const STORED_VIEW = /^CREATE\s+(?:OR\s+REPLACE\s+)?VIEW\s+((\w+)[\s(].*)$/is;
const INSERT = /^INSERT\s+INTO\s+(?:TABLE\s+)?(\w+)\s*(?:\(([\w\s,]+)\)\s*(?=VALUES|SELECT))?(.*)$/is;
/** What a stored table enforces or fills in, and a view does not. */
const BEYOND_A_VIEW = /\b(char\s*\(|default|generated|partitioned)/i;

const WISCONSIN = `unique1 int, unique2 int, two int, four int, ten int, twenty int, hundred int, thousand int,
  twothousand int, fivethous int, tenthous int, odd int, even int, stringu1 string, stringu2 string, string4 string`;

const tabSeparated = (name, schema) => (spark, data) => {
  const { fields } = parseSchema(schema);
  const fieldValue = (text, i) => (fields[i].dataType.kind === "string" ? text : Number(text));
  const lines = data[name].trimEnd().split("\n");
  const rows = lines.map((line) => line.split("\t").map(fieldValue));
  return spark.createDataFrame(rows, schema);
};

/** The tables that Spark's suite makes before it runs any file. */
const TEST_TABLES = {
  testdata: (spark) => spark.sql("SELECT int(id) AS key, string(id) AS value FROM range(1, 101)"),
  arraydata: (spark) =>
    spark.sql("SELECT sequence(n, n + 2) AS arraycol, array(arraycol) AS nestedarraycol FROM VALUES 1, 2 AS t(n)"),
  mapdata: (spark) =>
    spark.sql(`SELECT map_from_entries(transform(sequence(1, 6 - n), key -> struct(key, char(96 + key) || n))) AS mapcol
      FROM VALUES 1, 2, 3, 4, 5 AS t(n)`),
  aggtest: tabSeparated("agg", "a int, b float"),
  onek: tabSeparated("onek", WISCONSIN),
  tenk1: tabSeparated("tenk", WISCONSIN),
};

export class StandIns {
  /** In lower case. */
  names = new Set();

  constructor(spark) {
    this.spark = spark;
  }

  async addTestTables(statements, data) {
    for (const [name, make] of Object.entries(TEST_TABLES)) {
      if (statements.some(({ sql }) => sql.toLowerCase().includes(name)))
        await this.#store(name, make(this.spark, data));
    }
  }

  /** Does with views what a statement did in Spark, and says whether it could. */
  async imitate(sql) {
    try {
      return await this.#imitate(sql);
    } catch {
      return false;
    }
  }

  drop(name) {
    if (this.names.delete(name)) this.spark.catalog.dropTempView(name);
  }

  async #imitate(sql) {
    if (BEYOND_A_VIEW.test(sql)) return false;
    const insert = INSERT.exec(sql);
    if (insert) return this.#insert(insert[1], insert[2], insert[3]);
    const view = STORED_VIEW.exec(sql);
    if (view) {
      if (this.#isShadowed(view[2])) return false;
      this.spark.sql(`CREATE OR REPLACE TEMP VIEW ${view[1]}`);
      this.names.add(view[2].toLowerCase());
      return true;
    }
    const filled = TABLE_FROM_QUERY.exec(sql);
    if (filled) return this.#store(filled[1], this.spark.sql(filled[2]));
    const empty = TABLE_FROM_COLUMNS.exec(sql);
    return empty !== null && this.#store(empty[1], this.spark.createDataFrame([], empty[2]));
  }

  async #insert(name, columnList, query) {
    if (!this.names.has(name.toLowerCase())) return false;
    const table = await this.spark.table(name);
    const listed = columnList?.split(",").map((column) => column.trim()) ?? table.columns;
    const places = listed.map((column) => column.toLowerCase());
    const source = this.spark.sql(query).toDF(...places.map((_, i) => `c${i}`));
    const columns = table.schema.fields.map(({ name, dataType }) => {
      const place = places.indexOf(name.toLowerCase());
      return (place < 0 ? F.lit(null) : F.col(`c${place}`)).cast(dataType);
    });
    return this.#store(name, table.union(source.select(...columns)));
  }

  /** In Spark a temporary view hides a stored table of its name. */
  #isShadowed(name) {
    return !this.names.has(name.toLowerCase()) && this.spark.catalog.views.has([name]);
  }

  async #store(name, frame) {
    if (this.#isShadowed(name)) return false;
    const snapshot = await this.spark.engine.snapshot(frame.plan, name);
    const numbered = this.spark.frameOf(snapshot).toDF(...snapshot.output.map((_, i) => `c${i}`));
    // The columns of a stored table can all be null.
    const columns = frame.columns.map((column, i) => F.when(F.col(`c${i}`).isNotNull(), F.col(`c${i}`)).alias(column));
    numbered.select(...columns).createOrReplaceTempView(name);
    this.names.add(name.toLowerCase());
    return true;
  }
}
