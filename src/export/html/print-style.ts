/** A report on paper: a title page, numbered pages, and the places where a page may not end. */
export const PRINT_STYLE = `
@page { margin: 20mm 22mm 22mm; @bottom-center { content: counter(page); color: #5b6573; font: 9pt sans-serif; } }
@page title { @bottom-center { content: none; } }
@media print {
  :root { color-scheme: light; font-size: 13px; print-color-adjust: exact; }
  body { max-width: none; padding: 0; font-size: 1.08rem; line-height: 1.45; orphans: 3; widows: 3; }
  .prose > :is(p, ul, ol, blockquote), .prose .reference, .callout, .footnotes { max-width: none; }
  .byline label, .footnote-back { display: none; }

  .title-block { page: title; display: flex; flex-direction: column; min-height: 96vh; margin: 0; border: 0; text-align: center; break-after: page; }
  .title-block::before { content: ""; flex: 2; }
  .title-block .title { font-size: 2.6rem; text-wrap: balance; }
  .subtitle { margin-top: 1rem; font-size: 1.45rem; text-wrap: balance; }
  .authors { justify-content: center; margin-top: 3rem; }
  .author, .date { font-size: 1.1rem; }
  .date { margin-top: 1.75rem; }
  .abstract { margin: 3rem 8mm 0; text-align: left; }
  .abstract-title { text-align: center; }
  .keywords { margin: 1rem 8mm 0; text-align: left; }
  .title-block .byline { flex: 3; align-content: flex-end; justify-content: center; }

  nav { margin: 0 0 2.5rem; font-size: 1rem; }
  nav b { display: block; margin-bottom: .75rem; color: inherit; font-size: 1.45rem; letter-spacing: -.01em; text-transform: none; break-after: avoid; }
  nav li { padding: .18rem 0; break-inside: avoid; }
  nav .sub { font-size: .92rem; }
  nav a { display: flex; align-items: last baseline; color: inherit; }
  nav a::after { content: ""; order: 1; flex: 1 0 1em; margin-left: .5em; border-bottom: 1px dotted var(--muted); }
  nav .page { display: block; order: 2; flex: 0 0 2em; text-align: right; font-variant-numeric: tabular-nums; }
  /* An entry is as tall without its number as with it. */
  nav .page::before { content: "\\a0"; }

  .page-break { break-after: page; }
  h1, h2, h3, h4, h5, h6, .callout-title, figure.table > figcaption, dt { break-after: avoid; break-inside: avoid; }
  .prose p:has(+ pre) { break-after: avoid; }
  figure.output > figcaption { break-before: avoid; }
  figure, tr, .banner, .kindlab-notice, .kl-form, .kl-sidebar, .prose pre, .equation, .reference, .record { break-inside: avoid; }
  figure.table:has(tr:nth-child(13)), figure:has(.kl-app) { break-inside: auto; }
  /* A table that runs over a page leaves a few rows on each side. */
  thead, tbody tr:nth-child(-n + 2):not(:last-child) { break-after: avoid; }
  tbody tr:nth-last-child(-n + 2):not(:first-child) { break-before: avoid; }
  figure.output { margin: 1rem 0; }
  figure img { max-height: 170mm; object-fit: contain; }
  /* One scale for every chart keeps their type the same size. */
  figure.output > img { zoom: .8; }
  .kl-app .kl-figure img { max-height: 80mm; }
  :root .kl-app .kl-page.kl-beside { display: block; }
  :root .kl-app .kl-columns { flex-direction: row; }
  :root .kl-app .kl-beside > .kl-sidebar { margin-bottom: 16px; }
  pre { white-space: pre-wrap; }
  th, td { padding: .25rem .4rem; }
  .output, .prose, pre { overflow: visible; }
  div.output { contain: none; background: none; }
}
`;
