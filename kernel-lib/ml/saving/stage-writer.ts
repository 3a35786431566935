import { KindlabError } from "../../core/errors/kindlab-error.js";
import { INSPECT } from "../../host/inspect.js";
import { localDisk } from "../../io/files/disk.js";
import { isHdfsPath } from "../../io/hdfs/location.js";
import { Options } from "../../io/options.js";
import { listFiles } from "../../io/tables/list-files.js";
import { writeFolder } from "../../io/tables/write-folder.js";
import { isUserDefined } from "../params/definition.js";
import { metadataLine } from "./metadata.js";
import { inside, isOnCluster, readLine, unlessAbsent, writeLine, writeTable } from "./model-folder.js";
import { type LoadableClass, type Savable, type SavedContent, stageFolder } from "./saved-stage.js";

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
    const contents = gatherContents(this.#stage);
    const path = inside(given);
    await this.#checkIsFree(path);
    if (isOnCluster(path)) await writeStage(contents, path);
    else await writeFolder(path, this.#overwrites ? "overwrite" : "error", (folder) => writeStage(contents, folder));
  }

  toString(): string {
    return `<StageWriter stage=${this.#stage.uid} overwrite=${this.#overwrites}>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  async #checkIsFree(path: string): Promise<void> {
    const isModel = await unlessAbsent(readLine(inside(path, "metadata")).then(describesStage));
    const files = isModel || isOnCluster(path) ? undefined : await unlessAbsent(listFiles(path, EVERY_FILE));
    if ((isModel || files) && !this.#overwrites) {
      throw new KindlabError(
        "PATH_ALREADY_EXISTS",
        `${path} already exists.\nChoose another path, or use write().overwrite().save(path).`,
      );
    }
    if (files && (files.length > 0 || (await holdsHiddenFiles(path)))) {
      throw new KindlabError(
        "PATH_ALREADY_EXISTS",
        `${path} holds something other than a saved model, so it is not overwritten. Choose another path.`,
      );
    }
  }
}

/** A listing passes over hidden names, and a folder of those alone, such as a new repository, is someone's too. */
async function holdsHiddenFiles(path: string): Promise<boolean> {
  return !isHdfsPath(path) && (await localDisk.names(path))?.length !== 0;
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

/** What is saved of a stage, and of those inside it, each with the path of its folder within the stage's. */
interface Contents {
  readonly stage: Savable;
  readonly content: SavedContent;
  readonly inner: readonly { folder: string[]; contents: Contents }[];
}

/** It writes nothing, so that a stage which cannot be saved is refused while the folder is untouched. */
function gatherContents(stage: Savable): Contents {
  if (isUserDefined(stage)) {
    throw stage.failure(
      "UNSUPPORTED_FEATURE",
      "is a class of your own, and a saved model holds no code, so nothing was saved.\nSave the built-in stages one by one, and put them together again with new PipelineModel([…]).",
    );
  }
  const content = stage.savedContent();
  if (stage.fitted !== undefined) checkKeepsFitted(stage, content);
  const { parts = {}, stages = [] } = content;
  const named = Object.entries(parts).map(([name, part]) => ({ folder: [name], contents: gatherContents(part) }));
  const numbered = stages.map((step, i) => ({
    folder: ["stages", stageFolder(i, stages.length, step.uid)],
    contents: gatherContents(step),
  }));
  return { stage, content, inner: [...named, ...numbered] };
}

/** Without both methods, a model would seem to be saved, and what it learnt could never be loaded. */
function checkKeepsFitted(model: Savable, content: SavedContent): void {
  const { restore } = model.constructor as Partial<LoadableClass>;
  if (restore && Object.keys(content).length > 0) return;
  throw model.failure(
    "UNSUPPORTED_FEATURE",
    "has no way to keep what it learnt, so nothing was saved.\nIts class needs both savedContent() and a static restore(). Until it has them, save its estimator and fit that again.",
  );
}

/** The metadata goes last, since it is what makes the folder a model. */
async function writeStage({ stage, content, inner }: Contents, path: string): Promise<void> {
  for (const { folder, contents } of inner) await writeStage(contents, inside(path, ...folder));
  for (const [name, table] of Object.entries(content.tables ?? {})) await writeTable(inside(path, name), table);
  await writeLine(inside(path, "metadata"), metadataLine(stage, content));
}
