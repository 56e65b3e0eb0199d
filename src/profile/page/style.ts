export const STYLE = `
body { margin: 24px 28px; font: 14px/1.45 system-ui, sans-serif; color: #1d2330; background: #fff; }
h1 { margin: 0; font-size: 20px; overflow-wrap: anywhere; }
h2 { margin: 18px 0 6px; font-size: 15px; overflow-wrap: anywhere; }
#summary { margin: 2px 0 14px; color: #566072; }
nav { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; margin-bottom: 12px; }
nav > select, nav > input, nav > button { max-width: 100%; padding: 4px 10px; border: 1px solid #c6ccd6; border-radius: 5px; font: inherit; background: #fff; }
#search { width: 240px; }
.legend { margin-left: auto; color: #566072; }
i { display: inline-block; width: 11px; height: 11px; margin: 0 5px -1px 10px; border-radius: 2px; background: #d5d9e0; }
td i { margin-left: 0; }
i.function { background: hsl(32 90% 70%); }
i.host { background: hsl(205 75% 72%); }
i.fee { background: hsl(145 42% 70%); }
#graph svg { display: block; }
#graph rect { stroke: #fff; rx: 2px; cursor: pointer; }
#graph g:hover rect { stroke: #1d2330; }
#graph .fade { opacity: 0.55; }
.d3-flame-graph-label { margin: 0 5px; overflow: hidden; font-size: 12px; line-height: 21px; white-space: nowrap; text-overflow: ellipsis; }
#tip { position: fixed; max-width: min(560px, 80vw); padding: 7px 10px; border-radius: 5px; font-size: 13px; color: #fff; background: #1d2330; overflow-wrap: anywhere; pointer-events: none; }
#failures h2 { color: #b3261e; }
pre { margin: 0; font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 16px 3px 0; border-bottom: 1px solid #e8ebf0; text-align: right; white-space: nowrap; vertical-align: top; }
th { font-weight: 500; color: #566072; }
th:last-child, td:last-child { width: 100%; text-align: left; white-space: normal; overflow-wrap: anywhere; }
details { margin-top: 20px; font-size: 12px; color: #566072; }
`;
