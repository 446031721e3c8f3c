/** An element with the class `pass`, `fail` or `skip` gets `--tone` and `--tint` to match. */
export const STYLES = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #ffffff; --text: #1c2128; --muted: #59636e; --rule: #dde1e6; --code: #f2f4f7; --focus: #0a5fd0;
  --pass: #17692f; --pass-tint: #dff5e4; --fail: #b3202c; --fail-tint: #fde7e7; --skip: #775300; --skip-tint: #fdf2cf;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1216; --card: #181c22; --text: #e6eaef; --muted: #9ba5b1; --rule: #2d333c; --code: #10141a; --focus: #6cb0ff;
    --pass: #6fdc8c; --pass-tint: #14301d; --fail: #ff9b9b; --fail-tint: #401a1d; --skip: #f0cb62; --skip-tint: #372c0f;
  }
}
.pass { --tone: var(--pass); --tint: var(--pass-tint); }
.fail, .error { --tone: var(--fail); --tint: var(--fail-tint); }
.skip, .not-run { --tone: var(--skip); --tint: var(--skip-tint); }

* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--focus); outline-offset: 2px; }
body { margin: 0 auto; max-width: 72rem; padding: 1.5rem 1rem 4rem; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; }
h1, h2, h3, p, dl { margin: 0; }
h2 { margin: 1.75rem 0 .5rem; font-size: 1.15rem; }
code, pre { font: 13px/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; overflow-wrap: anywhere; }
pre { margin: 0; padding: .5rem .75rem; overflow-x: auto; background: var(--code); border: 1px solid var(--rule); border-radius: 6px; tab-size: 4; }
mark { color: inherit; background: var(--tint); border-bottom: 2px solid var(--tone); }
.line { margin-right: 1rem; color: var(--muted); user-select: none; }
.diff { display: grid; padding: .35rem 0; }
.diff .row { padding: 0 .75rem; border-left: 3px solid transparent; }
.diff .row:not(.same) { background: var(--tint); }
.diff .row[aria-current] { border-color: var(--text); font-weight: 700; }
.diff .line { display: inline-block; width: 4ch; text-align: right; }
.muted, small, dt, .notes { color: var(--muted); }
.text { white-space: pre-wrap; overflow-wrap: anywhere; }
.scroll { overflow-x: auto; }
.skip-link:not(:focus) { position: absolute; left: -100vw; }

.card, .verdict { margin-top: .75rem; background: var(--card); border: 1px solid var(--rule); border-radius: 10px; }
.verdict { margin-top: 0; padding: 1rem 1.25rem; border-left: 6px solid var(--tone); }
.verdict h1 { color: var(--tone); font-size: 1.9rem; line-height: 1.25; }
.product { color: var(--muted); font-size: .85rem; }
.badge { display: inline-block; min-width: 3.4rem; padding: 0 .45rem; border-radius: 5px; background: var(--tint);
  color: var(--tone); font-size: 12px; font-weight: 700; line-height: 1.75; text-align: center; white-space: nowrap; }
.notes { margin: .75rem 0 0; padding-left: 1.25rem; font-size: .875rem; }
.gate-notes summary { padding: .25rem 0 0 .25rem; color: var(--muted); font-size: .875rem; }
.gate-notes .notes { margin-top: .25rem; }

table { width: 100%; border-collapse: collapse; text-align: left; }
.grid th, .grid td { padding: .45rem 1rem; white-space: nowrap; }
.grid thead th { color: var(--muted); font-size: .85rem; }
.grid tbody tr { border-top: 1px solid var(--rule); }
.grid a { color: inherit; text-decoration: none; }
.grid a:hover .badge { text-decoration: underline; }
.checks th, .checks td { width: 1%; padding: .15rem 1rem .15rem 0; font-weight: 400; white-space: nowrap; }
.checks td:last-child { width: auto; white-space: normal; }

form { display: flex; flex-wrap: wrap; gap: .5rem .75rem; align-items: end; }
label { display: grid; color: var(--muted); font-size: .8rem; }
label.grow { flex: 1 1 14rem; }
label.tick, output { display: flex; gap: .3rem; align-items: center; height: 2.1rem; font-size: .875rem; }
input[type=search], select { height: 2.1rem; max-width: 100%; padding: 0 .5rem; border: 1px solid var(--rule);
  border-radius: 6px; background: var(--card); color: var(--text); font: inherit; font-size: .9rem; }

summary { padding: .6rem 1rem; border-radius: 10px; cursor: pointer; overflow-wrap: anywhere; }
summary .badge { margin: 0 .35rem; }
.body { display: grid; grid-template-columns: minmax(0, 1fr); gap: .75rem; padding: .9rem 1rem 1rem; border-top: 1px solid var(--rule); }
.finding { display: grid; grid-template-columns: minmax(0, 1fr); gap: .4rem; padding: .1rem 0 .1rem .9rem; border-left: 3px solid var(--tone); }
.finding + .finding { margin-top: .5rem; }
.finding h3 { font-size: 1rem; font-weight: 600; }
.meta { font-size: .875rem; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .1rem .75rem; font-size: .925rem; }
dd { margin: 0; }
.flow { margin: 0; padding-left: 1.5em; }
`;
