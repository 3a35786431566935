import { select } from "../../analysis/select.js";
import { aliased, call, type Syntax } from "../../analysis/syntax.js";
import { KindlabError } from "../../errors/kindlab-error.js";
import { fromJson } from "../../json/from-json.js";
import { isJsonObject, type Json, jsonText, parseJson } from "../../json/parse-json.js";
import { withTextLeaves } from "../../json/text-leaves.js";
import type { ColumnBatch } from "../../plan/column-batch.js";
import { LONG, STRING, StructField, StructType } from "../../plan/data-type.js";
import type { Plan } from "../../plan/plan.js";
import { isTemporal } from "../../plan/type-traits.js";
import { batchOfRows, columnOf, localRows, text, tryCast } from "../build-plan.js";
import { readField } from "../field-types.js";
import type { ReadRequest } from "../format.js";
import type { InputFile } from "../list-files.js";
import { corruptRecordColumn, handleMalformed, modeOf, positionOf } from "../malformed.js";
import { linesOf, openText, type TextFile } from "../read-text.js";
import { JsonShape } from "./infer-json.js";

/** The most characters in a file that is one document, since it must be parsed whole. */
const MAX_DOCUMENT_LENGTH = 256 * 2 ** 20;

/** One row's source. `object` is missing where the text is not a JSON object. */
interface JsonRecord {
  line: number;
  text: string;
  object?: { [key: string]: Json };
}

type Records = () => AsyncIterable<JsonRecord[]> | Iterable<JsonRecord[]>;

export async function readJson(request: ReadRequest): Promise<Plan[]> {
  const { files, options } = request;
  const sources: Records[] = [];
  for (const file of files)
    sources.push(
      await openRecords(file, await openText(file, options.text("encoding", "charset")), options.flag("multiLine")),
    );
  const schema = request.schema ?? (await inferSchema(sources, request));
  const plans: Plan[] = [];
  for (const [i, file] of files.entries()) plans.push(await load(file, sources[i], schema, request));
  return plans;
}

function recordsIn(source: string, line: number): JsonRecord[] {
  const value = parseJson(source);
  const items = Array.isArray(value) ? value : [value];
  return items.every(isJsonObject) ? items.map((object) => ({ line, text: source, object })) : [{ line, text: source }];
}

/** A document on each line, as in Spark; or one for the whole file, if asked or if that is plainly what it is. */
async function openRecords(file: InputFile, content: TextFile, isDocument: boolean): Promise<Records> {
  async function* byLine(): AsyncGenerator<JsonRecord[]> {
    let count = 0;
    for await (const lines of linesOf(content.read())) {
      const first = count + 1;
      count += lines.length;
      yield lines.flatMap((line, i) => (line.trim() === "" ? [] : recordsIn(line, first + i)));
    }
  }
  if (!isDocument) {
    for await (const [first] of byLine()) {
      if (first?.object) return byLine;
      if (first) break;
    }
  }
  let whole = "";
  for await (const piece of content.read()) {
    whole += piece;
    if (whole.length <= MAX_DOCUMENT_LENGTH) continue;
    if (!isDocument) return byLine;
    throw new KindlabError(
      "FAILED_READ_FILE.NO_HINT",
      `${file.name} is too large to read as one document. Save it with one object a line.`,
    );
  }
  const records = whole.trim() === "" ? [] : recordsIn(whole, 1);
  return isDocument || records.every((record) => record.object) ? () => [records] : byLine;
}

async function inferSchema(sources: readonly Records[], { options }: ReadRequest): Promise<StructType> {
  const shape = new JsonShape();
  shape.see({});
  const keepsCorrupt = modeOf(options) !== "dropmalformed";
  for (const source of sources) {
    for await (const records of source()) {
      for (const { object } of records)
        shape.see(object ?? (keepsCorrupt ? { [corruptRecordColumn(options)]: "" } : {}));
    }
  }
  return (shape.type(options.flag("primitivesAsString")) as StructType | undefined) ?? new StructType();
}

async function load(
  file: InputFile,
  source: Records,
  schema: StructType,
  { session, options }: ReadRequest,
): Promise<Plan> {
  const corruptName = corruptRecordColumn(options);
  const toRow = ({ line, text: record, object = {} }: JsonRecord, isBroken: boolean): unknown[] => {
    let fault = isBroken ? "it is not a JSON object" : null;
    const values = schema.fields.map(({ name, dataType }) => {
      const given = Object.hasOwn(object, name) ? object[name] : null;
      const value = fromJson(given, dataType);
      if (value === undefined) fault ??= `\`${name}\` is ${jsonText(given).slice(0, 80)}, which is not ${dataType.sql}`;
      return value;
    });
    return [...values, line, fault, fault && record];
  };
  const extras = [new StructField("line", LONG), new StructField("fault", STRING), new StructField("record", STRING)];
  const rawSchema = new StructType([...(withTextLeaves(schema) as StructType), ...extras]);
  async function* batches(): AsyncGenerator<ColumnBatch> {
    for await (const records of source())
      yield batchOfRows(
        records.map((it) => toRow(it, !it.object)),
        rawSchema.length,
      );
  }

  const snapshot = await session.engine.snapshot(localRows(rawSchema, batches), file.name);
  const columns = snapshot.output.map(columnOf);
  const [line, parseFault, record] = columns.slice(schema.length);
  const faults: Syntax[] = [parseFault];
  const list = schema.fields.map(({ name, dataType: type }, i) => {
    if (name === corruptName) return aliased(call("coalesce", record, columns[i]), name);
    if (withTextLeaves(type).equals(type)) return aliased(columns[i], name);
    const value = isTemporal(type) ? readField(columns[i], type, options, false) : tryCast(columns[i], type);
    const isMisfit = call("and", call("isnull", value), call("isnotnull", columns[i]));
    faults.push(call("case", isMisfit, text(`\`${name}\` is not ${type.sql}`)));
    return aliased(value, name);
  });
  const plan = await handleMalformed(session, file, snapshot, { line, fault: call("coalesce", ...faults) }, options);
  return select(plan, [...list, positionOf(snapshot)], session.settings);
}
