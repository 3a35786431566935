import { newAttribute } from "../../../core/plan/attribute.js";
import type { ColumnBatch } from "../../../core/plan/column-batch.js";
import { LONG, STRING } from "../../../core/plan/data-type.js";
import { node } from "../../../core/plan/nodes.js";
import type { Plan } from "../../../core/plan/plan.js";
import { host } from "../../../host/index.js";
import type { InputFile } from "../../files/input-file.js";
import { openText, type TextFile } from "../text-files/read-text.js";
import { type CsvLayout, findLayout, type LayoutRequest } from "./find-layout.js";
import { QuoteDoubts } from "./quote-doubts.js";
import { type CsvRecord, recordsOf } from "./records.js";
import { type Quoting, surveyQuoting } from "./survey-quotes.js";

/** One CSV file, whose fields can be read as strings in two ways: quickly if it is regular, and carefully if not. */
export class CsvFile {
  /** False once it is known that only the careful reader will do. */
  mayBeRegular: boolean;
  /** What the careful reader met, once it has run. */
  #doubts: QuoteDoubts | undefined;

  private constructor(
    readonly file: InputFile,
    private readonly text: TextFile,
    readonly layout: CsvLayout,
    private readonly quoting: Quoting,
  ) {
    this.mayBeRegular = quoting !== "irregular";
  }

  static async open(file: InputFile, request: Omit<LayoutRequest, "name">): Promise<CsvFile> {
    const text = await openText(file, request.options.text("encoding", "charset"));
    try {
      const layout = await findLayout(text, { ...request, name: file.name });
      return new CsvFile(file, text, layout, await quotingOf(text, layout));
    } catch (error) {
      await text.close();
      throw error;
    }
  }

  /** The engine's own scan, which fails with MALFORMED_CSV_RECORD unless every record has `width` fields. */
  async quickPlan(width: number): Promise<Plan> {
    const { dialect, hasHeader } = this.layout;
    const file = {
      format: "delimited",
      path: await this.text.utf8Path(),
      delimiter: dialect.delimiter,
      quote: dialect.quote,
      header: hasHeader,
    } as const;
    return node({ kind: "scan", file, output: Array.from({ length: width }, () => newAttribute("field", STRING)) });
  }

  /** `width` fields, cut or padded, and then each record's line, its text, and what is wrong with its shape. */
  carefulPlan(width: number): Plan {
    const fields = Array.from({ length: width }, () => newAttribute("field", STRING));
    const output = [...fields, newAttribute("line", LONG), newAttribute("text", STRING), newAttribute("fault", STRING)];
    return node({ kind: "local", output, read: () => this.#batches(width), upstream: [] });
  }

  /** Names the lines whose quotes could be read in another way. Call it once the rows are read. */
  async tellOfQuotes(): Promise<void> {
    if (!this.#doubts && this.quoting === "doubtful") {
      const doubts = this.#newDoubts();
      for await (const _ of this.#records(doubts)) if (doubts.hasEnough) break;
    }
    this.#doubts?.tell(this.file.name);
  }

  close(): Promise<void> {
    return this.text.close();
  }

  #newDoubts(): QuoteDoubts {
    this.#doubts = new QuoteDoubts(this.layout.dialect, widthOf(this.layout));
    return this.#doubts;
  }

  async *#records(doubts: QuoteDoubts): AsyncGenerator<CsvRecord[]> {
    const { layout, text, file } = this;
    for await (const records of recordsOf(text.read(), layout.dialect, file.name, widthOf(layout))) {
      for (const record of records) doubts.see(record);
      yield records.filter(({ line }) => line > layout.skippedLines);
    }
  }

  async *#batches(width: number): AsyncGenerator<ColumnBatch> {
    for await (const records of this.#records(this.#newDoubts())) {
      const columns = [
        ...Array.from({ length: width }, (_, i) => records.map(({ fields }) => fields[i] ?? null)),
        records.map(({ line }) => line),
        records.map(({ text }) => text),
        records.map((record) => faultOf(record, width)),
      ];
      yield { length: records.length, columns: columns.map((values) => ({ kind: "values", values })) };
    }
  }
}

const widthOf = ({ start }: CsvLayout): number => start[0]?.fields.length ?? 0;

async function quotingOf(text: TextFile, layout: CsvLayout): Promise<Quoting> {
  if (!suitsEngine(layout)) return "irregular";
  return layout.hasQuote ? surveyQuoting(text, layout.dialect, widthOf(layout)) : "sound";
}

/** Whether the engine's reader takes this layout as the careful one does. */
function suitsEngine({ dialect, start: [first] }: CsvLayout): boolean {
  const { delimiter, quote, escape: mark, comment, trimStart, trimEnd, lineSep } = dialect;
  const hasPlainMarks = quote !== "" && mark === quote && host.bytes.fromText(delimiter + quote).length === 2;
  // The engine counts an empty line as a header, and in a file of one column as a row. It learns how lines end
  // from the first break, even one inside quotes.
  const isTable = first?.lastLine === 1 && first.fields.length > 1 && !first.text.startsWith(" ");
  return hasPlainMarks && isTable && !comment && !lineSep && !trimStart && !trimEnd;
}

function faultOf({ fields, line, lastLine, hasStrayQuote }: CsvRecord, width: number): string | null {
  // Empty fields past the last column lose nothing.
  if (fields.length >= width && fields.slice(width).every((field) => field === null)) return null;
  const extent = lastLine > line ? `runs to line ${lastLine} and ` : "";
  const cause = hasStrayQuote ? ", and a quote that is not closed" : "";
  const noun = fields.length === 1 ? "field" : "fields";
  return `it ${extent}has ${fields.length} ${noun} where ${width} are expected${cause}`;
}
