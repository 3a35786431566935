import MarkdownIt, { type StateBlock, type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";

export const PAGE_BREAK = /^(?:\{\{<\s*pagebreak\s*>\}\}|\\newpage|\\pagebreak)$/;
export const DIV_FENCE = /^:{3,}\s*(?:\{(.*)\}|([\w-]+))?\s*:*$/;

/** A block at the top level of a text. */
export interface MarkdownBlock {
  /** markdown-it's name for its first token, or `directive`, `maths`, or `other` for a link's definition. */
  readonly type: string;
  readonly lines: readonly string[];
  readonly tokens: readonly Token[];
  /** The number of its first line, from 0, as its tokens count them. */
  readonly start: number;
}

const lineOf = (state: StateBlock, line: number): string =>
  state.src.slice(state.bMarks[line], state.eMarks[line]).trim();

function take(state: StateBlock, type: string, start: number, end: number): true {
  state.push(type, "", 0).map = [start, end];
  state.line = end;
  return true;
}

/** A page break or a div's fence, which ends a paragraph, a list or a table without a blank line. */
function directive(state: StateBlock, start: number, _end: number, isSilent: boolean): boolean {
  const line = lineOf(state, start);
  if (state.sCount[start] > 1 || !(PAGE_BREAK.test(line) || DIV_FENCE.test(line))) return false;
  return isSilent || take(state, "directive", start, start + 1);
}

/** Displayed maths over several lines, of which one may look like a list's item or a heading's underline. */
function maths(state: StateBlock, start: number, end: number, isSilent: boolean): boolean {
  if (!/^\$\$(?!.*\$\$)/.test(lineOf(state, start))) return false;
  for (let line = start + 1; line < end && !state.isEmpty(line); line++) {
    if (lineOf(state, line).includes("$$")) return isSilent || take(state, "maths", start, line + 1);
  }
  return false;
}

const parser = new MarkdownIt({ html: true }).use(footnotes);
parser.core.ruler.enableOnly(["normalize", "block"]);
parser.block.ruler.before("table", "directive", directive, { alt: ["paragraph", "reference", "blockquote", "list"] });
parser.block.ruler.before("table", "maths", maths, { alt: ["paragraph"] });

/** The text's blocks, which hold all of its lines between them. Each keeps the blank lines that follow it. */
export function markdownBlocks(source: string): MarkdownBlock[] {
  const lines = source.split(/\r\n?|\n/);
  const blocks: MarkdownBlock[] = [];
  let next = 0;
  const add = (type: string, end: number, tokens: Token[]): void => {
    while (lines[end]?.trim() === "") end++;
    blocks.push({ type, lines: lines.slice(next, end), tokens, start: next });
    next = end;
  };
  for (const tokens of topLevelGroups(parser.parse(source, {}))) {
    const [start, end] = rangeOf(tokens, lines, next);
    if (start > next) add("other", start, []);
    add(tokens[0].type, end, tokens);
  }
  if (next < lines.length) add("other", lines.length, []);
  return blocks;
}

function topLevelGroups(tokens: readonly Token[]): Token[][] {
  const groups: Token[][] = [];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0) groups.push([]);
    groups.at(-1)?.push(token);
    depth += token.nesting;
  }
  return groups;
}

function rangeOf(tokens: readonly Token[], lines: readonly string[], from: number): [number, number] {
  if (tokens[0].map) return tokens[0].map;
  // A footnote's own token does not say where it is.
  let start = from;
  while (start < lines.length && !lines[start].trimStart().startsWith("[^")) start++;
  return [start, tokens.reduce((end, { map }) => Math.max(end, map?.[1] ?? 0), start + 1)];
}
