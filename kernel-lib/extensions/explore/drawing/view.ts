import { type Html, html, type Part } from "../../../runtime/display/markup.js";
import type { Preview } from "../../../runtime/display/text-table.js";
import type { TableColumn } from "../columns.js";
import type { Action } from "../protocol.js";
import type { TableState } from "../state.js";
import type { Summary } from "../summaries.js";

/** All that a drawing shows. */
export interface TableView {
  readonly id: string;
  readonly code: string | undefined;
  readonly columns: readonly TableColumn[];
  readonly state: TableState;
  /** Undefined if its query failed. */
  readonly page: Pick<Preview, "rows" | "hasMore"> | undefined;
  readonly total: number | undefined;
  readonly summaries: ReadonlyMap<number, Summary>;
  /** Whether summaries wait until they are asked for. */
  readonly offersSummaries: boolean;
  readonly isDownloading: boolean;
  readonly problem: string | undefined;
  readonly canRetry: boolean;
}

/** The attribute by which a control sends an action. The page adds what has been typed or chosen. */
export function sends(action: Partial<Action>): Html {
  return html`data-action="${JSON.stringify(action)}"`;
}

export function button(action: Partial<Action>, content: Part, attributes: Part = ""): Html {
  return html`<button type="button" ${sends(action)} ${attributes}>${content}</button>`;
}

export function option(value: string | number, label: string, isSelected: boolean): Html {
  return html`<option value="${value}"${isSelected && html` selected`}>${label}</option>`;
}

export const counted = (count: number): string => count.toLocaleString("en-US");
