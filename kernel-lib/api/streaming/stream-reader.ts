import { existsSync } from "node:fs";
import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { attributesOf, newAttribute } from "../../core/plan/attribute.js";
import { STRING, StructField, StructType } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import { asNullable } from "../../core/plan/type-traits.js";
import { sourcePlan } from "../../extensions/streaming/source.js";
import { hasWildcard } from "../../io/files/glob.js";
import { localPath } from "../../io/files/local-path.js";
import { formatName } from "../../io/formats/formats.js";
import { isHdfsPath } from "../../io/hdfs/location.js";
import { checkKafkaOptions, KAFKA, kafkaSchema } from "../../io/kafka/settings.js";
import type { Options } from "../../io/options.js";
import { isClusterPath } from "../../io/tables/on-cluster.js";
import { hideMetadata, METADATA_TYPE } from "../../io/tables/read-files.js";
import { fileOptions, folderSettings, type GivenSettings } from "../../io/tables/session-options.js";
import { FILE_METADATA } from "../../query/analysis/scope.js";
import type { DataFrame } from "../data-frame.js";
import { type Paths, ReaderBase } from "../reader.js";

const LINES = new StructType([new StructField("value", STRING)]);

/** Makes a stream of the files that arrive in a folder, or of a Kafka topic. It comes from `spark.readStream`. */
export class DataStreamReader extends ReaderBase<DataFrame> {
  readonly #wrap: (plan: Plan) => DataFrame;

  /** @internal */
  constructor(
    wrap: (plan: Plan) => DataFrame,
    private readonly isOnCluster: boolean,
    private readonly conf: GivenSettings,
  ) {
    super(conf);
    this.#wrap = wrap;
  }

  /** @internal */
  protected open(paths: Paths): DataFrame {
    const { chosenFormat: format, gathered: options } = this;
    if (format === KAFKA) {
      checkKafkaOptions(options, true);
      if (this.givenSchema)
        throw invalidArgument("Kafka's columns are fixed. Leave out the schema, and parse `value` with F.from_json.");
      const schema = kafkaSchema(options);
      return this.#wrap(sourcePlan({ format, path: "", schema, options }, attributesOf(schema)));
    }
    const [given, ...others] = [paths].flat();
    if (others.length > 0)
      throw invalidArgument("A stream watches one folder or glob. For several, join their streams with union.");
    const isClusters = this.isOnCluster && isClusterPath(given);
    const timeFilter = ["modifiedBefore", "modifiedAfter"].find((name) => options.text(name) !== undefined);
    if (timeFilter)
      throw invalidArgument(`The option ${timeFilter} is for spark.read. As in Spark, a stream cannot take it.`);
    const inEffect = isClusters ? options : this.#optionsForFiles();
    const isLocal = !isClusters && !isHdfsPath(given);
    const path = isLocal ? localPath(given) : given;
    if (isLocal && !existsSync(path) && !hasWildcard(path))
      throw new KindlabError("PATH_NOT_FOUND", `There is no folder at ${given}. Create it first.`);

    const schema = this.givenSchema ?? (this.chosenFormat === "text" ? LINES : undefined);
    if (!schema) {
      throw invalidArgument(
        'A stream needs its schema before any file arrives. Add .schema("id INT, total DOUBLE"), or .schema(df.schema).',
      );
    }
    const output = [
      ...attributesOf(asNullable(schema) as StructType),
      newAttribute(FILE_METADATA, METADATA_TYPE, false),
    ];
    return this.#wrap(
      hideMetadata(sourcePlan({ format, path, schema, options: inEffect, folders: folderSettings(this.conf) }, output)),
    );
  }

  #optionsForFiles(): Options {
    const format = formatName(this.chosenFormat);
    return fileOptions(this.gathered, this.conf, format, "readStream");
  }
}
