import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { isSparkClass } from "../params/definition.js";
import { Params } from "../params/params.js";
import type { SavedContent } from "../saving/saved-stage.js";
import { StageWriter } from "../saving/stage-writer.js";

/** What can be saved, and loaded again by its class's `load`. */
export class Stage<Values extends object = object> extends Params<Values> {
  /**
   * Saves to a new folder, in Spark's own layout.
   *
   * @example
   * await model.save("models/profit");
   */
  save(path: string): Promise<void> {
    return this.write().save(path);
  }

  /**
   * For saving over an earlier copy.
   *
   * @example
   * await model.write().overwrite().save("models/profit");
   */
  write(): StageWriter {
    return new StageWriter(this);
  }

  /** @internal Whether Spark has this stage with these parameters, and runs it in one command. */
  get runsOnCluster(): boolean {
    const { params } = this.definition;
    const given = [...this.paramMaps.given];
    return isSparkClass(this.definition) && !given.some(([name, value]) => params[name].isNotInSpark?.(value));
  }

  /** @internal What is saved beside the parameters. */
  savedContent(): SavedContent {
    return {};
  }
}

applySignatures(Stage, { save: "path" });
