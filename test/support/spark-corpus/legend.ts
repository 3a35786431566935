const SIDES = "In the diff, Expected (-) is Spark's recorded answer, and Received (+) is kindlab's.";
const NULLABLE = '"nullable" has a mark for each column: ? if it may be null, and ! if it cannot.';
const SORTED =
  "The case does not sort, so each side's rows are sorted by their values, and the diff may pair unrelated rows. Select the inputs too, before the result.";

/** Whether an outcome has a DataFrame in it, at any depth. */
function holdsTable(value) {
  if (value === null || typeof value !== "object") return false;
  return "nullable" in value || Object.values(value).some(holdsTable);
}

/** How to read the diff of a case that fails. */
export function legendFor(ours, theirs, isOrdered) {
  const lines = [SIDES];
  if (holdsTable(ours) && holdsTable(theirs)) {
    lines.push(NULLABLE);
    if (!isOrdered) lines.push(SORTED);
  }
  if ("error" in ours) lines.push(`kindlab failed with: ${ours.message}`);
  if ("error" in theirs) lines.push(`Spark failed with: ${theirs.message ?? theirs.error}`);
  return `${lines.join("\n")}\nThe comparison`;
}
