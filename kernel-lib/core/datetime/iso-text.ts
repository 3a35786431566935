/** As `toISOString`, with Java's years: -0753 and +12000, where JavaScript has -000753 and +012000. */
export function isoText(time: Date): string {
  return time.toISOString().replace(/^([+-])0{1,2}(?=\d{4})/, "$1");
}
