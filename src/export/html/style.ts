/** The reports' style sheet. It names only fonts that systems have, and that have Vietnamese, since the page loads nothing. */
export const STYLE = `
:root {
  --ink: #1c2330; --muted: #5b6573; --rule: #dde1e7; --wash: #f6f7f9; --accent: #1f5fae;
  --sans: system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif;
  --serif: Cambria, "Noto Serif", "Times New Roman", "Liberation Serif", serif;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "Liberation Mono", monospace;
}
* { box-sizing: border-box; }
html { background: #fff; -webkit-text-size-adjust: 100%; }
body { max-width: 56rem; margin: 0 auto; padding: 4rem 1.5rem 6rem; color: var(--ink); font: 1.125rem/1.6 var(--serif); overflow-wrap: break-word; }
a { color: var(--accent); text-underline-offset: .15em; }
img, svg { max-width: 100%; }
img { height: auto; }
hr { margin: 2rem 0; border: 0; border-top: 1px solid var(--rule); }

h1, h2, h3, h4, h5, h6 { margin: 1.3em 0 .5em; font: 650 1rem/1.25 var(--sans); scroll-margin-top: 1.5rem; }
h1 { font-size: 1.8rem; letter-spacing: -.02em; }
h2 { font-size: 1.45rem; letter-spacing: -.01em; margin-top: 1.6em; }
h3 { font-size: 1.15rem; }
header { margin-bottom: 1.75rem; border-bottom: 2px solid var(--ink); }
header h1 { margin: 0; font-size: clamp(1.7rem, 5.5vw, 2.4rem); line-height: 1.15; }
.byline { display: flex; flex-wrap: wrap; justify-content: space-between; gap: .25rem 1rem; margin: .9rem 0; color: var(--muted); font: .85rem/1.4 var(--sans); }
.byline label { cursor: pointer; user-select: none; }
.byline input { margin: 0 .15em 0 0; vertical-align: -.15em; accent-color: var(--muted); }
body:has(#show-code:not(:checked)) .source { display: none; }

.banner { padding: .75rem 1rem; border-left: 4px solid #d9822b; background: #fdf3e7; font: .95rem/1.5 var(--sans); white-space: pre-wrap; }
.banner.failed, .error { border-left: 4px solid #c0362c; background: #fdf0ef; }
.absent { color: var(--muted); font: italic .85rem var(--sans); }

nav { margin: 1.5rem 0; font: .875rem/1.35 var(--sans); }
nav b { color: var(--muted); font-size: .72rem; letter-spacing: .08em; text-transform: uppercase; }
nav ol { margin: .5rem 0 0; padding: 0; list-style: none; }
nav li { padding: .25rem 0; }
nav .sub { padding-left: 1rem; font-size: .82rem; }
nav a { text-decoration: none; }
nav a:hover { text-decoration: underline; }

.prose { overflow-x: auto; }
.prose > :is(p, ul, ol, blockquote) { max-width: 46rem; }
.prose p, .prose ul, .prose ol { margin: .5em 0; }
.prose p + p { margin-top: .9em; }
blockquote { margin: 1em 0; padding-left: 1em; border-left: 3px solid var(--rule); color: var(--muted); }
code, kbd { font: .82em var(--mono); }
:not(pre) > code { padding: .1em .3em; border-radius: 3px; background: var(--wash); }
pre { margin: .75rem 0; overflow-x: auto; font: .8rem/1.5 var(--mono); tab-size: 2; }
pre code { font: inherit; }

.cell { margin: .75rem 0; }
.source, .prose pre { padding: .65rem .85rem; border-radius: 5px; background: var(--wash); color: #444d5a; font-size: .72rem; }
.source { white-space: pre-wrap; }
.hljs-keyword, .hljs-literal { color: #7347a8; }
.hljs-string, .hljs-regexp { color: #23704a; }
.hljs-number { color: #9a4f0b; }
.hljs-title, .hljs-built_in, .hljs-type { color: #2b5c9b; }
.hljs-comment { color: #666f7b; font-style: italic; }
.hljs-subst { color: #444d5a; }

.output { margin: 1rem 0; overflow-x: auto; }
div.output { font: .9rem/1.5 var(--sans); contain: paint; }
/* A shadow shows that there is more to the right. The white patch scrolls with the content, and covers it at the end. */
div.output { background: linear-gradient(#fff, #fff) right / 1rem 100% no-repeat local, linear-gradient(to left, #0003, #0000) right / .7rem 100% no-repeat; }
pre.stderr, pre.error { padding: .65rem .85rem; white-space: pre-wrap; }
.stderr { background: #fdf8ec; }
figcaption { margin: .4rem 0; color: var(--muted); font: .82rem/1.4 var(--sans); }
figure.table { margin: 1.25rem 0; }
figure.table .output { margin: 0; }
.live svg { height: auto; }
.tip { position: fixed; z-index: 1; padding: .4rem .6rem; border: 1px solid var(--rule); border-radius: 4px; background: #fff; font: .78rem/1.4 var(--sans); white-space: pre; pointer-events: none; }
math[display="block"] { margin: .8em 0; }
.banner.finding { border-color: #b5379b; background: #f9ebf6; }
.record { font: .8rem/1.5 var(--sans); overflow-wrap: anywhere; }
.record dt { margin-top: .5rem; font-weight: 600; }
.record dd { margin-left: 1rem; }
figure.output { margin: 1.5rem 0; text-align: center; }

table { margin: .5rem 0; border-collapse: collapse; border-block: 1.5px solid var(--ink); font: .82rem/1.35 var(--sans); font-variant-numeric: tabular-nums; }
th, td { padding: .35rem .7rem; text-align: left; vertical-align: top; }
thead th { border-bottom: 1px solid var(--ink); font-weight: 600; vertical-align: bottom; }
tbody tr + tr { border-top: 1px solid var(--rule); }
th small { display: block; font-size: .7rem; font-weight: 400; }
.kindlab-table td { white-space: pre; }
.kindlab-table .num { text-align: right; }
.kindlab-table .null { font-style: italic; }
.kindlab-table p { margin: .3rem 0 0; color: var(--muted); font-size: .78rem; }

article { padding-bottom: .75rem; border-bottom: 1px solid var(--rule); }
article h2 { margin-top: 1.5rem; }
article p { margin: .5rem 0; }
.badge { display: inline-block; padding: .15rem .65rem; border-radius: 1rem; background: #fdf3e7; color: #7a4508; font: .8rem/1.5 var(--sans); }
.badge.done { background: #e6f4ea; color: #116329; }
.badge.failed { background: #fdf0ef; color: #b42318; }

@media screen and (min-width: 82rem) {
  nav { position: fixed; top: 4.5rem; left: calc(50% - 40rem); width: 12rem; max-height: calc(100vh - 6rem); margin: 0; overflow-y: auto; }
  nav a { color: var(--muted); }
}
@media screen and (max-width: 36rem) {
  body { padding: 2rem 1rem 3rem; font-size: 1.05rem; }
  .source { white-space: pre; }
}
@page { size: A4; margin: 18mm 16mm; @bottom-center { content: counter(page); color: #5b6573; font: 9pt sans-serif; } }
@media print {
  html { font-size: 13px; print-color-adjust: exact; }
  body { max-width: none; padding: 0; }
  .byline label { display: none; }
  h1, h2, h3, h4 { break-after: avoid; }
  figure, tr, .banner, .kindlab-notice { break-inside: avoid; }
  figure.table:has(tr:nth-child(25)) { break-inside: auto; }
  figure img { max-height: 90mm; }
  pre, .kindlab-table td { white-space: pre-wrap; }
  th, td { padding: .25rem .4rem; }
  .output, .prose, pre { overflow: visible; }
  div.output { contain: none; background: none; }
  table:has(th:nth-child(10)) { zoom: .72; }
  table:has(th:nth-child(15)) { overflow-wrap: anywhere; }
}
`;
