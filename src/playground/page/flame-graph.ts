// A flame graph of plain buttons, which a keyboard and a screen reader can use.
import type { CallProfile, Frame } from '../../profile/index.js';
import { shortName } from '../../profile/page/figures.js';
import { printable, withThousands } from '../../support/show.js';
import { showGas } from '../amounts.js';
import { button, element, fill } from './dom.js';

/** Narrower frames appear once the graph is zoomed. */
const LEAST_SHARE = 0.004;

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

export function flameGraph(profiles: readonly CallProfile[]): HTMLElement {
  const children = profiles.map(({ root }) => root);
  const gas = children.reduce((sum, child) => sum + child.gas, 0);
  const root: Frame =
    children.length === 1 ? children[0]! : { name: 'all calls', kind: 'call', calls: 1, gas, selfGas: 0, children };
  const [graph, caption] = [element('div.flame'), element('p.caption')];
  let cells: HTMLElement[] = [];

  const describe = (frame: Frame): string =>
    `${frame.name}: ${withThousands(frame.gas)} gas (${((100 * frame.gas) / (gas || 1)).toFixed(1)}%), ` +
    `${showGas(frame.selfGas)} of its own`;

  function cell(path: readonly Frame[]): HTMLElement {
    const frame = path.at(-1)!;
    const name = frame.kind === 'function' ? shortName(frame.name) : frame.name;
    const made = button(`.frame.${frame.kind}`, () => zoom(path).focus(), element('span', name));
    Object.assign(made, { tabIndex: -1, ariaLabel: printable(describe(frame)) });
    for (const event of ['focus', 'pointerenter']) made.addEventListener(event, () => fill(caption, [describe(frame)]));
    cells.push(made);
    return made;
  }

  function branch(path: readonly Frame[], least: number): HTMLElement {
    const frame = path.at(-1)!;
    const [own, below] = [cell(path), element('div.below')];
    for (const child of frame.children.filter((each) => each.gas > least)) {
      const drawn = below.appendChild(branch([...path, child], least));
      drawn.style.width = `${(100 * child.gas) / frame.gas}%`;
    }
    return element('div', own, below);
  }

  /** Returns the cell of the path's last frame, which is the graph's one stop for the Tab key. */
  function zoom(path: readonly Frame[]): HTMLElement {
    cells = [];
    const above = path.slice(1).map((_, depth) => cell(path.slice(0, depth + 1)));
    fill(graph, [...above, branch(path, path.at(-1)!.gas * LEAST_SHARE)]);
    return Object.assign(cells[above.length]!, { tabIndex: 0 });
  }

  graph.addEventListener('keydown', (event) => {
    const step = KEY_STEPS[event.key];
    if (event.key === 'Escape') zoom([root]).focus();
    if (step === undefined) return;
    event.preventDefault();
    const [from, to] = [event.target as HTMLElement, cells[cells.indexOf(event.target as HTMLElement) + step]];
    if (to === undefined) return;
    [from.tabIndex, to.tabIndex] = [-1, 0];
    to.focus();
  });
  Object.assign(graph, { role: 'group', ariaLabel: 'Flame graph' });
  zoom([root]);
  fill(caption, ['Width is gas. Choose a frame to zoom; the arrow keys move, and Escape zooms out.']);
  const legend = Object.entries({ function: 'Contract', host: 'Host', fee: 'Fee' });
  return element(
    'div',
    element('p.legend', ...legend.map(([kind, name]) => element(`span.${kind}`, name))),
    graph,
    caption,
  );
}
