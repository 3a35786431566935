import ts from "../typescript.cjs";

/** Text to put in place of a span of the checked source. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A mistake that stops a cell. */
export interface Problem {
  readonly start: number;
  readonly end: number;
  readonly message: string;
  /** The changes that fix it. They are shown, and never made. */
  readonly edits?: readonly Edit[];
}

/** A problem with a node. `replacement` is what to write in its place. */
export function problemAt(node: ts.Node, message: string, replacement?: string): Problem {
  const edits = replacement === undefined ? [] : [replace(node, replacement)];
  return { start: node.getStart(), end: node.end, message, edits };
}

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/** The span of `text` from `from` to `to`, edited. Of two edits that overlap, the outer one is made. */
export function applyEdits(text: string, edits: readonly Edit[], from = 0, to = text.length): string {
  const isInsertion = (edit: Edit): number => Number(edit.start === edit.end);
  const ordered = edits.toSorted((a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end);
  let result = "";
  let position = from;
  for (const edit of ordered) {
    if (edit.start < position) continue;
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position, to);
}

/** A diagnostic in TypeScript's own words. */
export function problemOf({ start = 0, length = 1, messageText }: ts.Diagnostic): Problem {
  return { start, end: start + length, message: ts.flattenDiagnosticMessageText(messageText, "\n") };
}
