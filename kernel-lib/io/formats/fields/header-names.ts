/** Column names from a header row, as Spark makes them: `_c2` for an empty one, and its position after one that repeats. */
export function headerNames(cells: readonly (string | null)[]): string[] {
  const counts = new Map<string | undefined, number>();
  for (const cell of cells) counts.set(cell?.toLowerCase(), (counts.get(cell?.toLowerCase()) ?? 0) + 1);
  return cells.map((cell, i) => {
    if (!cell) return `_c${i}`;
    return counts.get(cell.toLowerCase()) === 1 ? cell : `${cell}${i}`;
  });
}
