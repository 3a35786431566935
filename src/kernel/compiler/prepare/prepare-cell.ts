import { isBuiltin } from "node:module";
import type { ErrorContent } from "../../../protocol/content.js";
import { ownEntry } from "../../own-package.js";
import { specifiersOf } from "../ast/syntax.js";
import type { Widening } from "../leniency/widening.js";
import type { Workspace } from "../workspace.js";
import { type Environment, type LinkedCell, linkCell } from "./link-cell.js";
import { expandMagics } from "./magics.js";
import { type ParsedCell, parseCell } from "./parse-cell.js";

/** All that can be known of a cell without the type checker. */
export interface PreparedCell {
  readonly parsed: ParsedCell;
  readonly linked: LinkedCell;
  /** The name by which later cells import it. */
  readonly specifier: string;
  readonly isTimed?: boolean;
  readonly needsNodeTypes: boolean;
  /** Whether its types would reach the cells before it, were they in one program. */
  readonly changesGlobals: boolean;
  /** The environment if the cell runs to its end. */
  readonly after: Environment;
}

/** A cell that does not parse is given back as it was parsed. */
export function prepareCell(
  source: string,
  before: Environment,
  workspace: Workspace,
  widenings: readonly Widening[] = [],
): PreparedCell | ParsedCell | ErrorContent {
  const magic = expandMagics(source);
  if (magic.error) return magic.error;
  const parsed = parseCell(magic.code);
  if (parsed.errors.length > 0) return parsed;

  const linked = linkCell(parsed, before, widenings);
  const specifier = workspace.keep(linked.text);
  const others = specifiersOf(parsed.file).filter((name) => !ownEntry(name));
  const { referencedFiles, typeReferenceDirectives, libReferenceDirectives } = parsed.file;
  const declared = [...linked.exports].map(([name, kind]) => [name, { cell: specifier, kind }] as const);
  return {
    parsed,
    linked,
    specifier,
    isTimed: magic.isTimed,
    // Another package's types may lean on Node's without saying so, and would then quietly be `any`.
    needsNodeTypes: others.length > 0 || /\bglobalThis\b/.test(parsed.code.text),
    changesGlobals: linked.isAugmenting || libReferenceDirectives.length > 0,
    after: {
      bindings: new Map([...before.bindings, ...declared]),
      augmenting: linked.isAugmenting ? [...before.augmenting, specifier] : before.augmenting,
      hasOutsideTypes:
        before.hasOutsideTypes ||
        others.some((name) => !isBuiltin(name)) ||
        referencedFiles.length + typeReferenceDirectives.length > 0,
    },
  };
}
