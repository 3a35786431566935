import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { select } from "../analysis/select.js";
import { call, type Syntax } from "../analysis/syntax.js";
import { invalidArgument } from "../errors/kindlab-error.js";
import type { Attribute } from "../plan/attribute.js";
import type { Plan } from "../plan/plan.js";
import { valuesOf } from "../values/column-values.js";
import { columnOf, type FileSession, text } from "./build-plan.js";
import type { Options } from "./options.js";
import { codecFor } from "./read-text.js";

const isGzip = (options: Options): boolean =>
  options.choice("compression", ["none", "uncompressed", "gzip"]) === "gzip";

export function textExtension(base: string): (options: Options) => string {
  return (options) => (isGzip(options) ? `${base}.gz` : base);
}

/** A date or timestamp column as Spark's text formats write it, and `undefined` for any other. */
export function timeAsText(attribute: Attribute, options: Options): Syntax | undefined {
  const patterns: Record<string, string> = {
    date: options.text("dateFormat") ?? "yyyy-MM-dd",
    timestamp: options.text("timestampFormat") ?? "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
    timestamp_ntz: "yyyy-MM-dd'T'HH:mm:ss.SSS",
  };
  const pattern = patterns[attribute.type.kind];
  return pattern ? call("date_format", columnOf(attribute), text(pattern)) : undefined;
}

/** How a text format writes a table. */
export interface TextLayout {
  readonly header?: string;
  /** What the engine computes for each row. */
  readonly values: readonly Syntax[];
  line(values: unknown[]): string;
}

/** The lines of the plan's rows, a batch at a time. */
export async function* linesOf(session: FileSession, plan: Plan, layout: TextLayout): AsyncGenerator<string[]> {
  for await (const { length, columns } of session.engine.run(select(plan, layout.values, session.settings))) {
    const values = columns.map(valuesOf);
    yield Array.from({ length }, (_, row) => layout.line(values.map((column) => column[row])));
  }
}

/** Writes one line for each row, in the encoding and with the compression that the options ask for. */
export async function writeLines(
  session: FileSession,
  plan: Plan,
  path: string,
  options: Options,
  layout: TextLayout,
): Promise<void> {
  const end = options.text("lineSep") ?? "\n";
  const encode = await encoderFor(options.text("encoding", "charset"));
  async function* pieces(): AsyncGenerator<string | Buffer> {
    if (layout.header !== undefined) yield encode(layout.header + end);
    for await (const lines of linesOf(session, plan, layout)) yield encode(lines.map((line) => line + end).join(""));
  }
  await (isGzip(options)
    ? pipeline(pieces, createGzip(), createWriteStream(path))
    : pipeline(pieces, createWriteStream(path)));
}

async function encoderFor(encoding: string | undefined): Promise<(text: string) => string | Buffer> {
  if (!encoding || /^utf-?8$/i.test(encoding)) return (piece) => piece;
  const iconv = await codecFor(encoding);
  const encoder = iconv.getEncoder(encoding);
  const survives = (piece: string): boolean => iconv.decode(iconv.encode(piece, encoding), encoding) === piece;
  return (piece) => {
    const lost = survives(piece) ? undefined : [...piece].find((character) => !survives(character));
    if (lost)
      throw invalidArgument(
        `The data holds '${lost}', which ${encoding} cannot. Leave out the encoding, to write UTF-8.`,
      );
    return encoder.write(piece);
  };
}
