// The page's entry point: it joins the forms to the worker, and draws what comes back.
import { withThousands } from '../../support/show.js';
import { showGas } from '../amounts.js';
import type { Overview, Setup, Step, Update } from '../protocol.js';
import { attempt, onStop } from './activity.js';
import { button, byId, element, fill, setOptions } from './dom.js';
import { EXAMPLES, type Example } from './examples.js';
import { fetchExample, onChoice, onDrop, readFile } from './files.js';
import { forms, offerContracts, readForm, writeForm } from './forms.js';
import { drawReport } from './report.js';
import { Runner } from './runner.js';

const runner = new Runner();
const protocol = byId<HTMLSelectElement>('protocol');

let overview: Overview;
let example: Example | undefined;
/** Each step's gas before the fees were last switched. */
let earlierGas: readonly (bigint | undefined)[] = [];

async function openExample(chosen: Example): Promise<string> {
  const files = Object.entries(chosen.files).map(async ([name, file]) => ({ name, file: await fetchExample(file) }));
  return start({ contracts: await Promise.all(files) }, chosen);
}

/** A contract, perhaps with its metadata; or metadata for the program that is open. */
async function openFiles(files: readonly File[]): Promise<string> {
  const read = await Promise.all(files.map(readFile));
  const metadata = read.find(({ name }) => /\.meta\.txt$/i.test(name));
  const [file, ...others] = read.filter((each) => each !== metadata);
  if (others.length > 0) throw new Error('Choose one .wasm at a time, with its .meta.txt if it is a Gear program.');
  if (file !== undefined) return start({ contracts: [{ name: 'contract.near', file }], metadata });
  if (overview?.chain !== 'gear') throw new Error(`${metadata!.name} is metadata. Choose its Gear program first.`);
  return change({ metadata });
}

async function start(setup: Setup, chosen?: Example): Promise<string> {
  const update = await runner.open(setup, chosen?.setUp ?? []);
  [example, earlierGas] = [chosen, []];
  for (const form of Object.values(forms)) form.reset();
  if (setup.metadata) byId<HTMLSelectElement>('payload-format').value = 'json';
  draw(update);
  const suggestions = Object.entries(chosen?.suggestions ?? {});
  fill(
    byId('suggestions'),
    suggestions.map(([label, step]) => button('.chip', () => writeForm(step).focus(), label)),
  );
  if (suggestions[0]) writeForm(suggestions[0][1]);
  select(undefined);
  return `Opened ${byId('opened').textContent}`;
}

/** Runs the history again on a new chain, with other fees or metadata. */
async function change(changes: Partial<Setup>): Promise<string> {
  const before = runner.reports.map(({ burntGas }) => burntGas);
  draw(await runner.open({ ...runner.setup!, ...changes }, runner.steps));
  if (changes.metadata) byId<HTMLSelectElement>('payload-format').value = 'json';
  else earlierGas = before;
  select(before.length > 0 ? before.length - 1 : undefined);
  return `Switched, and ran ${before.length} steps again on a new chain.`;
}

async function run(step: Step): Promise<string> {
  draw(await runner.run(step));
  select(runner.reports.length - 1);
  const { top } = byId('result').getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) byId('result').scrollIntoView();
  const { title, status, burntGas } = runner.reports.at(-1)!;
  return `${title}: ${status}${burntGas === undefined ? '' : `, ${showGas(burntGas)}`}`;
}

function draw(update: Update): void {
  ({ overview } = update);
  const { chain, contracts, balances, height, mail = [] } = overview;
  const { contracts: files, schedule, metadata } = runner.setup!;
  document.body.dataset.chain = chain;
  const names = [...files.map(({ file }) => file.name), ...(chain === 'gear' && metadata ? [metadata.name] : [])];
  fill(byId('opened'), [
    element('b', names.join(' and ')),
    ` on ${chain === 'near' ? 'NEAR' : 'Gear'}. `,
    example?.about,
  ]);
  fill(byId('height'), [`Height ${withThousands(height)}`]);
  fill(
    byId('balances'),
    balances.flatMap(([name, amount]) => [element('dt', name), element('dd', amount)]),
  );
  if (overview.protocol) {
    offerContracts(contracts);
    setOptions(protocol, overview.protocol.choices.map(String).reverse(), (version) => `Protocol ${version}`);
    protocol.value = String(overview.protocol.version);
    fill(byId('forget-schedule'), [schedule && `Remove ${schedule.name}`]).hidden = !schedule;
  } else {
    const next = overview.programStatus === 'uninitialized' ? ': its first message is its init' : '';
    fill(byId('program'), [
      `The program is ${overview.programStatus}${next}. It exports ${contracts[0]!.methods.join(', ')}.`,
    ]);
    byId<HTMLOptionElement>('json-payload').disabled = !metadata;
    fill(byId('mail'), mail.length > 0 ? mail.map(drawMail) : [element('li.hint', 'No messages.')]);
  }
}

function drawMail({ id, text }: { id: string; text: string }): HTMLElement {
  const action = (kind: string, label: string): HTMLElement =>
    button('', () => attempt(() => run({ ...readForm(forms.gear, kind), mail: id } as Step)), label);
  return element(
    'li',
    element('code', text),
    element('div.actions', action('reply', 'Reply with the payload'), action('claim', 'Claim')),
  );
}

function select(chosen: number | undefined): void {
  const entries = runner.reports.map(({ title, status, burntGas }, index) => {
    const choose = (): void => {
      select(index);
      byId('result').focus();
    };
    const gas = burntGas !== undefined && element('span.gas', showGas(burntGas));
    const entry = button(
      `.${status}`,
      choose,
      element('span.title', `${index + 1}. ${title}`),
      element(status === 'succeeded' ? 'span.unseen' : 'span.badge', status),
      gas,
    );
    return element('li', Object.assign(entry, { ariaCurrent: String(index === chosen) }));
  });
  fill(byId('history'), entries.reverse()).parentElement!.hidden = entries.length === 0;
  byId('welcome').hidden = chosen !== undefined;
  fill(
    byId('report'),
    chosen === undefined ? [] : drawReport(runner.reports[chosen]!, overview.chain, earlierGas[chosen]),
  );
}

function onSubmit(form: HTMLFormElement, stepOf: (kind: string) => Step): void {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void attempt(() => run(stepOf((event.submitter as HTMLButtonElement).value)));
  });
}

for (const [name, each] of Object.entries(EXAMPLES))
  byId(`example-${name}`).addEventListener('click', () => attempt(() => openExample(each)));
for (const form of Object.values(forms)) onSubmit(form, (kind) => readForm(form, kind));
onSubmit(byId('blocks'), () => ({ kind: 'blocks', count: byId<HTMLInputElement>('count').value }));
onDrop((files) => attempt(() => openFiles(files)));
onChoice(byId('wasm'), (files) => attempt(() => openFiles(files)));
onChoice(byId('schedule'), ([file]) => attempt(async () => change({ schedule: await readFile(file!) })));
onChoice(byId('metadata'), ([file]) => attempt(async () => change({ metadata: await readFile(file!) })));
protocol.addEventListener('change', async () => {
  await attempt(() => change({ protocolVersion: Number(protocol.value) }));
  // The switch may have been refused or stopped.
  protocol.value = String(overview.protocol?.version);
});
byId('forget-schedule').addEventListener('click', () => attempt(() => change({ schedule: undefined })));
byId('restart').addEventListener('click', () => attempt(() => start(runner.setup!, example)));
onStop(() => runner.stop());
