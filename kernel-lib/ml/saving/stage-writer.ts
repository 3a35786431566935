import { KindlabError } from "../../core/errors/kindlab-error.js";
import { localDisk } from "../../io/files/disk.js";
import { isHdfsPath } from "../../io/hdfs/location.js";
import { Options } from "../../io/options.js";
import { listFiles } from "../../io/tables/list-files.js";
import { writeFolder } from "../../io/tables/write-folder.js";
import { metadataLine } from "./metadata.js";
import { inside, isOnCluster, readLine, unlessAbsent, writeLine, writeTable } from "./model-folder.js";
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
    const path = inside(given);
    const isModel = await unlessAbsent(readLine(inside(path, "metadata")).then(describesStage));
    const files = isModel || isOnCluster(path) ? undefined : await unlessAbsent(listFiles(path, EVERY_FILE));
    if ((isModel || files) && !this.#overwrites)
      throw new KindlabError(
        "PATH_ALREADY_EXISTS",
        `${path} already exists.\nChoose another path, or use write().overwrite().save(path).`,
      );
    // A listing passes over hidden names, and a folder of those alone, such as a new repository, is someone's too.
    if (files?.length || (files && !isHdfsPath(path) && (await localDisk.names(path))?.length !== 0))
      throw new KindlabError(
        "PATH_ALREADY_EXISTS",
        `${path} holds something other than a saved model, so it is not overwritten. Choose another path.`,
      );
    if (isOnCluster(path)) await writeStage(this.#stage, path);
    else await writeFolder(path, this.#overwrites ? "overwrite" : "error", (folder) => writeStage(this.#stage, folder));
  }
}

/** A folder of the user's own may have something named `metadata` too. */
function describesStage(line: string | undefined): boolean {
  try {
    const { class: className, uid } = JSON.parse(line ?? "");
    return typeof className === "string" && typeof uid === "string";
  } catch {
    return false;
  }
}

const EVERY_FILE = new Options().with({ recursiveFileLookup: true });

/** The metadata goes last, since it is what makes the folder a model. */
async function writeStage(stage: Savable, folder: string): Promise<void> {
  const content = stage.savedContent();
  const { tables = {}, parts = {}, stages } = content;
  for (const [name, part] of Object.entries(parts)) await writeStage(part, inside(folder, name));
  for (const [name, table] of Object.entries(tables)) await writeTable(inside(folder, name), table);
  for (const [i, inner] of (stages ?? []).entries()) {
    await writeStage(inner, inside(folder, "stages", stageFolder(i, stages?.length ?? 0, inner.uid)));
  }
  await writeLine(inside(folder, "metadata"), metadataLine(stage, content));
}
