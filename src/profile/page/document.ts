import type { CallProfile } from '../call-profile.js';
import { licences, script } from './bundle.js';
import { STYLE } from './style.js';

export interface PageData {
  readonly title: string;
  readonly calls: readonly CallProfile[];
}

const escaped = (text: string): string => text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);

/** Names reach the page only as JSON in which no tag can start, and its script sets them only as text. */
export function pageOf(data: PageData): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="gasworks">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>${escaped(data.title)}</title>
<style>${STYLE}</style>
<header>
  <h1>${escaped(data.title)}</h1>
  <p id="summary"></p>
</header>
<nav>
  <select id="call" aria-label="Call"></select>
  <input id="search" type="search" placeholder="Search functions" aria-label="Search functions">
  <button id="reset" type="button">Reset zoom</button>
  <span id="matches" role="status"></span>
  <span class="legend"><i class="function"></i>Contract <i class="host"></i>Host <i class="fee"></i>Fee</span>
</nav>
<div id="graph"></div>
<div id="tip" hidden></div>
<section id="failures"></section>
<h2>Where most gas is burnt</h2>
<table>
  <thead><tr><th>Own gas<th>Share<th>Calls<th>Name</thead>
  <tbody id="hottest"></tbody>
</table>
<details><summary>Drawn with d3-flame-graph and D3. Licences</summary><pre>${escaped(licences)}</pre></details>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</html>
`;
}
