// The page's style sheet. An element takes its model's colour from --hue. All text has a contrast of 4.5:1 or more.

const BASE = `
:root {
  color-scheme: light dark; scrollbar-color: var(--muted) var(--ground); scrollbar-gutter: stable;
  --ground: #f5f6f8; --card: #fff; --ink: #1b2330; --muted: #556070; --rule: #dfe3e9; --link: #1a5fb4;
  --notice: #fff4d6; --doubt: #f3c562; --fault: #b3261e; --lightness: 0.5; --hue: 255;
  --shade1: #dbe9f9; --shade2: #aecdf1; --shade3: #74a9e4; --shade4: #2a6cbb; --shade5: #123e78;
}
@media (prefers-color-scheme: dark) {
  :root {
    --ground: #14171c; --card: #1d2129; --ink: #e4e8ee; --muted: #a3adbc; --rule: #323945; --link: #82b6f7;
    --notice: #40361a; --doubt: #735612; --fault: #ffa39c; --lightness: 0.76;
    --shade1: #22344d; --shade2: #274b78; --shade3: #2c63a6; --shade4: #6ea8ee; --shade5: #c2dcfb;
  }
}
* { box-sizing: border-box; --colour: oklch(var(--lightness) 0.14 var(--hue)); scroll-margin-top: 12px; }
[hidden], .toolbar:empty, .named-hits:empty { display: none !important; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 1px; }
body {
  max-width: 1400px; margin: auto; padding: 20px 24px; background: var(--ground); color: var(--ink);
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; text-size-adjust: 100%;
}
h1 { margin: 0 0 12px; font-size: 24px; line-height: 1.25; }
h2 { width: fit-content; margin: 0; font-size: 16px; }
h3 { margin: 0; font-size: 13px; }
p, dl, dd { margin: 0; }
mark { background: var(--doubt); color: var(--ink); }
.program { color: var(--link); font-weight: 600; }
.program span, .muted, dl, .key { color: var(--muted); font-size: 12.5px; font-weight: 400; }
.fact { display: inline-block; }
.scroller { overflow-x: auto; }
.named::before {
  content: ""; display: inline-block; flex: none; width: 10px; height: 10px; margin-right: 6px; border-radius: 3px;
  background: var(--colour);
}

dl, section { border: 1px solid var(--rule); border-radius: 8px; background: var(--card); }
dl { display: grid; grid-template-columns: repeat(4, 1fr); gap: 8px 24px; padding: 10px 16px; }
dd b { display: block; color: var(--ink); font-size: 18px; }
.rules { display: flex; grid-column: 1 / -1; gap: 8px; padding-top: 8px; border-top: 1px solid var(--rule); }
.rules dt { flex: none; }
.rules dd { color: var(--ink); }
section { margin-top: 12px; padding: 12px 16px; }
summary { cursor: pointer; }
summary h2 { display: inline; margin-right: 8px; }
summary .named { margin-left: 4px; }
.notice { margin-top: 12px; padding: 8px 16px; border-radius: 8px; background: var(--notice); }
.notice code { white-space: nowrap; }
.readout { min-height: 1.5em; margin-top: 6px; font-size: 13px; }
.key { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 8px 0; padding: 0; list-style: none; }
`;

const CONTROLS = `
button { padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer; }
.controls, .toolbar { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; margin-top: 8px; }
.controls { align-items: end; }
.controls label { display: grid; }
.controls > :not(.check) > span:first-child { color: var(--muted); font-size: 12.5px; }
.toolbar label, .controls .check, nav, .buttons { display: flex; align-items: center; gap: 6px; }
label { max-width: 100%; }
.toolbar label > span { flex: none; }
.controls .check { min-height: 30px; }
.check input { flex: none; margin: 0; }
nav, .toolbar > .buttons, .toolbar > .key { margin: 0 0 0 auto; }
input:not([type=checkbox]), select, .buttons button, .plain {
  min-width: 0; height: 30px; padding: 0 8px; border: 1px solid var(--muted); border-radius: 5px;
  background: var(--card); color: inherit; font: inherit;
}
::placeholder { color: var(--muted); opacity: 1; }
select { max-width: 260px; }
[type=search] { width: 230px; }
[name=evalue], [name=node] { width: 110px; }
.buttons button, .plain { background: var(--ground); color: var(--link); font-weight: 600; }
.buttons button { width: 32px; text-align: center; }
[aria-disabled=true] { opacity: 0.4; cursor: default; }
input[aria-invalid=true] { border-color: var(--fault); }
.fault { color: var(--fault); font-size: 12.5px; }
`;

const TABLE = `
.hits { width: calc(100% + 32px); margin: 0 -16px; border-collapse: collapse; table-layout: fixed; }
.hits th, .hits td { padding: 6px 8px; text-align: left; vertical-align: top; }
.hits tr > :first-child { padding-left: 16px; }
.hits tr > :last-child { padding-right: 16px; }
.hits tbody, thead { border-block: 1px solid var(--rule); }
thead { background: var(--ground); color: var(--muted); font-size: 12.5px; white-space: nowrap; }
[data-column=Sequence] { width: 26%; }
[data-column=Model] { width: 18%; }
.hits .figure { width: 80px; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.hits [data-column=E-value], .hits [data-column=Domains] { width: 90px; }
.hits [data-column=Bases] { width: 215px; }
.hits .drawing { padding-left: 16px; }
[aria-sort] { color: var(--ink); }
[aria-sort=ascending] button::after { content: " ↑" / ""; }
[aria-sort=descending] button::after { content: " ↓" / ""; }
.opener, .model .named { display: flex; align-items: baseline; }
.opener { color: var(--link); user-select: text; }
.opener::before { content: "▸" / ""; flex: none; width: 14px; }
.opener[aria-expanded=true]::before { content: "▾" / ""; }
.opener ~ div { padding-left: 14px; }
.about { font-size: 13px; font-weight: 400; }
tbody:has([aria-expanded=false]) .brief {
  display: -webkit-box; overflow: hidden; -webkit-box-orient: vertical; -webkit-line-clamp: 2;
}
tr.weak .figure { color: var(--muted); font-style: italic; }
.tag { display: inline-block; padding: 0 8px; border-radius: 9px; background: var(--notice); font-size: 12px; }

.named-hits { max-height: 60vh; margin: 12px 0 0; padding: 0; overflow-y: auto; list-style: none; }
.named-hits li { padding: 3px 0; border-bottom: 1px solid var(--rule); }

.hits .details > td { padding: 0 16px 6px; }
.details h3 { margin-top: 10px; }
pre {
  margin: 4px 0; padding: 2px 6px; overflow-x: auto; border-radius: 6px; background: var(--ground);
  font: 13px/1.4 monospace;
}
pre div { margin: 6px 0; }
.sample { padding: 0 2px; color: var(--ink); font-family: monospace; }
.identical { background: var(--colour); color: var(--card); }
.similar { background: oklch(var(--lightness) 0.14 var(--hue) / 0.2); }
.uncertain { background: var(--notice); color: var(--ink); box-shadow: 0 2px var(--doubt); }
.uncertain > * { background: none; color: inherit; font-weight: 700; }
.doubtful { background: var(--doubt); }
`;

const DRAWINGS = `
.lane { position: relative; height: 20px; }
.own { background: linear-gradient(var(--muted) 0 0) 0 50% / 100% 2px no-repeat; }
.other { height: 10px; }
.plus { border-bottom: 1px solid var(--muted); }
.minus { border-top: 1px solid var(--muted); }
.bar {
  position: absolute; inset-block: 1px; display: flex; flex-wrap: wrap; justify-content: center; min-width: 1px;
  overflow: hidden; border-radius: 9px; background: var(--colour); color: var(--card); font: 11px/18px system-ui;
  white-space: nowrap; pointer-events: none;
}
/* A label that does not fit beside this wraps to a second line, which is out of sight. */
.bar::before { content: ""; width: 1px; height: 18px; }
.bar span { padding: 0 3px; }
.other .bar { inset-block: 2px; }
.other .bar span { display: none; }
/* Round ends would read as arrows here. */
.plus .bar, .minus .bar { min-width: 2px; border-radius: 0; }
.bar.weak { outline: 1px solid var(--colour); outline-offset: -1px; background: var(--card); color: var(--colour); }
.cut-start { border-start-start-radius: 0; border-end-start-radius: 0; }
.cut-end { border-start-end-radius: 0; border-end-end-radius: 0; }
.key .lane { display: inline-block; width: 28px; margin-right: 6px; background: none; vertical-align: middle; }
.key .own { height: 14px; }
.key .bar { width: 100%; }
.zoomable .toolbar { flex-wrap: nowrap; margin-bottom: 4px; }
.zoomable label { min-width: 0; }
.zoomable .scroller > div { overflow: hidden; }
.ruler { display: flex; justify-content: space-between; white-space: nowrap; }

.logo { display: flex; margin-top: 8px; }
svg { display: block; flex: none; fill: var(--muted); font-size: 11px; }
line { stroke: var(--rule); }
.cursor { fill: var(--notice); }
.letter { font: bold 100px monospace; fill: currentColor; user-select: none; }
.residue { margin-left: 6px; }
.acidic, .special, .polar, .basic, .aromatic { color: var(--colour); }
.acidic { --hue: 25; }
.special { --hue: 75; }
.polar { --hue: 150; }
.basic { --hue: 255; }
.aromatic { --hue: 315; }

.heat { margin-top: 8px; overflow: auto; overflow-anchor: none; }
.heat table { position: sticky; top: 0; left: 0; border-spacing: 0; table-layout: fixed; font: 12px/20px monospace; }
.heat th, .heat td { height: 24px; padding: 0; overflow: hidden; white-space: nowrap; cursor: pointer; }
.heat td { border: solid var(--card); border-width: 0 1px 1px 0; text-align: center; }
.heat th { font-weight: 400; }
.heat th:first-child { width: var(--across); padding-right: 8px; text-align: right; }
.heat tr:first-child th { height: var(--down); vertical-align: bottom; }
.heat th span { display: block; margin: 0 auto 6px; writing-mode: vertical-rl; rotate: 180deg; }
.heat :is(td, th):hover, .heat:focus-visible #active-cell { outline: 2px solid var(--ink); outline-offset: -2px; }
.toolbar > .key { gap: 2px; }
.toolbar > .key > :first-child { margin-right: 6px; }
.shade { padding: 0 8px; color: var(--ink); }
.shade0 { background: var(--ground); }
.shade1 { background: var(--shade1); }
.shade2 { background: var(--shade2); }
.shade3 { background: var(--shade3); }
.shade4 { background: var(--shade4); color: var(--card); }
.shade5 { background: var(--shade5); color: var(--card); }
`;

/** Each hit becomes a card, and the headings a row of buttons that sort. */
const NARROW = `
@media (max-width: 1000px) {
  body { padding: 12px 8px; }
  h1 { font-size: 20px; }
  dl { grid-template-columns: 1fr 1fr; gap: 8px 16px; }
  dd b { font-size: 16px; }
  .controls { gap: 8px 12px; }
  .controls label:not(.check) { flex: 1 1 90px; min-width: 0; }
  .controls label:not(.check):has([type=search], [name=model], [name=sample], [name=logo]) { flex-basis: 175px; }
  .controls label:not(.check) > :is(input, select) { width: 100%; max-width: none; font-size: 16px; }
  .hits, .hits tbody, .hits thead, .hits th, .hits td { display: block; }
  .hits tbody { border-top: 0; }
  .hits tr { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 2px 10px; padding: 8px 16px; }
  .hits tr > :is(th, td):nth-child(n) { width: 100%; padding: 0; }
  .hits tr > :is(.figure, [data-column]):is(th, td):nth-child(n) { width: auto; text-align: left; }
  .hits thead tr { justify-content: start; gap: 0 14px; padding-block: 2px; }
  .hits thead .drawing { display: none; }
  thead button { padding: 5px 0; }
  .hits tr.details { padding-top: 0; }
  .opener ~ div { padding-left: 0; }
  td.figure::before { content: attr(data-label); display: block; color: var(--muted); font-size: 11px; }
}
`;

export const STYLE = BASE + CONTROLS + TABLE + DRAWINGS + NARROW;
