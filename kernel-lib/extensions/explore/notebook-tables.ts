import type { Plan } from "../../core/plan/plan.js";
import type { FrontEnd } from "../../host/front-end.js";
import { host } from "../../host/index.js";
import { browserScript } from "./browser-script.js";
import { LiveTable, type TableSource } from "./live-table.js";
import type { Action } from "./protocol.js";
import { firstState } from "./state.js";
import { TABLE_STYLE } from "./style.js";
import { openWidget, type Widget } from "./widget.js";

/** So many of the tables that were last used stay live whatever happens. An older one lasts as long as its DataFrame. */
const RECENT_TABLES = 20;
/** One DataFrame may be shown again and again. */
const TABLES_PER_PLAN = 5;

/** The live tables of one kernel's notebook, which all share one widget. */
class NotebookTables {
  readonly #prefix = host.bytes.randomUuid().slice(0, 8);
  readonly #tables = new Map<string, WeakRef<LiveTable>>();
  readonly #collected = new FinalizationRegistry<string>((id) => this.#tables.delete(id));
  readonly #recent = new Set<LiveTable>();
  readonly #byPlan = new WeakMap<Plan, LiveTable[]>();
  #widget: Widget | undefined;
  #count = 0;

  constructor(private readonly openComm: NonNullable<FrontEnd["openComm"]>) {}

  /** Gives the table's id. */
  add(source: TableSource, pageSize: number): string {
    this.#widget ??= this.#open();
    const id = `${this.#prefix}-${++this.#count}`;
    const table = new LiveTable(id, source, firstState(pageSize), this.#send);
    const { plan } = source.frame;
    this.#byPlan.set(plan, [...(this.#byPlan.get(plan) ?? []), table].slice(-TABLES_PER_PLAN));
    this.#tables.set(id, new WeakRef(table));
    this.#collected.register(table, id);
    this.#use(table);
    return id;
  }

  readonly #send = (message: object): void => this.#widget?.send(message);

  #use(table: LiveTable): void {
    this.#recent.delete(table);
    this.#recent.add(table);
    const [oldest] = this.#recent;
    if (this.#recent.size > RECENT_TABLES) this.#recent.delete(oldest);
  }

  #open(): Widget {
    return openWidget(this.openComm, {
      name: "kindlab.tables",
      script: browserScript(new URL("browser/notebook.js", import.meta.url)),
      style: TABLE_STYLE,
      values: { prefix: this.#prefix },
      onMessage: ({ id, action }) => this.#deliver(String(id), Object(action)),
      onClose: () => {
        this.#widget = undefined;
        this.#recent.clear();
      },
    });
  }

  #deliver(id: string, action: Action): void {
    const table = this.#tables.get(id)?.deref();
    if (!table) {
      this.#send({ type: "table", id });
      return;
    }
    this.#use(table);
    void table.receive(action);
  }
}

const notebooks = new WeakMap<FrontEnd, NotebookTables>();

/** Registers a table, and gives the HTML that marks its plain form in the page. */
export function liveMarker(frontEnd: FrontEnd, source: TableSource, pageSize: number): string {
  if (!frontEnd.openComm) return "";
  const tables = notebooks.get(frontEnd) ?? new NotebookTables(frontEnd.openComm);
  notebooks.set(frontEnd, tables);
  return `<span hidden data-kindlab-live="${tables.add(source, pageSize)}"></span>`;
}
