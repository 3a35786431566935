import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import type { Attribute } from "../../../core/plan/attribute.js";
import type { ColumnBatch } from "../../../core/plan/column-batch.js";
import { valuesOf } from "../../../core/values/column-values.js";
import { MAX_CELL_LENGTH, MAX_ROWS } from "./limits.js";
import { DECLARATION, SPREADSHEET, STYLES } from "./package-parts.js";
import { columnLetters } from "./references.js";
import { storedCell } from "./stored-cells.js";
import { encodeXstring, NOT_XML } from "./xml-text.js";

const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';
/** In characters. */
const USUAL_WIDTH = 12;
const TIMESTAMP_WIDTH = 20;
const MAX_COLUMN_WIDTH = 255;
/** Further texts stand in their cells, so that memory does not grow with the sheet. */
const MAX_SHARED_STRINGS = 2 ** 20;
const PIECE_LENGTH = 2 ** 16;

const stringXml = (text: string): string => `<t xml:space="preserve">${encodeXstring(text)}</t>`;

/** Spells a table as a sheet, and then the strings that the sheet refers to. */
export class SheetWriter {
  /** The first value of each column that had to go as text, though the column is not text. */
  readonly writtenAsText = new Map<string, string>();
  /** The first character that XML cannot hold, and its column. */
  firstSpelt: { column: string; character: string } | undefined;
  readonly #columns: readonly Attribute[];
  readonly #letters: readonly string[];
  readonly #hasHeader: boolean;
  readonly #strings = new Map<string, number>();
  #line = 0;

  constructor(columns: readonly Attribute[], hasHeader: boolean) {
    this.#columns = columns;
    this.#letters = columns.map((_, i) => columnLetters(i));
    this.#hasHeader = hasHeader;
  }

  /** The batches hold each column's `exactValueOf`. */
  async *sheetXml(batches: AsyncIterable<ColumnBatch>): AsyncGenerator<string> {
    let xml = `${DECLARATION}<worksheet xmlns="${SPREADSHEET}">`;
    if (this.#hasHeader) xml += FROZEN_HEADER;
    xml += `${this.#widths()}<sheetData>`;
    if (this.#hasHeader) xml += this.#row((i) => this.#textCell(i, this.#columns[i].name, ` s="${STYLES.header}"`));
    for await (const batch of batches) {
      const columns = batch.columns.map(valuesOf);
      for (let row = 0; row < batch.length; row++) {
        xml += this.#row((i) => this.#cell(i, columns[i][row]));
        if (xml.length < PIECE_LENGTH) continue;
        yield xml;
        xml = "";
      }
    }
    yield `${xml}</sheetData></worksheet>`;
  }

  *stringsXml(): Generator<string> {
    let xml = `${DECLARATION}<sst xmlns="${SPREADSHEET}">`;
    for (const text of this.#strings.keys()) {
      xml += `<si>${stringXml(text)}</si>`;
      if (xml.length < PIECE_LENGTH) continue;
      yield xml;
      xml = "";
    }
    yield `${xml}</sst>`;
  }

  #widths(): string {
    const widths = this.#columns.map(({ name, type }, i) => {
      const least = type.kind.startsWith("timestamp") ? TIMESTAMP_WIDTH : USUAL_WIDTH;
      const width = Math.min(Math.max(name.length + 2, least), MAX_COLUMN_WIDTH);
      return `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`;
    });
    return widths.length > 0 ? `<cols>${widths.join("")}</cols>` : "";
  }

  #row(cellAt: (column: number) => string): string {
    if (++this.#line > MAX_ROWS) {
      const room = MAX_ROWS - Number(this.#hasHeader);
      throw invalidArgument(`A sheet holds ${room} rows, and there are more. Write CSV or Parquet instead.`);
    }
    let xml = `<row r="${this.#line}">`;
    for (let i = 0; i < this.#columns.length; i++) xml += cellAt(i);
    return `${xml}</row>`;
  }

  #cell(column: number, value: unknown): string {
    if (value === null) return "";
    const { name, type } = this.#columns[column];
    const cell = storedCell(value, type);
    if (cell) return `<c r="${this.#letters[column]}${this.#line}"${cell.attributes}><v>${cell.value}</v></c>`;
    if (type.kind !== "string" && !this.writtenAsText.has(name)) this.writtenAsText.set(name, String(value));
    return this.#textCell(column, String(value), "");
  }

  /** Text is marked as text, so that `=1+1` never runs. */
  #textCell(column: number, text: string, style: string): string {
    if (text.length > MAX_CELL_LENGTH) {
      throw invalidArgument(
        `Column \`${this.#columns[column].name}\` holds ${text.length} characters, and a cell takes ${MAX_CELL_LENGTH}. Cut it, or write CSV.`,
      );
    }
    const character = this.firstSpelt ? undefined : NOT_XML.exec(text)?.[0];
    if (character) this.firstSpelt = { column: this.#columns[column].name, character };

    const start = `<c r="${this.#letters[column]}${this.#line}"${style}`;
    if (this.#strings.size < MAX_SHARED_STRINGS && !this.#strings.has(text)) {
      this.#strings.set(text, this.#strings.size);
    }
    const index = this.#strings.get(text);
    if (index === undefined) return `${start} t="inlineStr"><is>${stringXml(text)}</is></c>`;
    return `${start} t="s"><v>${index}</v></c>`;
  }
}
