// node test/support/spark-sql-files/main.js REPORT_FOLDER [PATTERN] replays the files whose names match.
import { replay } from "./replay.js";
import { countsOf, writeReports } from "./report.js";

const [folder, pattern = process.env.KINDLAB_SQL_FILES ?? "."] = process.argv.slice(2);
if (!folder) throw new Error("Name a folder for the reports, and then, if you like, a pattern for the files' names.");
const results = await replay(new RegExp(pattern));
writeReports(results, folder);
console.log(countsOf(results));
