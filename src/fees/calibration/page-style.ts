import { markup } from './markup.js';

export const STYLE = markup`
:root { color-scheme: light dark; --ink: #1c2430; --faint: #5d6877; --line: #e2e6eb; --paper: #fff; --wash: #f5f7f9;
  --under: #c8401f; --over: #2a6fb8; --charged: #b87800; }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e8ee; --faint: #9aa5b3; --line: #2c343f; --paper: #14181e;
  --wash: #1c222a; --under: #ff8a66; --over: #6db1f5; --charged: #e8b040; } }
body { font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 1280px;
  margin: 0 auto; padding: 20px 24px 60px; }
h1 { font-size: 24px; margin: 0 0 8px; }
h2 { font-size: 18px; margin: 26px 0 4px; }
h3 { font-size: 13px; margin: 0 0 4px; overflow-wrap: anywhere; }
p { margin: 6px 0; }
a { color: inherit; text-decoration: none; }
a:hover, nav a { text-decoration: underline; }
nav a { margin-right: 16px; color: var(--over); }
.notice { border-left: 4px solid var(--charged); background: var(--wash); padding: 8px 12px; }
.faint, th { color: var(--faint); }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
.ranking { width: 100%; }
th { font-weight: 500; text-align: left; }
th, td { padding: 2px 12px 2px 0; border-bottom: 1px solid var(--line); }
.number { text-align: right; white-space: nowrap; }
.ranking td:not(:first-child) { white-space: nowrap; }
.under { color: var(--under); }
.over { color: var(--over); }
.bar { width: 160px; height: 12px; display: block; fill: currentColor; }
.bar path { stroke: var(--faint); }
summary { cursor: pointer; color: var(--over); padding: 4px 0; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(340px, 1fr)); gap: 12px; margin-top: 10px; }
figure { margin: 0; padding: 10px 12px; border: 1px solid var(--line); border-radius: 6px; }
figure:target { border-color: var(--over); }
figcaption { font-size: 12px; overflow-wrap: anywhere; }
figcaption p { margin: 2px 0; }
.key { width: 26px; height: 10px; margin: 0 5px 0 12px; }
text { font-size: 10px; fill: var(--faint); }
circle { fill: var(--ink); }
.grid { stroke: var(--line); }
.range { stroke: var(--faint); }
.fitted, .charged { fill: none; stroke-width: 2; stroke: var(--over); }
.charged { stroke: var(--charged); stroke-dasharray: 5 3; }
`;
