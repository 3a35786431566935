import type { Problem } from "../../problems/problem.js";
import { adviseImport } from "../imports.js";
import type { LibraryExports } from "../library-exports.js";
import type { PythonText } from "./text.js";

const IMPORT =
  /(?<=^[ \t]*)(?:from +([\w.]+) +import +(\([^)]*\)|.*\S)|import +([\w.]+)(?: +as +(\w+))?(?:, *\w+)*(?=;?[ \t]*\r?$(?!\s*from\s*")))/gm;

/** Each `import x` and `from x import y`, with the import to write for it. */
export function pythonImports(text: PythonText, library: LibraryExports): Problem[] {
  return [...text.code.matchAll(IMPORT)].map((match) => {
    const [statement, fromModule, list = "", module, alias] = match;
    const names = list
      .split(/[(),;]/)
      .map((name) => name.trim())
      .filter(Boolean);
    const { message, code } = adviseImport(library, fromModule ?? module, names, alias);
    const start = match.index;
    const end = start + statement.length;
    const edits = code ? [{ start, end, text: code }] : [];
    return { start, end, message: `This is Python's \`import\`. ${message}`, edits };
  });
}
