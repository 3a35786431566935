const LETTERS = 26;
const CODE_OF_A = 65;

/** The letters of a column, counted from 0. */
export function columnLetters(column: number): string {
  const last = String.fromCharCode(CODE_OF_A + (column % LETTERS));
  return column < LETTERS ? last : columnLetters(Math.floor(column / LETTERS) - 1) + last;
}

/** The column of a reference such as `AB12`, counted from 0. */
export function columnOfReference(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= CODE_OF_A; at++) {
    // The low five bits are a letter's place in the alphabet, in either case.
    column = column * LETTERS + (reference.charCodeAt(at) & 31);
  }
  return column - 1;
}
