import type { Problem } from "../problem.js";
import { adviseImport } from "./imports.js";
import type { LibraryExports } from "./library-exports.js";
import type { PythonText } from "./python-text.js";

const IMPORT =
  /(?<=^[ \t]*)(?:from +([\w.]+) +import +(\([^)]*\)|.*\S)|import +([\w.]+)(?: +as +(\w+))?(?:, *\w+)*(?=;?[ \t]*\r?$(?!\s*from\s*")))/gm;

/** Each `import x` and `from x import y`, with the import to write for it. */
export function pythonImports(text: PythonText, library: LibraryExports): Problem[] {
  return [...text.code.matchAll(IMPORT)].map(
    ({ 0: whole, 1: from, 2: list = "", 3: module, 4: alias, index: start }) => {
      const names = list
        .split(/[(),;]/)
        .map((name) => name.trim())
        .filter(Boolean);
      const { message, code } = adviseImport(library, from ?? module, names, alias);
      const end = start + whole.length;
      return {
        start,
        end,
        message: `This is Python's \`import\`. ${message}`,
        edits: code ? [{ start, end, text: code }] : [],
      };
    },
  );
}
