/** The look of kindlab's own tables in a report, on top of that of any table. The sizes in print are those of `fit-page.ts`. */
export const TABLE_STYLE = `
.kindlab-table table { font-variant-numeric: tabular-nums; overflow-wrap: normal; hyphens: manual; }
.kindlab-table th { white-space: normal; }
.kindlab-table td { white-space: pre; }
.kindlab-table td.wraps { min-width: 15em; white-space: pre-wrap; }
.kindlab-table .long { overflow-wrap: anywhere; }
.kindlab-table th:has(.long) { min-width: 12em; }
.kindlab-table .null { font-style: italic; opacity: .65; }
.kindlab-table p { margin: .3rem 0 0; color: var(--muted); font-size: .78rem; }
.kindlab-table .continued { margin-top: .9rem; }
@media screen {
  /* Elsewhere the output scrolls, with a shadow that shows there is more. */
  .kl-app .kindlab-table { overflow-x: auto; }
  .kindlab-table wbr { display: none; }
}
@media print {
  div.kindlab-table table { min-width: 0; font-size: calc(8.5pt * var(--fit, 1)); }
  .kindlab-table table :is(th, td) { padding: .3em .5em; }
  .kindlab-table table.roomy :is(th, td) { padding-inline: .9em; }
  .kindlab-table thead { display: table-header-group; break-inside: avoid; break-after: avoid; }
  .kindlab-table tr { break-inside: avoid; }
  .kindlab-table table:not(:has(tr:nth-child(13))) { break-inside: avoid; }
  .kindlab-table p { break-before: avoid; }
  .kindlab-table .continued { break-before: auto; break-after: avoid; }
  figure.table:has(.continued, tr:nth-child(13)) { break-inside: auto; }
}
`;
