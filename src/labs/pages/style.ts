export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --ink: #1c2330; --muted: #5b6573; --rule: #d5dae1; --wash: #f4f6f8; --accent: #1f5fae;
  --full: #1a7438; --full-wash: #e6f4ea; --part: #8a5300; --part-wash: #fdf3e1; --none: #b42318; --none-wash: #fdf0ef;
  --keyword: #7347a8; --string: #23704a; --figure: #9a4f0b;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "Liberation Mono", monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #14171c; --ink: #e4e8ee; --muted: #9da7b5; --rule: #363d48; --wash: #1e232b; --accent: #82b4f5;
    --full: #6fcf8f; --full-wash: #16301f; --part: #edb85a; --part-wash: #362a12; --none: #f58f86; --none-wash: #3a1d1b;
    --keyword: #c6a3f2; --string: #8bd3a8; --figure: #f0b27a;
  }
}
* { box-sizing: border-box; }
html { background: var(--paper); scroll-padding: 5rem; }
body { max-width: 62rem; margin: 0 auto; padding: 2.5rem 1.25rem 5rem; color: var(--ink); font: 1rem/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif; overflow-wrap: break-word; }
a { color: var(--accent); text-underline-offset: .15em; }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.2; letter-spacing: -.02em; }
h2 { margin: 2.25rem 0 .5rem; font-size: 1.25rem; line-height: 1.3; }
h3 { margin: 1.1rem 0 .35rem; color: var(--muted); font-size: .75rem; letter-spacing: .06em; text-transform: uppercase; }
header { margin-bottom: 1.25rem; padding-bottom: .5rem; border-bottom: 2px solid var(--ink); }
p { margin: .5rem 0; }
.muted, header p, summary { color: var(--muted); font-size: .9rem; }
summary { cursor: pointer; }
details { margin: .4rem 0; }
section { margin-top: 2rem; border-top: 1px solid var(--rule); }
section > h2 { display: flex; justify-content: space-between; align-items: baseline; gap: 1rem; margin-top: 1.25rem; }
img { display: block; max-width: 100%; margin: .5rem 0; background: #fff; }

code, pre { font: .82rem/1.5 var(--mono); }
:not(pre) > code { padding: .1em .3em; border-radius: 3px; background: var(--wash); }
pre { margin: .4rem 0; padding: .6rem .8rem; overflow-x: auto; border-radius: 5px; background: var(--wash); white-space: pre-wrap; tab-size: 2; }
pre.output { max-height: 26rem; border: 1px solid var(--rule); background: none; line-height: 1.3; white-space: pre; }
pre.error { background: var(--none-wash); }
.hljs-keyword, .hljs-literal { color: var(--keyword); }
.hljs-string, .hljs-regexp { color: var(--string); }
.hljs-number { color: var(--figure); }
.hljs-title, .hljs-built_in { color: var(--accent); }
.hljs-comment { color: var(--muted); font-style: italic; }
.prose, .comment, .notice { margin: .4rem 0; padding: .6rem .85rem; border-radius: 5px; background: var(--wash); white-space: pre-wrap; }
.solution { margin: .4rem 0; padding: .1rem .85rem; border-left: 4px solid var(--full); }
.comment { border-left: 4px solid var(--accent); }
.notice { border-left: 4px solid var(--part); background: var(--part-wash); font-size: .92rem; }

.badge { padding: .1rem .6rem; border-radius: 1rem; background: var(--wash); color: var(--muted); font-size: .85rem; font-weight: 600; white-space: nowrap; }
.badge.full { background: var(--full-wash); color: var(--full); }
.badge.part { background: var(--part-wash); color: var(--part); }
.badge.none { background: var(--none-wash); color: var(--none); }
.bar { display: flex; gap: 1px; width: 9rem; height: .8rem; margin-top: .3rem; }
.bar .full { background: var(--full); }
.bar .part { background: var(--part); }
.bar .none { background: var(--none); }
.bar .waiting { background: var(--rule); }

.scroll { overflow-x: auto; }
table { width: 100%; margin: .5rem 0; border-collapse: collapse; font-size: .92rem; font-variant-numeric: tabular-nums; }
th, td { padding: .4rem .6rem; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
th { color: var(--muted); font-size: .8rem; vertical-align: bottom; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.tallies td:first-child { width: 30%; }
.tallies td:last-child { width: 9rem; }
.tallies details { margin: 0; }

nav { display: flex; flex-wrap: wrap; gap: .25rem 1rem; margin-bottom: 1rem; font-size: .9rem; }
nav [aria-current] { color: var(--ink); font-weight: 600; text-decoration: none; }
#progress { position: sticky; top: 0; z-index: 1; margin: 0; padding: .5rem 0; border-bottom: 1px solid var(--rule); background: var(--paper); font-weight: 600; }
.answer { display: grid; grid-template-columns: minmax(0, 1fr) 18rem; gap: .5rem 1.5rem; padding: 1rem 0; border-bottom: 1px solid var(--rule); }
.answer h2 { margin: 0 0 .3rem; font-size: 1rem; }
.answer label { display: block; margin-bottom: .4rem; color: var(--muted); font-size: .85rem; }
input, textarea, button { padding: .3rem .5rem; border: 1px solid var(--muted); border-radius: 4px; background: var(--paper); color: var(--ink); font: inherit; font-size: .95rem; }
input { width: 4.5rem; margin: 0 .3rem; text-align: right; }
textarea { display: block; width: 100%; resize: vertical; }
button { cursor: pointer; }
[aria-invalid="true"] { border-color: var(--none); background: var(--none-wash); }
.state { min-height: 1.3rem; margin: 0 0 .3rem; color: var(--muted); font-size: .85rem; }
.state.problem { color: var(--none); }

@media screen and (max-width: 44rem) { .answer { grid-template-columns: minmax(0, 1fr); } }
@media print {
  body { max-width: none; padding: 0; print-color-adjust: exact; }
  pre.output { max-height: none; white-space: pre-wrap; }
  h2, h3 { break-after: avoid; }
}
`;
