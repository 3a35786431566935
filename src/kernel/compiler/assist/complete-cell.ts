import type { LiveTables } from "../../runtime/live-tables.js";
import type { LibraryExports } from "../advice/library-exports.js";
import { expandCommands } from "../prepare/command-lines.js";
import type { Environment } from "../prepare/link-cell.js";
import { isSqlCell, withoutTimeMagic } from "../prepare/magics.js";
import type { Workspace } from "../workspace.js";
import { type Completions, complete } from "./assist.js";
import { completeFields } from "./complete-fields.js";
import { withUnimported } from "./complete-imports.js";
import { completeInText } from "./complete-in-text.js";
import { completeArgument, completePath } from "./complete-path.js";

/** What the notebook knows when Tab is pressed. */
export interface Sources {
  readonly workspace: Workspace;
  readonly environment: Environment;
  readonly library: LibraryExports;
  readonly tables: LiveTables;
}

/** What could finish the code before the cursor, from whichever source knows that place best. */
export function completeCell(source: string, cursor: number, sources: Sources): Completions {
  const { workspace, environment, library, tables } = sources;
  const code = withoutTimeMagic(source);
  const inText = completeInText(code, cursor, tables);
  if (inText && isSqlCell(code)) return inText;

  const folder = tables.folder ?? workspace.folder;
  const command = commandBefore(code.slice(0, cursor), environment);
  if (command) return completeArgument(command, folder);
  const paths = completePath(code, cursor, folder);
  if (paths) return paths;
  const fields = completeFields(code, cursor, tables);
  if (fields && inText) return fields;

  const fromTypes = complete(workspace, environment, code, cursor);
  // A string's type, such as that of `metricName`, knows better than the columns do.
  if (inText) return fromTypes.matches.length > 0 ? fromTypes : inText;
  if (fields?.word === fromTypes.word) return { word: fields.word, matches: [...fields.matches, ...fromTypes.matches] };
  if (fields?.matches.length) return fields;
  if (!fromTypes.takesAnyName || fromTypes.word === "") return fromTypes;
  return withUnimported(fromTypes, code, cursor, environment, library);
}

/** The last line, if it is a shell command that has got as far as its arguments. */
function commandBefore(code: string, { bindings }: Environment): string | undefined {
  const line = code.slice(code.lastIndexOf("\n") + 1);
  if (!/^\s*!\S*[\s/]/.test(line)) return undefined;
  return expandCommands(code, (name) => bindings.has(name)).endsWith(line) ? undefined : line;
}
