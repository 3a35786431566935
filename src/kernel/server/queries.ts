import { PROTOCOL_VERSION } from "../../protocol/message.js";
import type { CellCompiler } from "../compiler/cell-compiler.js";
import { manifest } from "../own-package.js";
import type { Remote } from "../rpc.js";
import type { LiveTables } from "../runtime/live-tables.js";
import type { Comms } from "./comms.js";
import type { History } from "./history.js";

/** What the answers come from. None of it needs the thread on which cells run. */
export interface Knowledge {
  compiler: Remote<CellCompiler>;
  comms: Comms;
  history: History;
  tables: LiveTables;
}

type Query = (content: Record<string, unknown>, knowledge: Knowledge) => object | Promise<object>;

const KERNEL_INFO = {
  protocol_version: PROTOCOL_VERSION,
  implementation: manifest.name,
  implementation_version: manifest.version,
  language_info: {
    name: "typescript",
    version: manifest.dependencies.typescript.replace(/^\D*(\d+\.\d+).*/, "$1"),
    mimetype: "text/typescript",
    file_extension: ".ts",
    pygments_lexer: "typescript",
    codemirror_mode: "typescript",
  },
  banner: `kindlab ${manifest.version}: TypeScript on Node ${process.versions.node}`,
  help_links: [],
  debugger: false,
};

/** The requests that change nothing, and so are answered at once, even while a cell runs. */
export const QUERIES = new Map<string, Query>(
  Object.entries<Query>({
    kernel_info_request: () => KERNEL_INFO,
    comm_info_request: ({ target_name }, { comms }) => ({ comms: comms.list(target_name) }),
    history_request: (content, { history }) => ({ history: history.answer(content) }),

    async is_complete_request({ code }, { compiler }) {
      const status = await compiler.call("completeness", String(code ?? ""));
      return status === "incomplete" ? { status, indent: "  " } : { status };
    },

    async complete_request(content, { compiler, tables }) {
      const { code, before } = cursorIn(content);
      const addsImports = content.kindlab_adds_imports === true;
      const { word, matches } = await compiler.call("complete", code, before.length, tables, addsImports);
      const cursor_end = [...before].length;
      const cursor_start = cursor_end - [...word].length;
      const types = matches.map(({ text, kind }) => ({ text, type: kind, start: cursor_start, end: cursor_end }));
      const imports = matches.filter((match) => match.import).map((match) => [match.text, match.import]);
      return {
        matches: matches.map(({ text }) => text),
        cursor_start,
        cursor_end,
        // kindlab's JupyterLab extension adds the import of the match that is chosen. Its offset is in UTF-16 units.
        metadata: { _jupyter_types_experimental: types, kindlab: { imports: Object.fromEntries(imports) } },
      };
    },

    async inspect_request(content, { compiler }) {
      const { code, before } = cursorIn(content);
      const help = await compiler.call("explain", code, before.length);
      return { found: help !== undefined, data: help ? { "text/plain": help } : {}, metadata: {} };
    },
  }),
);

/** Jupyter counts code points where JavaScript counts UTF-16 units. */
function cursorIn(content: Record<string, unknown>): { code: string; before: string } {
  const code = String(content.code ?? "");
  return { code, before: [...code].slice(0, Number(content.cursor_pos ?? code.length)).join("") };
}
