import type { CallProfile } from '../../profile/index.js';
import { stackLines } from '../../profile/stack-lines.js';
import { withThousands } from '../../support/show.js';
import { showGas } from '../amounts.js';
import type { Change, Overview, Report, Row } from '../protocol.js';
import { element } from './dom.js';
import { flameGraph } from './flame-graph.js';

const [MAX_ITEMS, MAX_STACKS, MAX_INDENT] = [200, 5, 8];

const HEADINGS = {
  near: { value: 'Returned', logs: 'Logs', rows: 'Receipts' },
  gear: { value: 'Reply', logs: 'Debug lines', rows: 'Messages' },
};

/** `earlier` is the step's gas before the fees were last switched. */
export function drawReport(report: Report, chain: Overview['chain'], earlier: bigint | undefined): HTMLElement[] {
  const { title, status, burntGas, note, value, error, logs = [], rows = [], changes = [], profiles = [] } = report;
  const headings = HEADINGS[chain];
  const stacks = profiles.filter(({ failure }) => failure?.stack.length).slice(0, MAX_STACKS);
  const facts = [burntGas !== undefined && `${withThousands(burntGas)} gas burnt.`, note, change(burntGas, earlier)];
  return [
    element(
      'div.headline',
      element(`span.badge.${status}`, status),
      element('h2', title),
      burntGas !== undefined && element('strong', showGas(burntGas)),
    ),
    element('p.hint', facts.filter(Boolean).join(' ')),
    error !== undefined && part('Error', element('pre.error', error)),
    ...stacks.map(drawStack),
    value !== undefined && part(headings.value, element('pre', value)),
    rows.length > 0 && part(headings.rows, ...list('ol.tree', rows, drawRow)),
    logs.length > 0 && part(headings.logs, ...list('ol.lines', logs, (line) => element('li', line))),
    profiles.length > 0 && part('Gas by call stack', flameGraph(profiles)),
    changes.length > 0 && part('State changes', ...list('ol.lines', changes, drawChange)),
  ].filter((each) => each !== false);
}

function change(gas: bigint | undefined, earlier: bigint | undefined): string | undefined {
  if (gas === undefined || earlier === undefined) return undefined;
  if (gas === earlier) return 'It burnt the same before the switch.';
  const difference = gas > earlier ? `${showGas(gas - earlier)} more` : `${showGas(earlier - gas)} less`;
  return `It burnt ${difference} than before the switch.`;
}

function part(heading: string, ...content: HTMLElement[]): HTMLElement {
  return Object.assign(element('section', element('h3', heading), ...content), { ariaLabel: heading });
}

function list<Item>(selector: string, items: readonly Item[], draw: (item: Item) => HTMLElement): HTMLElement[] {
  const shown = element(selector, ...items.slice(0, MAX_ITEMS).map(draw));
  const rest = items.length - MAX_ITEMS;
  return rest > 0 ? [shown, element('p.hint', `And ${withThousands(rest)} more.`)] : [shown];
}

function drawStack({ name, failure }: CallProfile): HTMLElement {
  return part(
    'Stack of the failure',
    element('p.hint', `In ${name}, innermost first.`),
    element('pre', stackLines(failure!.stack).join('\n')),
  );
}

function drawRow({ depth, title, status, burntGas, notes }: Row): HTMLElement {
  const gas =
    burntGas > 0n && Object.assign(element('span.gas', showGas(burntGas)), { title: `${withThousands(burntGas)} gas` });
  const row = element(
    `li.${status}`,
    element(
      'div.line',
      element('b', title),
      element(status === 'succeeded' ? 'span.unseen' : `span.badge.${status}`, status),
      gas,
    ),
    ...notes.map((note) => element('div.note', note)),
  );
  row.ariaLevel = String(depth + 1);
  row.style.setProperty('--depth', String(Math.min(depth, MAX_INDENT)));
  return row;
}

function drawChange({ account, key, before, after }: Change): HTMLElement {
  const verb = before === undefined ? 'added' : after === undefined ? 'removed' : 'changed';
  return element(
    'li',
    element('div', element('b', account), ` ${verb} `, key),
    before !== undefined && element('del', `− ${before}`),
    after !== undefined && element('ins', `+ ${after}`),
  );
}
