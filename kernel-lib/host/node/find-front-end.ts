import { createRequire } from "node:module";
import type { FrontEnd } from "../front-end.js";

export function findFrontEnd(): FrontEnd {
  return denoFrontEnd() ?? tslabFrontEnd() ?? consoleFrontEnd;
}

const consoleFrontEnd: FrontEnd = {
  isNotebook: false,
  canUpdate: false,
  emit(bundle) {
    const text = bundle["text/plain"];
    if (typeof text === "string") console.log(text);
  },
};

interface DenoJupyter {
  broadcast(type: string, content: object): Promise<void>;
}

function denoFrontEnd(): FrontEnd | undefined {
  let jupyter: DenoJupyter | undefined;
  try {
    jupyter = (globalThis as { Deno?: { jupyter: DenoJupyter } }).Deno?.jupyter;
  } catch {
    // Outside `deno jupyter` the getter throws.
  }
  if (!jupyter) return undefined;
  return {
    isNotebook: true,
    canUpdate: true,
    emit(data, { id, update, metadata = {} } = {}) {
      const transient = id ? { display_id: id } : {};
      void jupyter.broadcast(update ? "update_display_data" : "display_data", { data, metadata, transient });
    },
  };
}

interface TslabExecutor {
  lastWriteDisplayData?: (content: object, update: boolean) => void;
}

/** tslab's public `display.raw` sends one MIME type, so whole bundles go through the writer that it calls. */
function tslabFrontEnd(): FrontEnd | undefined {
  const loaded = createRequire(import.meta.url).cache;
  const path = Object.keys(loaded).find((file) => /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/.test(file));
  const tslab: TslabExecutor | undefined = path ? loaded[path]?.exports : undefined;
  if (!tslab?.lastWriteDisplayData) return undefined;
  return {
    isNotebook: true,
    canUpdate: true,
    emit(data, { id, update = false, metadata = {} } = {}) {
      tslab.lastWriteDisplayData?.({ data, metadata, transient: id ? { display_id: id } : {} }, update);
    },
  };
}
