import { expect, onTestFinished } from "vitest";
import { toMimeBundle } from "#dist/kernel-lib/runtime/display/display.js";
import { setFrontEnd } from "#dist/kernel-lib/runtime/display/front-end.js";

export const until = (read) => expect.poll(read, { timeout: 20_000, interval: 5 });
export const filter = (column, test, value = "") => ({ do: "filter", column, test, value });
export const sort = (column, add = false) => ({ do: "sort", column, add });
export const turn = (to) => ({ do: "page", to });
export const ids = (live) => live.rows().map(([id]) => Number(id));

export const textOf = (html) =>
  html
    .replace(/<[^>]+>/g, " ")
    .replace(/[ \n]+/g, " ")
    .trim();

const ENTITIES = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'", "&amp;": "&" };
const unescaped = (html) => html.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity]);

/** A notebook's front end that a person attends, until the test ends. */
export function attendedNotebook(overrides = {}) {
  const notebook = { comms: [], sent: [], emitted: [], isBusy: false };
  setFrontEnd({
    isNotebook: true,
    canUpdate: false,
    emit: (bundle) => notebook.emitted.push(bundle),
    isAttended: () => true,
    isBusy: () => notebook.isBusy,
    codeOf: () => "df",
    openComm(options) {
      notebook.comms.push(options);
      return { id: "comm", send: ({ content }) => notebook.sent.push(content) };
    },
    ...overrides,
  });
  onTestFinished(() => setFrontEnd(undefined));
  return notebook;
}

/** Shows a value as a cell's last expression, and gives its live table as a page would use it. */
export async function explore(value, notebook = attendedNotebook()) {
  const bundle = await toMimeBundle(value);
  const [, id] = /data-kindlab-live="(.*?)"/.exec(bundle["text/html"]);
  const html = () => notebook.sent.findLast((message) => message.id === id)?.html ?? "";
  const table = {
    bundle,
    html,
    text: () => unescaped(textOf(html())),
    rows: () =>
      [.../<tbody>.*<\/tbody>/s.exec(html())[0].matchAll(/<tr>.*?<\/tr>/gs)].map(([row]) =>
        [...row.matchAll(/<td.*?>(.*?)<\/td>/gs)].map(([, cell]) => unescaped(cell)),
      ),
    code: () => [...html().matchAll(/<pre.*?>(.*?)<\/pre>/gs)].map(([, code]) => unescaped(code)),
    send: (action) => notebook.comms.at(-1).onMessage({ method: "custom", content: { type: "table", id, action } }),
    /** Sends each action, and waits for its answer. */
    async act(...actions) {
      for (const action of actions) {
        const before = notebook.sent.length;
        table.send(action);
        while (notebook.sent.length === before) await new Promise(setImmediate);
      }
      return table;
    },
  };
  return table.act({ do: "show" });
}
