/** A line of `explainParams()`. The groups are the parameter's name, and what is said of its value. */
const PARAMETER_LINE = /^(\w+): .* \((undefined|(?:default|current): .*)\)$/;

const nameIn = (line = ""): string | undefined => PARAMETER_LINE.exec(line)?.[1];

/**
 * The lines of a new run, less those of the parameters that a stage has gained since an older version listed them. Only
 * a parameter that nothing has set is left out, and every line of the older run must still be matched.
 */
export function withoutAddedParameters(was: readonly string[], now: readonly string[]): string[] {
  const kept: string[] = [];
  for (const line of now) {
    const name = nameIn(line);
    const expectedName = nameIn(was[kept.length]);
    const isInList = expectedName !== undefined || nameIn(kept.at(-1)) !== undefined;
    const isAdded = name !== undefined && name !== expectedName && isInList && !line.includes("current: ");
    if (!isAdded) kept.push(line);
  }
  return kept;
}
