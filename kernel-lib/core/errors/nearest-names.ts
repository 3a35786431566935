/** The candidates, from most to least like `name`. Case is ignored. */
export function nearestNames(name: string, candidates: Iterable<string>): string[] {
  const wanted = name.toLowerCase();
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, distance: editDistance(wanted, candidate.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
    .map(({ candidate }) => candidate);
}

/** " Did you mean `x`?" when a candidate is close enough to be a likely slip, and otherwise an empty string. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const [nearest] = nearestNames(name, candidates);
  if (nearest === undefined) return "";
  const wanted = name.toLowerCase();
  const offered = nearest.toLowerCase();
  const isClose =
    editDistance(wanted, offered) <= Math.max(2, wanted.length / 3) || (wanted.length > 2 && offered.includes(wanted));
  return isClose ? ` Did you mean \`${nearest}\`?` : "";
}

export function editDistance(a: ArrayLike<string>, b: ArrayLike<string>): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      current[j] = Math.min(replace, previous[j] + 1, current[j - 1] + 1);
    }
    previous = current;
  }
  return previous[b.length];
}
