// The bar that says what is running, what came of it, or why it could not run.
import { byId, fill } from './dom.js';
import { Stopped } from './runner.js';

const [bar, status, problem, stop] = [byId('activity'), byId('status'), byId('problem'), byId('stop')];

let isBusy = false;

/** Runs one task at a time. The task returns a sentence for a screen reader, since the eye has the result. */
export async function attempt(task: () => Promise<string>): Promise<void> {
  if (isBusy) return;
  const focused = document.activeElement as HTMLElement | null;
  show('busy', 'Running…');
  try {
    show('done', await task());
  } catch (error) {
    if (error instanceof Stopped) show('stopped', 'Stopped. The chain is as it was before.');
    else show('problem', '', (error as Error).message);
  }
  if (document.activeElement === stop || document.activeElement === document.body)
    (focused?.isConnected ? focused : byId('result')).focus({ preventScroll: true });
}

export function onStop(stopTask: () => void): void {
  stop.addEventListener('click', stopTask);
  byId('dismiss').addEventListener('click', () => show('done', ''));
  addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') (isBusy ? stopTask : () => show('done', ''))();
  });
}

function show(state: 'busy' | 'done' | 'stopped' | 'problem', text: string, alert = ''): void {
  isBusy = state === 'busy';
  bar.dataset.state = state;
  byId('result').ariaBusy = String(isBusy);
  fill(status, [text]);
  fill(problem, [alert]);
}
