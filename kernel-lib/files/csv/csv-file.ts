import { createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import { basename } from "node:path";
import { pipeline } from "node:stream/promises";
import { newAttribute } from "../../plan/attribute.js";
import type { ColumnBatch } from "../../plan/column-batch.js";
import { LONG, STRING } from "../../plan/data-type.js";
import { node } from "../../plan/nodes.js";
import type { Plan } from "../../plan/plan.js";
import { scratchPath } from "../../runtime/scratch.js";
import { titleRowCount } from "../auto/header-row.js";
import type { InputFile } from "../list-files.js";
import type { Options } from "../options.js";
import { AS_A_PERSON } from "../options.js";
import { openText, type TextFile } from "../read-text.js";
import { type Dialect, dialectOf } from "./dialect.js";
import { findSeparator, SEPARATOR_LINE } from "./find-separator.js";
import { type CsvRecord, recordsOf } from "./records.js";

const SAMPLE_RECORDS = 200;
const SAMPLE_PIECE = 16_384;

/** One CSV file, whose fields can be read as strings in two ways: quickly if it is regular, and carefully if not. */
export class CsvFile {
  #copy: string | undefined;

  private constructor(
    readonly file: InputFile,
    private readonly text: TextFile,
    readonly dialect: Dialect,
    /** How many records stand before the first row. */
    private readonly skipped: number,
    /** Its first records, the header among them. */
    readonly start: readonly CsvRecord[],
    /** False once it is known that only the careful reader will do. */
    public mayBeRegular: boolean,
  ) {}

  static async open(file: InputFile, options: Options, columns?: number): Promise<CsvFile> {
    const text = await openText(file, options.text("encoding", "charset"));
    const asAPerson = options.flag(AS_A_PERSON);
    let dialect = dialectOf(options);
    if (options.text("sep", "delimiter") === undefined) {
      const splitBy = (delimiter: string): Promise<CsvRecord[]> =>
        firstRecords(text, { ...dialect, delimiter, trimStart: true }, file);
      dialect = { ...dialect, delimiter: await findSeparator(splitBy, columns, asAPerson) };
    }
    const { delimiter, quote, escape: mark, comment, trimStart, trimEnd } = dialect;
    // The engine drops a space before an opening quote, where Spark keeps the field as it stands.
    const [d, q, e] = [delimiter, quote, mark].map((it) => it.replace(/[^\w\s]/g, "\\$&"));
    const [hasEscape, hasPaddedQuote] = await holds(text, [
      `${e}[${e}${q}]`,
      ` ${q}(?<=(?:${d}|\n) ${q})(?!${q}|${d}|[\r\n])`,
    ]);
    if (options.text("escape") === undefined && !(hasEscape && (await usesEscape(text, dialect, file)))) {
      dialect = { ...dialect, escape: quote };
    }

    const isPadded = async (): Promise<boolean> =>
      (await firstRecords(text, dialect, file)).some(
        ({ fields }, i) => i === 0 && fields.length > 1 && fields.slice(1).every((name) => name?.startsWith(" ")),
      );
    if (asAPerson && (hasPaddedQuote || (await isPadded()))) dialect = { ...dialect, trimStart: true };

    const all = await firstRecords(text, dialect, file);
    let above = Number(SEPARATOR_LINE.test(all[0]?.text ?? ""));
    if (asAPerson && options.flag("header"))
      above += titleRowCount(
        all.slice(above).map(({ fields }) => fields),
        basename(file.name),
      );
    const start = all.slice(above);
    const isSimple =
      dialect.escape === quote && !comment && !trimStart && !trimEnd && Buffer.byteLength(delimiter + quote) === 2;
    // The engine counts an empty line as a header, and in a file of one column as a row.
    const isTable = start[0]?.line === 1 && start[0].fields.length > 1 && !start[0].text.startsWith(" ");
    return new CsvFile(
      file,
      text,
      dialect,
      above + Number(options.flag("header")),
      start,
      isSimple && isTable && quote !== "" && !hasPaddedQuote,
    );
  }

  /** The engine's own scan, which fails with MALFORMED_CSV_RECORD unless every record has `width` fields. */
  async quickPlan(width: number): Promise<Plan> {
    if (!this.text.isPlain && !this.#copy) {
      this.#copy = scratchPath("utf8.csv");
      await pipeline(this.text.read(), createWriteStream(this.#copy));
    }
    const { delimiter, quote } = this.dialect;
    const file = {
      format: "delimited",
      path: this.#copy ?? this.file.path,
      delimiter,
      quote,
      header: this.skipped > 0,
    } as const;
    return node({ kind: "scan", file, output: Array.from({ length: width }, () => newAttribute("field", STRING)) });
  }

  /** `width` fields, cut or padded, and then each record's line, its text, and what is wrong with its shape. */
  carefulPlan(width: number): Plan {
    const fields = Array.from({ length: width }, () => newAttribute("field", STRING));
    const output = [...fields, newAttribute("line", LONG), newAttribute("text", STRING), newAttribute("fault", STRING)];
    return node({ kind: "local", output, read: () => this.#batches(width), upstream: [] });
  }

  async *#batches(width: number): AsyncGenerator<ColumnBatch> {
    let skip = this.skipped;
    for await (const all of recordsOf(this.text.read(), this.dialect, this.file.name)) {
      const records = all.slice(skip);
      skip = Math.max(0, skip - all.length);
      const columns = [
        ...Array.from({ length: width }, (_, i) => records.map(({ fields }) => fields[i] ?? null)),
        records.map(({ line }) => line),
        records.map(({ text }) => text),
        records.map((record) => faultOf(record, width)),
      ];
      yield { length: records.length, columns: columns.map((values) => ({ kind: "values", values })) };
    }
  }

  async close(): Promise<void> {
    if (this.#copy) await rm(this.#copy, { force: true });
  }
}

function faultOf({ fields, hasStrayQuote }: CsvRecord, width: number): string | null {
  // Empty fields past the last column lose nothing.
  if (fields.length >= width && fields.slice(width).every((field) => field === null)) return null;
  const cause = hasStrayQuote ? ", and a quote that is not closed" : "";
  return `it has ${fields.length} field${fields.length === 1 ? "" : "s"} where ${width} are expected${cause}`;
}

/** Whether the text holds each of these short patterns. */
async function holds(text: TextFile, patterns: readonly string[]): Promise<boolean[]> {
  const regexes = patterns.map((pattern) => new RegExp(pattern));
  let found = patterns.map(() => false);
  let tail = "";
  for await (const piece of text.readAscii()) {
    const seam = tail + piece.slice(0, 8);
    found = regexes.map((regex, i) => found[i] || regex.test(seam) || regex.test(piece));
    tail = piece.slice(-8);
  }
  return found;
}

/** Whether backslashes escape in this file, as Spark writes, or are plain text, as spreadsheets write. */
async function usesEscape(text: TextFile, dialect: Dialect, { name }: InputFile): Promise<boolean> {
  const survey = async (tried: Dialect): Promise<{ irregular: number; hasLoneEscape: boolean }> => {
    let [irregular, width, hasLoneEscape] = [0, 0, false];
    for await (const records of recordsOf(text.read(), tried, name)) {
      width ||= records[0]?.fields.length ?? 0;
      irregular += records.filter((record) => record.hasStrayQuote || record.fields.length !== width).length;
      hasLoneEscape ||= records.some((record) => record.hasLoneEscape);
    }
    return { irregular, hasLoneEscape };
  };
  const [escaping, plain] = [await survey(dialect), await survey({ ...dialect, escape: dialect.quote })];
  // Spark doubles every backslash inside quotes, so a lone one shows that it did not write the file.
  return escaping.irregular === plain.irregular ? !escaping.hasLoneEscape : escaping.irregular < plain.irregular;
}

async function firstRecords(text: TextFile, dialect: Dialect, { name }: InputFile): Promise<CsvRecord[]> {
  // Small pieces at first, so that little more is parsed than is wanted.
  async function* pieces(): AsyncGenerator<string> {
    let size = SAMPLE_PIECE;
    for await (const piece of text.read())
      for (let at = 0; at < piece.length; at += size, size *= 2) yield piece.slice(at, at + size);
  }
  let records: CsvRecord[] = [];
  for await (const batch of recordsOf(pieces(), dialect, name)) {
    records = records.concat(batch.slice(0, SAMPLE_RECORDS));
    if (records.length >= SAMPLE_RECORDS) break;
  }
  return records;
}
