import { type ITableCellOptions, Table, TableCell, TableRow } from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { elementsOf } from "../html/elements.js";
import { assemble, keptWithNext } from "./assemble.js";
import { CELL_MARGIN, type Extent, extentOf, fitColumns, type Part, widest } from "./column-widths.js";
import { childrenOf, isElement, isText } from "./html-tree.js";
import { TWIPS_PER_PIXEL, TWIPS_PER_POINT } from "./page.js";
import { type Block, PAGE_BREAK, type Scope } from "./scope.js";
import { INK, line, RULE, TABLE_POINTS } from "./styles.js";
import { type Grid, type GridCell, gridOf } from "./table-grid.js";
import { alignmentOf, formatOf } from "./text-format.js";

/** A table of no more rows stays on one page. A longer one keeps its first and last few together. */
const SHORT_TABLE = 14;
const FEW_ROWS = 2;

const NO_LINE = { style: "none", size: 0 } as const;
const BORDERS = {
  top: line(INK, 10),
  bottom: line(INK, 10),
  insideHorizontal: line(RULE, 4),
  left: NO_LINE,
  right: NO_LINE,
  insideVertical: NO_LINE,
};

export function tableBlocks(table: Tree.Element, scope: Scope): Block[] {
  const grid = gridOf(table);
  const captions = childrenOf(table, "caption").flatMap((caption) =>
    keptWithNext(scope.conversion.blocksIn(caption, { ...scope, style: "Caption" })),
  );
  if (grid.columnCount === 0) return captions;
  // A note can hold only paragraphs.
  if (scope.isInFootnote)
    return childrenOf(table, "thead", "tbody").flatMap((it) => scope.conversion.blocksIn(it, scope));

  const parts = fitColumns(extentsOf(grid, scope), scope.width - scope.indent);
  const continued = { style: "Continued", text: "Continued" };
  const tables = parts.flatMap((part, i): Block[] => [...(i > 0 ? [continued] : []), tableOf(grid, part, scope)]);
  return [...captions, ...tables];
}

function extentsOf({ rows, columnCount, headRows }: Grid, scope: Scope): Extent[] {
  return Array.from({ length: columnCount }, (_, column) => {
    const cells = rows.flatMap((row) => row[column] ?? []);
    const extents = cells.map(({ element, row, columnSpan }) => {
      const isHeading = row < headRows || element.tagName === "th";
      const { least, most } = widest([extentOf(linesOf(element), isHeading), ...pictureExtents(element, scope)]);
      return { least: least / columnSpan, most: most / columnSpan };
    });
    return widest([{ least: 1, most: 1 }, ...extents]);
  });
}

function pictureExtents(cell: Tree.Element, { conversion }: Scope): Extent[] {
  const pictures = elementsOf(cell).flatMap((element) => conversion.pictures.get(element) ?? []);
  return pictures.map(({ width }) => ({ least: 0, most: (width * TWIPS_PER_PIXEL) / TWIPS_PER_POINT / TABLE_POINTS }));
}

function linesOf(node: Tree.ChildNode): string {
  if (isText(node)) return node.value.replace(/[ \t\n]+/g, " ");
  if (!isElement(node)) return "";
  const text = node.childNodes.map(linesOf).join("");
  return ["br", "p", "div", "li", "tr"].includes(node.tagName) ? `${text}\n` : text;
}

function tableOf(grid: Grid, part: Part, scope: Scope): Table {
  const rows = grid.rows.map(
    (_, row) =>
      new TableRow({
        children: cellsOf(grid, row, part, scope),
        tableHeader: row < grid.headRows || undefined,
        cantSplit: fitsOnPage(grid.rows[row]) || undefined,
      }),
  );
  return new Table({
    rows,
    layout: "fixed",
    width: { type: "dxa", size: part.widths.reduce((a, b) => a + b) },
    columnWidths: [...part.widths],
    indent: { type: "dxa", size: scope.indent },
    margins: { left: CELL_MARGIN, right: CELL_MARGIN },
    borders: BORDERS,
  });
}

/** Word cuts off a row that may not split and is taller than the page. */
function fitsOnPage(row: readonly (GridCell | undefined)[]): boolean {
  const texts = row.map((cell) => (cell ? linesOf(cell.element) : ""));
  return texts.every((text) => text.length < 400 && text.split("\n").length < 20);
}

function cellsOf(grid: Grid, row: number, part: Part, scope: Scope): TableCell[] {
  const places = part.columns.map((column) => grid.rows[row][column]);
  return places.flatMap((cell, i) => {
    if (cell && cell === places[i - 1]) return [];
    let columnSpan = 1;
    while (cell && cell === places[i + columnSpan]) columnSpan++;
    const width = part.widths.slice(i, i + columnSpan).reduce((a, b) => a + b);
    const isHead = row < grid.headRows;
    const blocks =
      cell?.row === row ? contentOf(cell, isHead, part.points, { ...scope, width: width - 2 * CELL_MARGIN }) : [];
    if (blocks.length === 0) blocks.push({ style: "TableText" });
    return new TableCell({
      children: assemble(staysWithNext(grid, row) ? keptWithNext(blocks) : blocks),
      width: { type: "dxa", size: width },
      columnSpan: columnSpan > 1 ? columnSpan : undefined,
      verticalMerge: mergeOf(cell, row),
      verticalAlign: isHead ? "bottom" : undefined,
      borders: row === grid.headRows - 1 ? { bottom: line(INK, 6) } : undefined,
    });
  });
}

function staysWithNext({ rows, headRows }: Grid, row: number): boolean {
  const after = rows.length - 1 - row;
  if (after === 0) return false;
  return rows.length <= SHORT_TABLE || row < headRows + FEW_ROWS || after <= FEW_ROWS;
}

function mergeOf(cell: GridCell | undefined, row: number): ITableCellOptions["verticalMerge"] {
  if (!cell || cell.rowSpan === 1) return undefined;
  return cell.row === row ? "restart" : "continue";
}

function contentOf({ element }: GridCell, isHead: boolean, points: number, scope: Scope): Block[] {
  const format = formatOf(element, scope.format);
  const blocks = scope.conversion.blocksIn(element, {
    ...scope,
    style: isHead ? "TableHeading" : "TableText",
    format: {
      ...format,
      bold: format.bold ?? ((!isHead && element.tagName === "th") || undefined),
      size: points === TABLE_POINTS ? undefined : points * 2,
    },
    alignment: alignmentOf(element),
    indent: 0,
    listDepth: 0,
    isAside: true,
  });
  return blocks.filter((block) => block !== PAGE_BREAK);
}
