import { type Html, html } from "../../../runtime/display/markup.js";
import { chartCode, rowsCode } from "../code.js";
import type { TableColumn } from "../columns.js";
import { type Filter, TESTS } from "../filters.js";
import { button, option, sends, type TableView } from "./view.js";

/** The filters that hold, each a button that removes it. */
export function filterChips({ state, columns }: TableView): Html | false {
  const chip = ({ column, test, value }: Filter, index: number): Html => {
    const { label, kind } = columns[column];
    const operand = kind === "text" && TESTS.get(test)?.takesValue ? `"${value}"` : value;
    const text = `${label} ${TESTS.get(test)?.label} ${operand}`.trimEnd();
    const content = html`${text} <span aria-hidden="true">×</span>`;
    return button({ do: "removeFilter", index }, content, html`class="kt-chip" aria-label="Remove the filter ${text}"`);
  };
  return state.filters.length > 0 && html`<div class="kt-bar" data-key="filters">${state.filters.map(chip)}</div>`;
}

/** Not a `form`, since an app may put the table inside one. */
export function filterForm({ state: { editing: column }, columns }: TableView): Html | false {
  if (column === undefined) return false;
  const { label, kind } = columns[column];
  const tests = [...TESTS].filter(([, test]) => test.kinds.includes(kind));
  const choice = html`<select data-name="test" aria-label="Test">${tests.map(([name, test]) => option(name, test.label, false))}</select>`;
  const apply = button({ do: "filter", column }, "Apply", html`class="kt-button kt-primary"`);
  const cancel = button({ do: "editFilter" }, "Cancel", html`class="kt-button"`);
  return html`<div class="kt-bar kt-panel kt-form" data-key="form ${column}" data-keep data-for="${column}" role="group" aria-label="Filter of ${label}"><b>${label}</b>${choice}${valueInput(columns[column])}${apply}${cancel}</div>`;
}

function valueInput({ kind, type }: TableColumn): Html {
  if (kind === "boolean") {
    return html`<select data-name="value" aria-label="Value">${["true", "false"].map((it) => option(it, it, false))}</select>`;
  }
  const example = type.kind === "date" ? "2024-01-31" : "2024-01-31 14:30";
  return html`<input type="search" data-name="value" aria-label="Value" placeholder="${kind === "time" ? example : "Value"}">`;
}

export function codePanel({ state, columns, code }: TableView): Html | false {
  if (!state.showsCode) return false;
  const choice = (axis: "x" | "y", label: string): Html => {
    const options = columns.map(
      (column, i) => column.kind !== "other" && option(i, column.label, state.chart[axis] === i),
    );
    return html`<select ${sends({ do: "chart", axis })} aria-label="${label}">${option("", "–", false)}${options}</select>`;
  };
  const chart = chartCode(code, state, columns);
  const chooser = html`<div class="kt-bar">A chart of ${choice("x", "Chart's first column")} and ${choice("y", "Chart's second column")}</div>`;
  const rows = codeBlock("the rows", rowsCode(code, state, columns));
  return html`<div class="kt-panel kt-codes" data-key="code">${rows}${chooser}${chart && codeBlock("the chart", chart)}</div>`;
}

function codeBlock(subject: string, code: string): Html {
  return html`<div class="kt-code"><pre tabindex="0" role="region" aria-label="Code for ${subject}">${code}</pre><button type="button" class="kt-button" data-copy aria-label="Copy the code for ${subject}">Copy</button></div>`;
}
