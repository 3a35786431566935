/** What can come of a statement, and what each verdict means. */
export const VERDICTS = {
  agrees: "The same columns and rows",
  "named-otherwise": "The same types and rows, but a column has another name",
  "both-fail": "Spark raises an error, and so does kindlab",
  refused: "Spark runs it, and kindlab names the feature or the setting that it lacks",
  follows: "It needs a table, view, variable or function that an earlier refusal left unmade",
  lenient: "Spark's analyser rejects it, and kindlab answers",
  skipped: "It names a URL, or something that Spark's suite defines in Scala",
  documented: "It differs, for a reason that is listed",
  misleading: "Spark runs it, and kindlab blames the user",
  differs: "Other rows or types, or an answer where Spark raises an error as it runs",
  internal: "An engine's error, a JavaScript error, a crash or a time-out",
};
