// Spark's SQL test files, read from its tests jar. They are JavaScript, as are their neighbours, so that Node runs them unbuilt.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { jarsOf } from "#dist/src/cluster/maven.js";
import { PYSPARK } from "#dist/src/cluster/spark.js";

const RESULT = /^sql-tests\/results\/(.+\.sql)\.out$/;
/** The statements of these folders call functions written in Scala or Python. */
const FOREIGN_FOLDER = /^(udf|udaf|udtf)\//;
const EXCEPTION = /^(org\.apache|java|scala)\.[\w.$]+(Exception|Error)\w*(\n|$)/;

const FOLDER_SETTINGS = {
  nonansi: { "spark.sql.ansi.enabled": "false" },
  postgreSQL: { "spark.sql.legacy.interval.enabled": "true" },
  timestampNTZ: { "spark.sql.timestampType": "TIMESTAMP_NTZ" },
};

/** The files whose names match, each with its settings and statements, and the text of the data that they read. */
export async function sparkFiles(pattern = /./) {
  const version = PYSPARK.split("==")[1];
  const artifact = `org.apache.spark:spark-sql_2.13:${version}:tests`;
  const folder = await jarsOf(`spark-tests-${version}`, [artifact], { alone: true });
  const entries = unzipSync(readFileSync(join(folder, readdirSync(folder)[0])), {
    filter: ({ name }) => /^(sql-tests|test-data\/postgresql)\/.*[^/]$/.test(name),
  });
  const textOf = (path) => (entries[path] ? strFromU8(entries[path]) : "");
  const names = Object.keys(entries).flatMap((path) => RESULT.exec(path)?.[1] ?? []);
  const files = names
    .filter((name) => pattern.test(name) && !FOREIGN_FOLDER.test(name) && entries[`sql-tests/inputs/${name}`])
    .sort()
    .map((name) => ({
      name,
      settings: settingsOf(name, textOf(`sql-tests/inputs/${name}`)),
      statements: statementsOf(
        textOf(`sql-tests/results/${name}.out`),
        textOf(`sql-tests/analyzer-results/${name}.out`),
      ),
    }));
  const data = Object.fromEntries(["agg", "onek", "tenk"].map((it) => [it, textOf(`test-data/postgresql/${it}.data`)]));
  return { files, data };
}

function settingsOf(name, input) {
  const written = [...input.matchAll(/^--SET (.*)$/gm)].flatMap(([, line]) => line.split(","));
  return {
    "spark.sql.session.timeZone": "America/Los_Angeles",
    ...FOLDER_SETTINGS[name.split("/")[0]],
    ...Object.fromEntries(written.map((setting) => setting.split("=").map((part) => part.trim()))),
  };
}

/** A file of results repeats each statement, with those that `--IMPORT` brings in. */
function statementsOf(results, analyses) {
  const analysed = blocksOf(analyses);
  return blocksOf(results).map(([sql, schema, output], i) => ({
    id: createHash("sha1").update(sql.trim()).digest("hex").slice(0, 7),
    sql: sql.trim(),
    schema: schema.trim(),
    output: output.trimEnd(),
    fails: EXCEPTION.test(output),
    // The optimiser rejects a few forms of subquery, which it too does without reading a row.
    failsInAnalysis: EXCEPTION.test(analysed[i]?.[1] ?? "") || /^\S+\.\w*AnalysisException/.test(output),
  }));
}

function blocksOf(text) {
  const blocks = text.split(/^-- !query\n/m).slice(1);
  return blocks.map((block) => block.split(/^-- !query (?:schema|output|analysis)\n/m));
}
