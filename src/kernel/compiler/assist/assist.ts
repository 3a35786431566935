import { declarationsOf } from "../ast/declarations.js";
import { parse } from "../ast/syntax.js";
import type { Insertion } from "../edited-text.js";
import { type Environment, linkName, withoutLinks } from "../prepare/link-cell.js";
import ts from "../typescript.cjs";
import type { Workspace } from "../workspace.js";

export const MAX_WORD_LENGTH = 200;

/** Opens unfinished code with every earlier name in scope, and returns the offset at which it starts. */
function openDraft(workspace: Workspace, environment: Environment, code: string): number {
  const own = declarationsOf(parse(code));
  const links = [...environment.bindings].filter(([name]) => !own.has(name)).map(([name, to]) => linkName(name, to));
  const prelude = `${[...environment.augmenting.map((cell) => `import "${cell}";`), ...links].join("")}\n`;
  workspace.addNodeTypes();
  workspace.open(prelude + code);
  return prelude.length;
}

export interface Match {
  text: string;
  /** Shown beside it. */
  kind: string;
  /** What the cell needs before the name can be used. */
  import?: Insertion;
}

/** What could stand in place of `word`, which ends at the cursor. */
export interface Completions {
  word: string;
  matches: Match[];
  /** Whether any variable could stand there, as it cannot after a dot. */
  takesAnyName?: boolean;
}

export function wordBefore(code: string, cursor: number): string {
  return /[\p{ID_Continue}$]*$/u.exec(code.slice(Math.max(0, cursor - MAX_WORD_LENGTH), cursor))?.[0] ?? "";
}

/** The names that could finish the word before the cursor. */
export function complete(workspace: Workspace, environment: Environment, code: string, cursor: number): Completions {
  const offset = openDraft(workspace, environment, code);
  const word = wordBefore(code, cursor);
  const entries = workspace.service.getCompletionsAtPosition(workspace.draftPath, offset + cursor, {})?.entries ?? [];
  const candidates = entries
    .filter(({ name }) => name.startsWith(word) && !name.startsWith("$kindlab"))
    .filter(({ kind }) => kind !== ts.ScriptElementKind.warning)
    .sort((a, b) => a.sortText.localeCompare(b.sortText));
  const matches = new Map<string, Match>();
  for (const { name, kind } of candidates) {
    // An earlier cell's variable reaches the checker as an import.
    matches.set(name, { text: name, kind: kind === ts.ScriptElementKind.alias ? "variable" : kind });
  }
  return { word, matches: [...matches.values()], takesAnyName: entries.some(({ name }) => name === "globalThis") };
}

/** The type and the doc comment of the name at the cursor, or else of the function that is being called there. */
export function explain(
  workspace: Workspace,
  environment: Environment,
  code: string,
  cursor: number,
): string | undefined {
  const position = openDraft(workspace, environment, code) + cursor;
  const { service, draftPath } = workspace;
  const help = (signature: ts.SymbolDisplayPart[], about: Pick<ts.QuickInfo, "documentation" | "tags">): string => {
    const tags = about.tags?.map(({ name, text }) => `@${name}\n${ts.displayPartsToString(text)}`) ?? [];
    const heading = ts.displayPartsToString(signature).replace(/^\(alias\) |\n(import|export) .*$/g, "");
    return [withoutLinks(heading), ts.displayPartsToString(about.documentation), ...tags].filter(Boolean).join("\n\n");
  };
  const info = service.getQuickInfoAtPosition(draftPath, position);
  if (info?.displayParts?.length) return help(info.displayParts, info);
  const signatures = service.getSignatureHelpItems(draftPath, position, undefined);
  const call = signatures?.items[signatures.selectedItemIndex];
  if (!call) return undefined;
  const parameters = call.parameters.flatMap(({ displayParts }, i) =>
    i === 0 ? displayParts : [...call.separatorDisplayParts, ...displayParts],
  );
  return help([...call.prefixDisplayParts, ...parameters, ...call.suffixDisplayParts], call);
}
