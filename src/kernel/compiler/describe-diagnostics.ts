import type { ErrorContent } from "../../protocol/content.js";
import { quoteLine } from "../quote-line.js";
import type { EditedText } from "./edited-text.js";
import { withoutLinks } from "./link-cell.js";
import ts from "./typescript.cjs";

const MOST_SHOWN = 5;
const ASSIGNS_TO_IMPORT = 2632;
const FORGOT_AWAIT = 2773;

/** The error for a cell that does not compile. `cell` is given for diagnostics that lie in it, not in a file. */
export function describeDiagnostics(
  ename: string,
  diagnostics: readonly ts.Diagnostic[],
  cell?: EditedText,
): ErrorContent {
  const traceback = diagnostics
    .slice(0, MOST_SHOWN)
    .flatMap((diagnostic, i) => [
      ...(i ? [""] : []),
      `${ename}: ${messageOf(diagnostic)}`,
      ...placeOf(diagnostic, cell),
    ]);
  if (diagnostics.length > MOST_SHOWN) traceback.push("", `… and ${diagnostics.length - MOST_SHOWN} more.`);
  return { ename, evalue: messageOf(diagnostics[0]), traceback };
}

function messageOf({ code, messageText, relatedInformation = [] }: ts.Diagnostic): string {
  const message = withoutLinks(ts.flattenDiagnosticMessageText(messageText, "\n"));
  // Earlier cells' constants reach the checker as imports.
  if (code === ASSIGNS_TO_IMPORT) {
    return message.replace("an import.", "a constant. Declare it again, with `const` or `let`.");
  }
  const isPromise =
    relatedInformation.some((related) => related.code === FORGOT_AWAIT) || MISUSED_PROMISE.test(message);
  return isPromise ? `${message}\nThis value is a promise. Did you forget \`await\`?` : message;
}

const MISUSED_PROMISE = /^(Type|Argument of type|Property '[^']*' does not exist on type) 'Promise</;

function placeOf({ file, start = 0, length = 1 }: ts.Diagnostic, cell: EditedText | undefined): string[] {
  if (!file) return [];
  const source = cell ? ts.createSourceMapSource("", cell.original) : file;
  const [from, to] = [start, start + length].map((position) => cell?.toOriginal(position) ?? position);
  const { line, character } = source.getLineAndCharacterOfPosition(from);
  const quoted = quoteLine(source.text, line + 1, { column: character, length: to - from });
  return [cell ? `Line ${line + 1}` : `${file.fileName}, line ${line + 1}`, ...quoted];
}
