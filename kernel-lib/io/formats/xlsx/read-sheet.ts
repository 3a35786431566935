import { DamagedWorkbook } from "./damaged-workbook.js";
import { MAX_COLUMNS } from "./limits.js";
import { columnLetters, columnOfReference } from "./references.js";
import { attribute, isTrue, scanXml, type XmlVisitor } from "./scan-xml.js";
import { cellOfIso, cellOfSerial, type TimeCell } from "./time-cells.js";
import { isStringRun, type Workbook } from "./workbook.js";
import { decodeXstring } from "./xml-text.js";

/** A bigint is a whole number that a double would round. */
export type Cell = string | number | bigint | boolean | TimeCell | null;

export interface SheetRow {
  /** Its number in the sheet. */
  readonly line: number;
  cells: Cell[];
}

/** How many there are of something in a sheet, and the first of them. */
export class Tally {
  count = 0;
  first = "";

  add(example: string): void {
    if (this.count++ === 0) this.first = example;
  }
}

/** A sheet's rows that hold anything, and what its values do not show. */
export interface Sheet {
  readonly rows: SheetRow[];
  readonly errors: Tally;
  readonly unsavedFormulas: Tally;
  readonly hiddenRows: Tally;
  /** The first and last of each run, from 0. */
  readonly hiddenColumns: [number, number][];
  /** Such as `A2:A4`. */
  readonly mergedRanges: string[];
  /** Set if there are formulas, and the saved value of each is 0. */
  readonly hasOnlyZeroFormulas: boolean;
}

export async function readSheet(workbook: Workbook, part: string): Promise<Sheet> {
  const reader = new SheetReader(workbook);
  await scanXml(workbook.archive.read(part), reader);
  return reader;
}

/** The sheet's own `dimension` is often wrong, so only its cells say how large it is. */
class SheetReader implements XmlVisitor, Sheet {
  readonly rows: SheetRow[] = [];
  readonly errors = new Tally();
  readonly unsavedFormulas = new Tally();
  readonly hiddenRows = new Tally();
  readonly hiddenColumns: [number, number][] = [];
  readonly mergedRanges: string[] = [];
  readonly #workbook: Workbook;
  #formulaCount = 0;
  #zeroFormulaCount = 0;

  #line = 0;
  #cells: Cell[] = [];
  #isRowHidden = false;
  #isRowUsed = false;

  #column = -1;
  #cellAttributes = "";
  #value: string | undefined;
  #hasFormula = false;

  constructor(workbook: Workbook) {
    this.#workbook = workbook;
  }

  get hasOnlyZeroFormulas(): boolean {
    return this.#formulaCount > 0 && this.#zeroFormulaCount === this.#formulaCount;
  }

  open(name: string, attributes: string, parent: string | undefined): void {
    if (name === "c" && parent === "row") {
      this.#openCell(attributes);
    } else if (name === "row" && parent === "sheetData") {
      this.#openRow(attributes);
    } else if (name === "mergeCell") {
      this.mergedRanges.push(attribute(attributes, "ref") ?? "");
    } else if (name === "col" && isTrue(attribute(attributes, "hidden"))) {
      this.hiddenColumns.push([Number(attribute(attributes, "min")) - 1, Number(attribute(attributes, "max")) - 1]);
    }
  }

  close(name: string, text: string, parent: string | undefined): void {
    if (name === "v") this.#value ??= decodeXstring(text);
    else if (name === "c" && parent === "row") this.#closeCell();
    else if (name === "row" && parent === "sheetData") this.#closeRow();
    else if (name === "f") this.#hasFormula = true;
    else if (isStringRun(name, parent)) this.#value = (this.#value ?? "") + decodeXstring(text);
  }

  #openRow(attributes: string): void {
    this.#line = Number(attribute(attributes, "r") ?? this.#line + 1);
    this.#cells = [];
    this.#column = -1;
    this.#isRowHidden = isTrue(attribute(attributes, "hidden"));
    this.#isRowUsed = this.#workbook.isOwn;
  }

  #closeRow(): void {
    if (!this.#isRowUsed) return;
    // A copy has no room to spare, which halves what a large sheet takes.
    this.rows.push({ line: this.#line, cells: this.#cells.slice() });
    if (this.#isRowHidden) this.hiddenRows.add(String(this.#line));
  }

  #openCell(attributes: string): void {
    const reference = attribute(attributes, "r");
    this.#column = reference ? columnOfReference(reference) : this.#column + 1;
    if (this.#column < 0 || this.#column >= MAX_COLUMNS) throw new DamagedWorkbook();
    this.#cellAttributes = attributes;
    this.#value = undefined;
    this.#hasFormula = false;
  }

  #closeCell(): void {
    const type = attribute(this.#cellAttributes, "t") ?? "n";
    const value = this.#value;
    if (this.#hasFormula) {
      this.#formulaCount++;
      if (value === "0") this.#zeroFormulaCount++;
    }
    const isBlank = value === undefined || (value === "" && type !== "str" && type !== "inlineStr");
    if (isBlank) {
      if (this.#hasFormula) this.#putLost(this.unsavedFormulas, this.#reference);
    } else if (type === "e") {
      this.#putLost(this.errors, `${value} in ${this.#reference}`);
    } else {
      const cell = this.#cellOf(type, value);
      if (cell !== "" || this.#workbook.isOwn) this.#put(cell);
    }
  }

  get #reference(): string {
    return `${columnLetters(this.#column)}${this.#line}`;
  }

  #putLost(tally: Tally, example: string): void {
    tally.add(example);
    this.#put(null);
  }

  #put(cell: Cell): void {
    while (this.#cells.length < this.#column) this.#cells.push(null);
    this.#cells[this.#column] = cell;
    this.#isRowUsed = true;
  }

  /** `type` is the attribute `t`: `s` for a shared string, `b` a boolean, `n` a number, `d` an ISO date, and otherwise text. */
  #cellOf(type: string, value: string): Cell {
    const { strings, numberKinds, isFrom1904 } = this.#workbook;
    if (type === "s") {
      const shared = strings[Number(value)];
      if (shared === undefined) throw new DamagedWorkbook();
      return shared;
    }
    if (type === "b") return isTrue(value.trim().toLowerCase());
    if (type !== "n" && type !== "d") return value;

    const kind = numberKinds[Number(attribute(this.#cellAttributes, "s") ?? 0)] ?? "number";
    if (type === "d") return cellOfIso(value.trim(), kind);
    const number = Number(value);
    if (number === 0 && value.trim() === "") return "";
    if (!Number.isFinite(number)) return value;
    if (Math.abs(number) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(value)) return BigInt(value);
    return cellOfSerial(number, kind, isFrom1904);
  }
}
