import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { ColumnBatch } from "../../../core/plan/column-batch.js";
import { ArrayType, BOOLEAN, type DataType, MapType, StructField, StructType } from "../../../core/plan/data-type.js";
import { typeToJson } from "../../../core/plan/type-json.js";
import { valuesOf } from "../../../core/values/column-values.js";
import { host } from "../../../host/index.js";
import { type Answer, columnMessage, type Message, projectMessage } from "../message.js";
import { typeMessage } from "../type-message.js";
import type { ConnectClient } from "./client.js";
import { writeArrow } from "./write-arrow.js";

/** Rows of up to this many bytes go inside each plan that reads them. */
const MAX_INLINE_BYTES = 256 * 1024;
const PART_ROWS = 32_768;
const CHUNK_BYTES = 2 ** 20;

/** Rows that are now on the cluster. */
export interface Upload {
  readonly relation: Message;
  /** The id by which the cluster keeps them, unless the relation itself holds them. */
  readonly relationId?: string;
}

/** Sends exact rows to the cluster, a part at a time. */
export async function upload(
  client: ConnectClient,
  original: StructType,
  batches: AsyncIterable<ColumnBatch>,
): Promise<Upload> {
  // Arrow cannot count rows that have no columns.
  const sent = original.length ? original.fields.map((it) => withoutVoid(it.dataType)) : [BOOLEAN];
  const schema = new StructType(sent.map((type, i) => new StructField(`f${i}`, type, original.fields[i]?.nullable)));
  const withOriginalColumns = (relation: Message): Message =>
    projectMessage(
      relation,
      original.fields.map(({ dataType }, i) =>
        dataType.kind === "void" ? { literal: { null: typeMessage(dataType) } } : columnMessage(`f${i}`),
      ),
    );
  const schemaText = JSON.stringify(typeToJson(schema));

  const dataHashes: string[] = [];
  for await (const { columns, isLast } of partsOf(batches, schema.length)) {
    if (columns[0].length === 0 && dataHashes.length === 0) {
      return { relation: withOriginalColumns({ localRelation: { schema: schemaText } }) };
    }
    if (columns[0].length === 0) break;
    const bytes = writeArrow(schema, columns);
    if (isLast && dataHashes.length === 0 && bytes.length <= MAX_INLINE_BYTES) {
      return {
        relation: withOriginalColumns({
          localRelation: { data: host.bytes.toText(bytes, "base64"), schema: schemaText },
        }),
      };
    }
    dataHashes.push(await sendArtifact(client, bytes));
  }
  const relation = {
    chunkedCachedLocalRelation: { dataHashes, schemaHash: await sendArtifact(client, host.bytes.fromText(schemaText)) },
  };
  // Spark would decode those parts again on its driver for every query. A checkpoint hands them to its executors once.
  const { checkpointCommandResult } = await client.command({
    checkpointCommand: { relation, local: true, eager: true },
  });
  const { relationId } = checkpointCommandResult.relation;
  return { relation: withOriginalColumns({ cachedRemoteRelation: { relationId } }), relationId };
}

/** The rows, regrouped into parts of about `PART_ROWS`. The last part may be empty. */
async function* partsOf(
  batches: AsyncIterable<ColumnBatch>,
  width: number,
): AsyncGenerator<{ columns: unknown[][]; isLast: boolean }> {
  const empty = (): unknown[][] => Array.from({ length: width }, () => []);
  let columns = empty();
  for await (const batch of batches) {
    for (const [i, gathered] of columns.entries()) {
      const values = batch.columns[i] ? valuesOf(batch.columns[i]) : [];
      for (let row = 0; row < batch.length; row++) gathered.push(values[row] ?? null);
    }
    if (columns[0].length < PART_ROWS) continue;
    yield { columns, isLast: false };
    columns = empty();
  }
  yield { columns, isLast: true };
}

/** flechette cannot build a column of no type inside another. */
function withoutVoid(type: DataType): DataType {
  if (type.kind === "array") return new ArrayType(withoutVoid(type.elementType), type.containsNull);
  if (type.kind === "map") {
    return new MapType(withoutVoid(type.keyType), withoutVoid(type.valueType), type.valueContainsNull);
  }
  if (type.kind === "struct") {
    return new StructType(type.fields.map((it) => new StructField(it.name, withoutVoid(it.dataType), it.nullable)));
  }
  return type.kind === "void" ? BOOLEAN : type;
}

/** Puts bytes in the session's cache on the server, and gives the hash by which a relation names them. */
async function sendArtifact(client: ConnectClient, bytes: Uint8Array): Promise<string> {
  const hash = host.bytes.hash("sha256").update(bytes).hex();
  const name = `cache/${hash}`;
  const [first, ...others] = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, i) => {
    const data = bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES);
    return { data: host.bytes.toText(data, "base64"), crc: host.bytes.crc32(data) };
  });
  const begin = { name, totalBytes: bytes.length, numChunks: others.length + 1, initialChunk: first };
  const requests = others.length
    ? [{ beginChunk: begin }, ...others.map((chunk) => ({ chunk }))]
    : [{ batch: { artifacts: [{ name, data: first }] } }];
  const { artifacts = [] } = await client.send("AddArtifacts", requests);
  if (artifacts.every((it: Answer) => it.isCrcSuccessful)) return hash;
  throw new KindlabError("CLUSTER_ERROR", "Rows were damaged on their way to the cluster. Run it again.");
}
