// The page's script. Only scripts/build.js reads this file, to make bundle.js.
import flamegraph, { type Cell, type Chart } from 'd3-flame-graph';
import { select } from 'd3-selection';
import { titleOf, type CallProfile, type Frame } from '../call-profile.js';
import { stackLines } from '../stack-lines.js';
import type { PageData } from './document.js';
import { count, findFrames, roundGas, share, shortName, totalsOf } from './figures.js';

const HOTTEST = 15;
const MAX_FAILURES = 10;

const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const [graph, tip] = [byId('graph'), byId('tip')];
const [picker, search] = [byId<HTMLSelectElement>('call'), byId<HTMLInputElement>('search')];

/** The library reads each frame's gas from `value`. */
const { calls } = JSON.parse(byId('data').textContent, (_, item) =>
  item?.selfGas === undefined ? item : Object.assign(item, { value: item.gas }),
) as PageData;

let root: Frame;
let chart: Chart<Frame>;

/** Strings become text nodes, never markup. */
function element(tag: string, ...content: (string | Node)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

function rootOf(shown: readonly CallProfile[]): Frame {
  // The library notes the zoom in the frames themselves.
  const children = shown.map((call) => ({ ...structuredClone(call.root), name: titleOf(call) }));
  if (children.length === 1) return children[0]!;
  const gas = children.reduce((sum, child) => sum + child.gas, 0);
  return Object.assign({ name: 'all calls', kind: 'call', calls: 1, gas, selfGas: 0, children } as const, {
    value: gas,
  });
}

function colourOf({ data: { kind, name }, highlight }: Cell<Frame>): string {
  if (highlight) return 'hsl(285 80% 78%)';
  if (kind === 'host') return 'hsl(205 75% 72%)';
  if (kind === 'fee') return 'hsl(145 42% 70%)';
  if (kind !== 'function') return '#d5d9e0';
  const hash = Array.from(name).reduce((sum, char) => (sum * 31 + char.codePointAt(0)!) % 1009, 0);
  return `hsl(${18 + (hash % 28)} 90% ${68 + (hash % 9)}%)`;
}

function showTip({ clientX, clientY }: MouseEvent, { data: frame }: Cell<Frame>): void {
  tip.replaceChildren(
    element('b', frame.name),
    element('div', `${count(frame.gas)} gas, ${share(frame.gas, root.gas)} of the whole`),
    element('div', `${count(frame.selfGas)} of its own, in ${count(frame.calls)} call${frame.calls === 1 ? '' : 's'}`),
  );
  tip.hidden = false;
  tip.style.left = '0';
  tip.style.left = `${Math.max(0, Math.min(clientX + 12, innerWidth - tip.offsetWidth - 24))}px`;
  tip.style.top = `${clientY + 18 + tip.offsetHeight < innerHeight ? clientY + 18 : clientY - 12 - tip.offsetHeight}px`;
}

const isMatch = ({ name }: Frame, term: string): boolean =>
  term !== '' && name.toLowerCase().includes(term.toLowerCase());

function highlightMatches(): void {
  chart.search(search.value);
  const gas = findFrames(root, (frame) => isMatch(frame, search.value)).reduce((sum, frame) => sum + frame.gas, 0);
  byId('matches').textContent = search.value && `${roundGas(gas)} (${share(gas, root.gas)}) in matches`;
}

function drawGraph(): void {
  chart = flamegraph<Frame>()
    .width(graph.clientWidth)
    .cellHeight(21)
    .minFrameSize(1)
    .inverted(true)
    .resetHeightOnZoom(true)
    .transitionDuration(0)
    .getName(({ data }) => (data.kind === 'function' ? shortName(data.name) : data.name))
    .setColorMapper(colourOf)
    .setSearchMatch(({ data }, term) => isMatch(data, term))
    .tooltip(Object.assign(() => {}, { show: showTip, hide: () => (tip.hidden = true) }));
  graph.replaceChildren();
  select(graph).datum(root).call(chart);
  highlightMatches();
}

function listHottest(): void {
  const rows = totalsOf(root)
    .slice(0, HOTTEST)
    .map(({ name, kind, selfGas, calls }) => {
      const figures = [roundGas(selfGas), share(selfGas, root.gas), count(calls)].map((text) => element('td', text));
      return element('tr', ...figures, element('td', Object.assign(element('i'), { className: kind }), name));
    });
  byId('hottest').replaceChildren(...rows);
}

function listFailures(failed: readonly CallProfile[]): void {
  const parts = failed
    .slice(0, MAX_FAILURES)
    .flatMap((call) => [
      element('h2', `${titleOf(call)} failed: ${call.failure!.message}`),
      element('pre', stackLines(call.failure!.stack).join('\n')),
    ]);
  byId('failures').replaceChildren(...parts);
}

function show(): void {
  const shown = picker.selectedIndex > 0 ? [calls[picker.selectedIndex - 1]!] : calls;
  const failed = shown.filter(({ failure }) => failure);
  root = rootOf(shown);
  const ending = failed.length === 0 ? '' : shown.length === 1 ? ' It failed.' : ` ${count(failed.length)} failed.`;
  const subject = shown.length === 1 ? titleOf(shown[0]!) : `${count(shown.length)} calls`;
  byId('summary').textContent =
    `${subject} burnt ${roundGas(root.gas)} (${count(root.gas)} gas).${ending} Width is gas. Click a frame to zoom.`;
  listFailures(failed);
  listHottest();
  drawGraph();
}

picker.append(new Option('All calls'));
calls.forEach((call, index) =>
  picker.append(
    new Option(`${index + 1}. ${titleOf(call)}: ${roundGas(call.root.gas)}${call.failure ? ', failed' : ''}`),
  ),
);
picker.hidden = calls.length < 2;
picker.addEventListener('change', show);
search.addEventListener('input', highlightMatches);
byId('reset').addEventListener('click', () => chart.resetZoom());
addEventListener('resize', show);
show();
