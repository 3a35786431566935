/** The reports' style sheet. It names only fonts that systems have, and that have Vietnamese, since the page loads nothing. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --ink: light-dark(#1c2330, #e6e9ee); --muted: light-dark(#5b6573, #a3adba); --rule: light-dark(#dde1e7, #39414d);
  --wash: light-dark(#f6f7f9, #1f242c); --accent: light-dark(#1f5fae, #7fb0f5); --paper: light-dark(#fff, #14171c);
  --code: light-dark(#444d5a, #c9d1dc); --amber: light-dark(#fdf3e7, #33271a); --red: light-dark(#fdf0ef, #38201f);
  --sans: system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif;
  --serif: Cambria, "Noto Serif", "Times New Roman", "Liberation Serif", serif;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "Liberation Mono", monospace;
}
* { box-sizing: border-box; }
html { background: var(--paper); -webkit-text-size-adjust: 100%; }
body { max-width: 56rem; margin: 0 auto; padding: 4rem 1.5rem 6rem; color: var(--ink); font: 1.125rem/1.6 var(--serif); overflow-wrap: break-word; }
a { color: var(--accent); text-underline-offset: .15em; }
img, svg { max-width: 100%; }
img { height: auto; }
hr { margin: 2rem 0; border: 0; border-top: 1px solid var(--rule); }

h1, h2, h3, h4, h5, h6 { margin: 1.3em 0 .5em; font: 650 1rem/1.25 var(--sans); }
h1 { font-size: 1.8rem; letter-spacing: -.02em; }
h2 { font-size: 1.45rem; letter-spacing: -.01em; margin-top: 1.6em; }
h3 { font-size: 1.15rem; }
.section-number { margin-right: .3em; color: var(--muted); }
[id] { scroll-margin-top: 1.5rem; }
header { margin-bottom: 1.75rem; border-bottom: 2px solid var(--ink); }
header h1 { margin: 0; font-size: clamp(1.7rem, 5.5vw, 2.4rem); line-height: 1.15; }
.subtitle { margin: .5rem 0 0; color: var(--muted); font: 1.25rem/1.35 var(--sans); }
.authors { display: flex; flex-wrap: wrap; gap: .5rem 2.5rem; margin-top: 1.25rem; }
.author, .date { margin: 0; font: .95rem/1.45 var(--sans); }
.author > span { display: block; }
.author .name { font-weight: 600; }
.affiliation, .email { color: var(--muted); font-size: .85rem; }
.date { margin-top: .75rem; }
.abstract, .keywords { max-width: 46rem; margin: 1.25rem 0 0; font-size: 1.05rem; }
.abstract p { margin: .4em 0; }
nav b, .abstract-title { color: var(--muted); font: 700 .72rem/1.35 var(--sans); letter-spacing: .08em; text-transform: uppercase; }
.byline { display: flex; flex-wrap: wrap; justify-content: space-between; gap: .25rem 1rem; margin: .9rem 0; color: var(--muted); font: .85rem/1.4 var(--sans); }
.byline label { cursor: pointer; user-select: none; }
.byline input { margin: 0 .15em 0 0; vertical-align: -.15em; accent-color: var(--muted); }
body:has(#show-code:not(:checked)) .source { display: none; }

.banner { padding: .75rem 1rem; border-left: 4px solid #d9822b; background: var(--amber); font: .95rem/1.5 var(--sans); white-space: pre-wrap; }
.banner.failed, .error { border-left: 4px solid #c0362c; background: var(--red); }
.absent { color: var(--muted); font: italic .85rem var(--sans); }

nav { margin: 1.5rem 0; font: .875rem/1.35 var(--sans); }
nav ol { margin: .5rem 0 0; padding: 0; list-style: none; }
nav li { padding: .25rem 0; }
nav .sub { padding-left: 1rem; font-size: .82rem; }
nav .sub:not([data-depth="2"]) { padding-left: 2rem; }
nav a { text-decoration: none; }
nav .page { display: none; }
nav a:hover { text-decoration: underline; }

.prose { overflow-x: auto; }
.prose > :is(p, ul, ol, blockquote) { max-width: 46rem; }
.prose p, .prose ul, .prose ol { margin: .5em 0; }
.prose li + li { margin-top: .25em; }
.prose p + p { margin-top: .9em; }
.xref, .citation a, .footnote-ref a, .footnote-back { text-decoration: none; }
.footnote-ref { font-size: .7em; line-height: 0; }
.footnote-ref + .footnote-ref::before { content: ","; }
.footnotes { max-width: 46rem; font-size: .95rem; }
.footnotes p { margin: .3em 0; }
.prose .reference { max-width: 46rem; margin: .5em 0; padding-left: 2em; text-indent: -2em; }
.reference a { overflow-wrap: anywhere; }
:is(.reference, .footnotes li):target { background: var(--wash); }
.equation { display: flex; align-items: center; gap: 1em; }
.equation math { flex: 1; }
.callout { --tint: #3b7dd8; max-width: 46rem; margin: 1em 0; padding: .25rem 1rem; border-left: 4px solid var(--tint); background: color-mix(in srgb, var(--tint) 10%, transparent); }
.callout-tip { --tint: #2f9e63; }
.callout-warning, .callout-caution { --tint: #d9822b; }
.callout-important { --tint: #c0362c; }
.callout-title { font: 650 .95rem/1.5 var(--sans); }
blockquote { margin: 1em 0; padding-left: 1em; border-left: 3px solid var(--rule); color: var(--muted); }
code, kbd { font: .82em var(--mono); }
:not(pre) > code { padding: .1em .3em; border-radius: 3px; background: var(--wash); }
pre { margin: .75rem 0; overflow-x: auto; font: .8rem/1.5 var(--mono); tab-size: 2; }
pre code { font: inherit; }

.cell { margin: .75rem 0; }
.source, .prose pre { padding: .65rem .85rem; border-radius: 5px; background: var(--wash); color: var(--code); font-size: .72rem; }
.source { white-space: pre-wrap; }
.hljs-keyword, .hljs-literal { color: light-dark(#7347a8, #c9a6f5); }
.hljs-string, .hljs-regexp { color: light-dark(#23704a, #6fd398); }
.hljs-number { color: light-dark(#9a4f0b, #f0b072); }
.hljs-title, .hljs-built_in, .hljs-type { color: light-dark(#2b5c9b, #7fb0f5); }
.hljs-comment { color: light-dark(#666f7b, #97a1ae); font-style: italic; }
.hljs-subst { color: var(--code); }

.output { margin: 1rem 0; overflow-x: auto; }
div.output { font: .9rem/1.5 var(--sans); contain: paint; }
/* A shadow shows that there is more to the right. The plain patch scrolls with the content, and covers it at the end. */
div.output { background: linear-gradient(var(--paper), var(--paper)) right / 1rem 100% no-repeat local, linear-gradient(to left, light-dark(#0003, #fff4), #0000) right / .7rem 100% no-repeat; }
pre.stderr, pre.error { padding: .65rem .85rem; white-space: pre-wrap; }
.stderr { background: var(--amber); }
figcaption { margin: .4rem 0; color: var(--muted); font: .82rem/1.4 var(--sans); }
figure.table { margin: 1.25rem 0; }
figure.table .output { margin: 0; }
figcaption b { color: var(--ink); }
.live svg { height: auto; }
.tip { position: fixed; z-index: 1; padding: .4rem .6rem; border: 1px solid var(--rule); border-radius: 4px; background: var(--paper); font: .78rem/1.4 var(--sans); white-space: pre; pointer-events: none; }
math[display="block"] { margin: .8em 0; }
msqrt > * { padding-top: .12em; }
.banner.finding { border-color: #b5379b; background: light-dark(#f9ebf6, #34202f); }
.record { font: .8rem/1.5 var(--sans); overflow-wrap: anywhere; }
.record dt { margin-top: .5rem; font-weight: 600; }
.record dd { margin-left: 1rem; }
figure.output { margin: 1.5rem 0; text-align: center; }

table { margin: .5rem 0; border-collapse: collapse; border-block: 1.5px solid var(--ink); font: .82rem/1.35 var(--sans); font-variant-numeric: tabular-nums; }
th, td { padding: .35rem .7rem; text-align: left; vertical-align: top; }
thead th { border-bottom: 1px solid var(--ink); font-weight: 600; vertical-align: bottom; }
tbody tr + tr { border-top: 1px solid var(--rule); }
th small { display: block; font-size: .7rem; font-weight: 400; }

article { padding-bottom: .75rem; border-bottom: 1px solid var(--rule); }
article h2 { margin-top: 1.5rem; }
article p { margin: .5rem 0; }
.badge { display: inline-block; padding: .15rem .65rem; border-radius: 1rem; background: var(--amber); color: light-dark(#7a4508, #f0b072); font: .8rem/1.5 var(--sans); }
.badge.done { background: light-dark(#e6f4ea, #1a2e22); color: light-dark(#116329, #6fd398); }
.badge.failed { background: var(--red); color: light-dark(#b42318, #ff9187); }

@media screen and (prefers-color-scheme: dark) {
  /* A picture may be dark lines on nothing. */
  img:not([data-chart], .kl-app *) { border-radius: 4px; background: #fff; }
  /* A notebook's own HTML chooses its backgrounds for dark text. */
  main [style*="background"]:not(.kindlab-notice, .kl-app *, pre *, svg) { color-scheme: light; color: var(--ink); }
  /* Terminal colours are chosen for white. */
  pre.output > span[style*="color:"] { filter: invert(1) hue-rotate(180deg); }
  pre.output > span[style*="background:"]:not([style*="color:"]) { color: #1c2330; }
}
@media screen {
  :root .kl-app { color-scheme: light dark; }
}
@media screen and (min-width: 82rem) {
  nav { position: fixed; top: 4.5rem; left: calc(50% - 40rem); width: 12rem; max-height: calc(100vh - 6rem); margin: 0; overflow-y: auto; }
  nav a { color: var(--muted); }
}
@media screen and (max-width: 36rem) {
  body { padding: 2rem 1rem 3rem; font-size: 1.05rem; }
  .source { white-space: pre; }
  math[display="block"] { overflow-x: auto; overflow-y: hidden; }
}
`;
