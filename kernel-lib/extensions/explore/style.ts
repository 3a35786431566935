/** A live table's look. The class is doubled to outweigh JupyterLab's rules for tables, and an app's. */
export const TABLE_STYLE = `
& {
  --kt-ink: light-dark(#1c2330, #e6e9ee); --kt-muted: light-dark(#5b6573, #a3adba); --kt-paper: light-dark(#fff, #14171c);
  --kt-wash: light-dark(#f4f6f8, #1f242c); --kt-rule: light-dark(#d5dae1, #39414d); --kt-accent: light-dark(#2b5fa8, #7fb0f5);
  position: relative; display: flex; flex-direction: column; gap: 8px; width: 100%; contain: inline-size; padding: 4px 0;
  color: var(--kt-ink); font: 13px/1.4 system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif; text-align: left;
}
[data-jp-theme-light="false"] & { color-scheme: dark; }
&, & * { box-sizing: border-box; }
& :focus-visible { outline: 2px solid var(--kt-accent); outline-offset: -2px; }
&[aria-busy="true"] tbody { opacity: .4; transition: opacity .2s .25s; }
& button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
& :is(input, select, .kt-button) { display: inline-block; width: auto; max-width: 100%; min-height: 28px; margin: 0; padding: 3px 10px; border: 1px solid var(--kt-rule); border-radius: 6px; background: var(--kt-paper); color: var(--kt-ink); font: inherit; }
& .kt-button:is(:hover, [aria-expanded="true"]) { border-color: var(--kt-accent); }
& .kt-button[aria-disabled="true"] { border-color: var(--kt-rule); opacity: .45; cursor: default; }
& .kt-primary { border-color: var(--kt-accent); background: var(--kt-accent); color: var(--kt-paper); font-weight: 600; }
& .kt-primary:focus-visible { outline-offset: 1px; }
& .kt-bar { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; }
& :is([data-key="tools"], .kt-pager, .kt-problem) > :first-child { margin-right: auto; }
& .kt-pager { color: var(--kt-muted); }
& .kt-panel { padding: 8px 10px; border-radius: 6px; background: var(--kt-wash); }
& .kt-chip { padding: 3px 10px; border-radius: 12px; background: color-mix(in srgb, var(--kt-accent) 18%, transparent); overflow-wrap: anywhere; }
& .kt-problem { padding: 8px 10px; border-left: 4px solid #d04437; background: #d044371f; white-space: pre-wrap; overflow-wrap: anywhere; }
& .kt-codes { display: flex; flex-direction: column; gap: 8px; }
& .kt-code { display: flex; align-items: flex-start; gap: 8px; }
& .kt-code pre { flex: 1; min-width: 0; max-height: 16em; margin: 0; padding: 8px; overflow: auto; border-radius: 4px; background: var(--kt-paper); color: inherit; font: 12px/1.5 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; white-space: pre-wrap; overflow-wrap: anywhere; }

& .kt-scroll { width: fit-content; max-width: 100%; max-height: 760px; overflow: auto; border: 1px solid var(--kt-rule); border-radius: 6px; background: var(--kt-paper); }
& table { width: max-content; min-width: 0; margin: 0; border: 0; border-collapse: separate; border-spacing: 0; table-layout: auto; color: inherit; font: inherit; font-variant-numeric: tabular-nums; }
& thead { position: sticky; top: 0; z-index: 1; border: 0; background: var(--kt-paper); }
& tbody tr:nth-child(n) { background: none; }
& tbody tr:hover { background: var(--kt-wash); }
& :is(th, td) { max-width: none; padding: 4px 12px; border: 0; border-bottom: 1px solid color-mix(in srgb, var(--kt-rule) 55%, transparent); text-align: left; white-space: pre; }
& tbody tr:last-child td { border-bottom: 0; }
& .kt-num { text-align: right; }
& .kt-null { color: var(--kt-muted); font-style: italic; }
& th { padding-bottom: 0; border-bottom: 0; font-weight: 600; }
& thead td { padding-top: 0; border-bottom-color: var(--kt-rule); vertical-align: top; }
& .kt-name { display: flex; align-items: center; }
& .kt-num .kt-name { flex-direction: row-reverse; }
& .kt-name button { min-height: 24px; white-space: pre; }
& .kt-funnel { width: 24px; color: var(--kt-muted); opacity: .7; }
& :is(.kt-arrow, .kt-on, .kt-name button:hover) { color: var(--kt-accent); opacity: 1; }
& .kt-arrow { font-size: 10px; }
& .kt-summary { width: max-content; min-width: 104px; color: var(--kt-muted); font-size: 11px; }
& .kt-num .kt-summary { margin-left: auto; }
& .kt-ends { display: flex; justify-content: space-between; gap: 10px; }
& .kt-picture { height: 50px; margin-top: 2px; }
& .kt-bars { display: flex; align-items: flex-end; gap: 1px; height: 33px; border-bottom: 1px solid var(--kt-rule); }
& .kt-bars i { flex: 1; background: var(--kt-accent); opacity: .75; }
& .kt-common { display: flex; justify-content: space-between; gap: 6px; width: 100%; max-width: 180px; margin-bottom: 1px; padding: 0 3px; background: linear-gradient(to right, color-mix(in srgb, var(--kt-accent) 28%, transparent) var(--kt-share), transparent 0); color: var(--kt-ink); }
& .kt-common :first-child { overflow: hidden; text-overflow: ellipsis; white-space: pre; }
& .kt-common:hover { color: var(--kt-accent); }
`.replaceAll("&", ".kt.kt.kt");
