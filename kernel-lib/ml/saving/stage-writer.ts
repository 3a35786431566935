import { existsSync, readdirSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { KindlabError } from "../../errors/kindlab-error.js";
import { localPath } from "../../files/local-path.js";
import { writeFolder } from "../../files/write-folder.js";
import { SparkSession } from "../../session/spark-session.js";
import { metadataLine } from "./metadata.js";
import { type Savable, stageFolder } from "./saved-stage.js";

/** Saves a stage. A save that fails leaves what was there before. It comes from `write()`. */
export class StageWriter {
  readonly #stage: Savable;
  #overwrites = false;

  /** @internal */
  constructor(stage: Savable) {
    this.#stage = stage;
  }

  /**
   * Allows replacing a stage that was saved at the same path.
   *
   * @example
   * await model.write().overwrite().save("models/profit");
   */
  overwrite(): this {
    this.#overwrites = true;
    return this;
  }

  /**
   * Saves to a folder, in Spark's own layout.
   *
   * @example
   * await model.write().save("models/profit");
   */
  async save(given: string): Promise<void> {
    const path = localPath(given);
    if (existsSync(path) && !this.#overwrites) {
      throw new KindlabError(
        "PATH_ALREADY_EXISTS",
        `${path} already exists.\nChoose another path, or use write().overwrite().save(path).`,
      );
    }
    const holdsOtherThings =
      existsSync(path) &&
      !existsSync(join(path, "metadata")) &&
      (!statSync(path).isDirectory() || readdirSync(path).length > 0);
    if (holdsOtherThings)
      throw new KindlabError(
        "PATH_ALREADY_EXISTS",
        `${path} holds something other than a saved model, so it is not overwritten. Choose another path.`,
      );
    await writeFolder(path, this.#overwrites ? "overwrite" : "error", (folder) => writeStage(this.#stage, folder));
  }
}

async function writeStage(stage: Savable, folder: string): Promise<void> {
  const { tables = {}, fields, stages } = stage.savedContent();
  const part = async (name: string): Promise<string> => {
    await mkdir(join(folder, name), { recursive: true });
    await writeFile(join(folder, name, "_SUCCESS"), "");
    return join(folder, name, "part-00000");
  };
  await writeFile(await part("metadata"), `${metadataLine(stage, fields, stages)}\n`);

  const spark = SparkSession.builder.getOrCreate();
  for (const [name, { schema, rows }] of Object.entries(tables)) {
    await spark.engine.writeParquet(
      spark.createDataFrame(rows, schema).plan,
      `${await part(name)}.snappy.parquet`,
      "snappy",
    );
  }
  for (const [i, inner] of (stages ?? []).entries()) {
    await writeStage(inner, join(folder, "stages", stageFolder(i, stages?.length ?? 0, inner.uid)));
  }
}
