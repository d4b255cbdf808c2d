// The page's style sheet. An element takes its model's colour from --hue.

export const STYLE = `
:root {
  color-scheme: light dark;
  --ground: #f5f6f8; --card: #fff; --ink: #1b2330; --muted: #5a6575; --rule: #dfe3e9; --link: #1a5fb4;
  --notice: #fff4d6; --doubt: #f3c562; --shade: 0.53;
}
@media (prefers-color-scheme: dark) {
  :root {
    --ground: #14171c; --card: #1d2129; --ink: #e4e8ee; --muted: #9aa5b5; --rule: #323945; --link: #82b6f7;
    --notice: #40361a; --doubt: #80611a; --shade: 0.75;
  }
}
* { box-sizing: border-box; --colour: oklch(var(--shade) 0.14 var(--hue)); }
:focus-visible { outline: 2px solid var(--link); outline-offset: 1px; }
body {
  max-width: 1400px; margin: auto; padding: 20px 24px; background: var(--ground); color: var(--ink);
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0 0 14px; font-size: 24px; }
h2 { margin: 0; padding: 12px 16px 0; font-size: 16px; }
h3 { margin: 10px 0 4px; font-size: 13px; }
p { margin: 0; }
.program { color: var(--link); font-weight: 600; }
.program span, .muted, dl { color: var(--muted); font-size: 12.5px; font-weight: 400; }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(200px, 1fr)); gap: 12px; margin: 0; }
dl div, section, .notice { border: 1px solid var(--rule); border-radius: 8px; background: var(--card); }
dl div, .notice { padding: 10px 16px; }
dd { margin: 0; }
dd b { display: block; color: var(--ink); font-size: 18px; }
section, .notice { margin-top: 12px; }
.notice { background: var(--notice); }
.scroller { overflow-x: auto; }

button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
.controls, label, nav { display: flex; align-items: center; gap: 8px; }
.controls { flex-wrap: wrap; gap: 8px 20px; padding: 8px 16px 12px; }
label, nav { white-space: nowrap; }
nav { margin-left: auto; }
input, select, nav button {
  padding: 4px 8px; border: 1px solid var(--muted); border-radius: 5px; background: var(--card);
  color: inherit; font: inherit;
}
select { max-width: 200px; }
[type=search] { width: 230px; }
[type=number] { width: 110px; }
[aria-disabled=true] { opacity: 0.4; cursor: default; }

table { width: 100%; min-width: 1000px; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 6px 10px; border-top: 1px solid var(--rule); text-align: left; }
th, td, th > * { max-width: 100%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
tr > :first-child { padding-left: 16px; }
tr > :last-child { padding-right: 16px; }
thead { background: var(--ground); color: var(--muted); font-size: 12.5px; }
thead .name { width: 11%; }
thead .name:first-child { width: 23%; }
.figure { width: 92px; text-align: right; font-variant-numeric: tabular-nums; }
[aria-sort] { color: var(--ink); }
[aria-sort=ascending] button::after { content: " ↑" / ""; }
[aria-sort=descending] button::after { content: " ↓" / ""; }
tbody tr:first-child:hover { background: var(--ground); }
.opener { display: block; color: var(--link); }
.opener::before { content: "▸" / ""; display: inline-block; width: 14px; }
.opener[aria-expanded=true]::before { content: "▾" / ""; }
.opener + div { padding-left: 14px; }
.swatch { display: inline-block; width: 10px; height: 10px; border-radius: 3px; background: var(--colour); }
td .swatch { margin-right: 6px; }

.sequence {
  position: relative; height: 26px; background: linear-gradient(var(--muted) 0 0) 0 8px / 100% 2px no-repeat;
}
.domain {
  position: absolute; top: 0; height: 18px; min-width: 2px; overflow: hidden; border-radius: 7px;
  background: var(--colour); color: var(--card); font-size: 11px; container-type: inline-size;
}
@container (width < 32px) { .domain span { opacity: 0; } }
i.domain { top: 21px; height: 5px; }
.domain.weak { border: 1px dashed var(--colour); background: var(--card); color: var(--colour); }
tr.weak .figure { color: var(--muted); font-style: italic; }
.cut-start { border-start-start-radius: 0; border-end-start-radius: 0; }
.cut-end { border-start-end-radius: 0; border-end-end-radius: 0; }

.details > td { padding: 0 30px 8px; border-top: 0; white-space: normal; }
pre { margin: 0; padding: 4px 12px; overflow-x: auto; border-radius: 6px; background: var(--ground); font-size: 13px; }
pre div { margin: 6px 0; }
.identical { background: var(--colour); color: var(--card); }
.similar { background: oklch(var(--shade) 0.14 var(--hue) / 0.2); }
.uncertain { background: var(--notice); box-shadow: 0 2px var(--doubt); }
.uncertain > * { background: none; color: inherit; font-weight: 700; }
.doubtful { background: var(--doubt); }

.logo { margin: 0 16px 10px; }
svg { display: block; fill: var(--muted); font-size: 11px; }
line { stroke: var(--rule); }
.letter { font: bold 100px monospace; fill: var(--colour); }
.aliphatic { fill: var(--ink); }
.acidic { --hue: 25; }
.special { --hue: 75; }
.polar { --hue: 150; }
.basic { --hue: 255; }
.aromatic { --hue: 315; }
`;
