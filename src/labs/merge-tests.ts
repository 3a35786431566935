import type { Cell, Notebook } from "../notebook/notebook.js";
import { gradingOf, isLocked, isTest, withRegions } from "./nbgrader.js";
import { studentCopy } from "./student-copy.js";

const withoutWhitespace = (source: string): string => source.replace(/\s+/g, "");

/** For each cell, its place in the handout, or -1 if it is the student's own. */
function placesIn(handedOut: readonly Cell[], cells: readonly Cell[]): number[] {
  const places = cells.map(() => -1);
  for (const [place, given] of handedOut.entries()) {
    const id = gradingOf(given).grade_id;
    const text = withoutWhitespace(given.source);
    if (!id) continue;
    const matching = (test: (cell: Cell) => boolean): number[] =>
      [...cells.keys()].filter((i) => places[i] < 0 && test(cells[i]));
    const byId = matching((cell) => gradingOf(cell).grade_id === id);
    // Some editors drop a cell's metadata. Its text may still show which it is.
    const found =
      byId.length > 0 || !text || !isLocked(given)
        ? byId
        : matching((cell) => !gradingOf(cell).grade_id && withoutWhitespace(cell.source) === text);
    // If it was duplicated, the first copy of given code counts, and the last copy of a test.
    const index = isTest(given) ? found.at(-1) : found.at(0);
    if (index !== undefined) places[index] = place;
  }
  return places;
}

/** A submission with the master's tests and locked cells in place of its own, and a note on each that had been changed. */
export function withMastersTests(submission: Notebook, master: Notebook): { notebook: Notebook; notes: string[] } {
  const handedOut = studentCopy(master).cells;
  const notes: string[] = [];
  const places = placesIn(handedOut, submission.cells);
  const waiting = new Set(
    [...master.cells.keys()].filter(
      (place) => isLocked(master.cells[place]) && master.cells[place].cell_type === "code",
    ),
  );
  const restored = (place: number): Cell => {
    waiting.delete(place);
    return { ...master.cells[place], source: withRegions(master.cells[place], (_, __, lines) => lines) };
  };
  const deletedBefore = (limit: number): Cell[] =>
    [...waiting]
      .filter((place) => place < limit && !places.includes(place))
      .map((place) => {
        notes.push(`The cell ${gradingOf(master.cells[place]).grade_id} had been deleted, and was put back.`);
        return restored(place);
      });

  const cells = submission.cells.flatMap((cell, i): Cell[] => {
    const place = places[i];
    const earlier = deletedBefore(places[i]);
    if (place < 0 || !isLocked(master.cells[place])) {
      const nbgrader = place < 0 ? undefined : { grade_id: gradingOf(master.cells[place]).grade_id };
      return [...earlier, { ...cell, metadata: { tags: cell.metadata.tags, nbgrader } }];
    }
    if (!waiting.has(place)) return earlier;
    const text = withoutWhitespace(cell.source);
    const isEdited =
      text !== withoutWhitespace(handedOut[place].source) && text !== withoutWhitespace(master.cells[place].source);
    if (isEdited) {
      notes.push(`The cell ${gradingOf(cell).grade_id} had been edited, and was put back.`);
    }
    return [...earlier, restored(place)];
  });
  const all = [...cells, ...deletedBefore(Number.POSITIVE_INFINITY)];
  return {
    notebook: { metadata: master.metadata, cells: all.map((cell, i) => ({ ...cell, id: `cell-${i}` })) },
    notes,
  };
}
